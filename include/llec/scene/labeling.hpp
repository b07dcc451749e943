#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include <llec/core/parallel.hpp>
#include <llec/scene/patches.hpp>
#include <llec/scene/pixels/exposure.hpp>
#include <llec/scene/pixels/picture_looks.hpp>
#include <llec/scene/tones.hpp>

// A pixel takes the class with the largest product of two things: the evidence of its tone, and the
// support of its surroundings. So a tone that several classes have goes with its surroundings,
// while one that only a single class has keeps that class, even in a small spot.
namespace llec {
namespace detail {

/// The surroundings are worked out for this many cells, and interpolated between them.
inline constexpr Index support_cells = 10000;

/// For each tone, P(class | tone) / P(class).
LLEC_DETAIL_LAZY Plane evidence_of(const SceneModel& model) {
  const auto count = static_cast<Index>(model.colors.size());
  Plane evidence({static_cast<Index>(model.tones.size()), 1}, count);
  for (Index label = 0; label < count; ++label) {
    const auto chance = [label](const SceneModel::Tone& tone) {
      return tone.classes.data()[label];
    };
    float share = 1e-9F;
    for (const SceneModel::Tone& tone : model.tones) share += tone.share * chance(tone);
    Index place = 0;
    // No class is ruled out, so that some product is above 0.
    for (const SceneModel::Tone& tone : model.tones)
      evidence[place++][label] = chance(tone) / share + 1e-4F;
  }
  return evidence;
}

/// The support for materials: the square of each one's share of the pixels around a cell. The
/// shares depend on the labels in turn, so they are estimated a few times.
///
/// \param cells The look of each cell of `working`.
LLEC_DETAIL_LAZY Plane voted_support(const Grid& working, const std::vector<Look>& cells,
                                     const ToneTable<>& table, const SceneModel& model,
                                     const Plane& evidence) {
  const Index count = evidence.channels;
  const Grid grid = working.within(support_cells);
  std::vector<std::array<Index, 2>> voters;  // Each has a cell and a tone.
  Index at = 0;
  for (const Look look : cells) {
    if (look != clear_look)
      voters.push_back(
          {grid.cell_at(working, at % working.width, at / working.width), table[look]});
    ++at;
  }
  Plane support(grid, count);
  std::array<float, SceneOptions::class_limit> storage{};
  float* chances = storage.data();
  for (int round = 0; round < tuned::vote_rounds; ++round) {
    Plane votes(grid, count);
    for (const auto& [cell, tone] : voters) {
      const float* at_first = model.tones.data()[tone].classes.data();
      float sum = 1e-20F;
      for (Index i = 0; i < count; ++i) {
        sum += chances[i] = round == 0 ? at_first[i] : evidence[tone][i] * support[cell][i];
      }
      const float scale = 1 / sum;
      for (Index i = 0; i < count; ++i) votes[cell][i] += chances[i] * scale;
    }
    support = blurred(votes, tuned::vote_reach * grid.side());
    for (Index cell = 0; cell < grid.size(); ++cell) {
      const float sum = std::accumulate(support[cell], support[cell + 1], 1e-20F);
      std::transform(support[cell], support[cell + 1], support[cell], [sum](float vote) {
        const float share = vote / sum + static_cast<float>(tuned::least_vote);
        return share * share;
      });
    }
  }
  return support;
}

/// The support for regions: their places, blurred.
LLEC_DETAIL_LAZY Plane placed_support(const SceneModel& model) {
  Plane support({model.places.width, model.places.height}, static_cast<Index>(model.colors.size()));
  Index cell = 0;
  for (const std::uint8_t label : model.places.labels) support[cell++][label] = 1;
  return blurred(support, tuned::place_reach * support.grid.side());
}

/// The two cells whose middles lie on either side of a pixel's, along one axis.
struct Between {
  Between(Index pixel, double cells_per_pixel, Index cells) {
    const double place = std::max((static_cast<double>(pixel) + 0.5) * cells_per_pixel - 0.5, 0.0);
    before = static_cast<Index>(place);
    after = std::min(before + 1, cells - 1);
    beyond = static_cast<float>(place - static_cast<double>(before));
  }

  [[nodiscard]] float mix(float first, float second) const {
    return first + beyond * (second - first);
  }

  Index before;
  Index after;
  float beyond;
};

LLEC_DETAIL_LAZY void label_rows(const PictureLooks<>& looks, const ToneTable<>& table,
                                 const Plane& evidence, const Plane& support, ClassMap& map,
                                 const Execution& execution) {
  const Grid& grid = support.grid;
  const double across = static_cast<double>(grid.width) / static_cast<double>(map.width);
  const double down = static_cast<double>(grid.height) / static_cast<double>(map.height);
  const Index grain = pass_grain(map.width);
  parallel_stage(Stage::remap, map.height, grain, execution, [&](Index begin, Index end) {
    Plane line({grid.width, 1}, support.channels);
    for (Index y = begin; y < end; ++y) {
      const Between rows(y, down, grid.height);
      std::transform(support[rows.before * grid.width], support[(rows.before + 1) * grid.width],
                     support[rows.after * grid.width], line[0],
                     [&rows](float above, float below) { return rows.mix(above, below); });
      std::uint8_t* labels = map.labels.data() + y * map.width;
      looks.for_each_in_row(y, [&](Index x, Look look) {
        if (look == clear_look) return;
        const Between columns(x, across, grid.width);
        const float* own = evidence[table[look]];
        const float* left = line[columns.before];
        const float* right = line[columns.after];
        Index best = 0;
        float most = 0;
        for (Index i = 0; i < line.channels; ++i) {
          const float product = own[i] * columns.mix(left[i], right[i]);
          best = product > most ? i : best;
          most = std::max(most, product);
        }
        labels[x] = static_cast<std::uint8_t>(best);
      });
    }
  });
}

/// See `ClassMap::unfamiliar`. That is a look more than three `tone_reach` from its tone.
LLEC_DETAIL_LAZY double unfamiliar_share(const std::vector<Look>& looks, const ToneTable<>& table,
                                         const Tones& tones) {
  const Matrix<float> features = features_of(tones);
  double visible = 0;
  double remote = 0;
  for (const Look look : looks) {
    if (look == clear_look) continue;
    ++visible;
    const double distance2 =
        column_distance2(features_of(look).data(), &features(0, table[look]), 4);
    if (distance2 > 9 * tuned::tone_reach * tuned::tone_reach) ++remote;
  }
  return remote / std::max(visible, 1.0);
}

/// Fills in the shares and colours of classes whose pixels are counted.
LLEC_DETAIL_LAZY void describe_classes(const ImageView& image, ClassMap& map) {
  std::array<std::array<std::int64_t, 3>, 256> sums{};
  const std::uint8_t* label = map.labels.data();
  for (Index y = 0; y < image.height; ++y) {
    for (Index x = 0; x < image.width; ++x) {
      const Rgba pixel = image.pixel(x, y);
      std::array<std::int64_t, 3>& sum = sums[*label++];
      sum = {sum[0] + pixel.r, sum[1] + pixel.g, sum[2] + pixel.b};
    }
  }
  Index total = 0;
  for (const ClassCover& cover : map.classes) total += cover.pixels;
  for (std::size_t i = 0; i < map.classes.size(); ++i) {
    ClassCover& cover = map.classes[i];
    if (cover.pixels == 0) continue;
    const auto mean = [&cover](std::int64_t sum) {
      return static_cast<std::uint8_t>((sum + cover.pixels / 2) / cover.pixels);
    };
    cover.color = {mean(sums[i][0]), mean(sums[i][1]), mean(sums[i][2])};
    cover.share = static_cast<double>(cover.pixels) / static_cast<double>(total);
  }
}

LLEC_DETAIL_LAZY WeightedColors weighted_colors(const Tones& tones) {
  WeightedColors colors;
  for (const SceneModel::Tone& tone : tones) colors.emplace_back(channels_of(tone), tone.share);
  return colors;
}

/// See `SceneOptions::least_patch`.
inline Index least_patch_of(const ClassMap& map, const SceneModel& model,
                            const SceneOptions& options) {
  if (options.least_patch > 0) return options.least_patch;
  const Index visible =
      map.width * map.height - std::count(map.labels.begin(), map.labels.end(), no_class);
  return model.places.labels.empty() ? std::min<Index>(ceil_div(visible, 40000), 16)
                                     : ceil_div(visible, 1000);
}

}  // namespace detail

/// Labels a picture with classes that were found before.
///
/// \param options `match_exposure` and `least_patch` are used.
LLEC_DETAIL_LAZY ClassMap label_scene(const ImageView& image, const SceneModel& model,
                                      const SceneOptions& options = {},
                                      const Execution& execution = {}) {
  detail::check_scene_image(image);
  model.validate();
  options.validate();
  const Index pixels = image.width * image.height;
  ClassMap map{image.width,
               image.height,
               std::vector<std::uint8_t>(static_cast<std::size_t>(pixels), no_class),
               {}};
  if (model.colors.empty()) return map;
  for (const Rgba color : model.colors) map.classes.push_back({color});
  if (options.match_exposure)
    map.exposure = detail::exposure_of(image, detail::weighted_colors(model.tones));

  const detail::PictureLooks<> looks(image, map.exposure, execution);
  detail::ToneTable<> table;
  for (Index y = 0; y < image.height; ++y) {
    looks.for_each_in_row(y, [&table](Index, detail::Look look) { table.note(look); });
  }
  table.assign(model.tones, execution);
  const std::vector<detail::Look> cells = looks.of_cells();
  map.unfamiliar = detail::unfamiliar_share(cells, table, model.tones);

  const detail::Plane evidence = detail::evidence_of(model);
  const detail::Plane support =
      model.places.labels.empty()
          ? detail::voted_support(looks.working(), cells, table, model, evidence)
          : detail::placed_support(model);
  detail::label_rows(looks, table, evidence, support, map, execution);
  detail::tidy_and_count(map, detail::least_patch_of(map, model, options));
  detail::describe_classes(image, map);
  return map;
}

}  // namespace llec
