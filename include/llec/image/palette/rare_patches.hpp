#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <llec/core/ranking.hpp>
#include <llec/core/types.hpp>
#include <llec/image/color/working_space.hpp>
#include <llec/image/palette/color_counts.hpp>

namespace llec::detail {

/// What makes a group of colours a patch that needs an entry.
struct PatchRule {
  std::array<float, 4> stretch;  ///< Of each axis, when distances are measured.
  double pixels;                 ///< The fewest coherent ones.
  double distance;               ///< From its entry, if it has that few.
};

/// For a palette with this `distortion`.
inline PatchRule patch_rule(double distortion, const ImageOptions& options) {
  const bool in_rgb = options.space == ColorSpace::rgb;
  const double usual =
      std::max(tuned::patch_error_ratio * std::sqrt(distortion), tuned::patch_least_distance);
  const double distance =
      std::min(usual * (in_rgb ? tuned::patch_rgb_factor : 1), tuned::patch_most_distance);
  const float lightness = in_rgb ? 1 : tuned::patch_lightness;
  return {{lightness, 1, 1, lightness},
          std::max(2.0, tuned::patch_least_pixels / options.rare_colors),
          distance / std::sqrt(options.rare_colors)};
}

/// A bin of colours that are far from their entries.
struct Outlier {
  const ColorCount* color;  ///< The one with the most coherent pixels.
  float squared_distance;   ///< Of that one.
  float pixels;             ///< The coherent ones of all.
};

/// Colours must come in the order of their keys.
inline void add_outlier(const ColorCount& color, float squared_distance,
                        Buffer<Outlier>& outliers) {
  Outlier added{&color, squared_distance, static_cast<float>(color.coherent())};
  constexpr unsigned shift = 4 * tuned::color_bin_bits;
  if (outliers.empty() || outliers.end()[-1].color->key >> shift != color.key >> shift)
    return outliers.push_back(added);
  Outlier& bin = outliers.end()[-1];
  added.pixels += bin.pixels;
  bin.pixels = added.pixels;
  if (color.coherent() > bin.color->coherent()) bin = added;
}

struct Patch {
  std::array<double, 4> color{};  ///< In the working space.
  /// The distance from its entries at which the smallest patch would show as much.
  double salience = 0;
};

/// The patches among `outliers`; the most salient first.
LLEC_DETAIL_LAZY std::vector<Patch> find_patches(const Buffer<Outlier>& outliers,
                                                 const WorkingSpace& space, const PatchRule& rule) {
  const std::vector<Ranked> nearest_first =
      ranked_by(outliers.size(), [&](Index i) { return outliers[i].squared_distance; });
  const Index count = std::min(outliers.size(), tuned::most_outliers);
  Buffer<Pixel> pixels(count);
  Buffer<float> mass(count);
  Buffer<float> apart(count);
  for (Index i = 0; i < count; ++i) {
    const Outlier& outlier = outliers[nearest_first.rbegin()[i].second];
    pixels[i] = outlier.color->color();
    mass[i] = outlier.pixels;
    apart[i] = outlier.squared_distance;
  }
  const Matrix<float> points = space.coordinates(pixels, 4);
  const auto distance2 = [&](Index a, Index b) {
    const auto square = [&](Index d) {
      const float step =
          (points.data()[4 * a + d] - points.data()[4 * b + d]) * rule.stretch.data()[d];
      return step * step;
    };
    return (square(0) + square(2)) + (square(1) + square(3));
  };

  Buffer<Patch> found;
  Buffer<float> around(count);
  for (Index seed = 0; seed < count; ++seed) {
    if (mass[seed] == 0) continue;
    Patch patch;
    double size = 0;
    double squared_distance = 0;
    for (Index i = 0; i < count; ++i) {
      around[i] = distance2(i, seed);
      // A patch is what lies within half of the seed's distance from the palette.
      if (around[i] > apart[seed] / 4) continue;
      size += mass[i];
      squared_distance += mass[i] * apart[i];
      for (std::size_t d = 0; d < 4; ++d)
        patch.color[d] += mass[i] * points(static_cast<Index>(d), i);
    }
    if (size < rule.pixels) continue;
    for (double& sum : patch.color) sum /= size;
    patch.salience =
        std::sqrt(squared_distance / size) * std::pow(size / rule.pixels, tuned::patch_size_power);
    if (patch.salience < rule.distance) continue;
    found.push_back(patch);
    // The new entry would serve these.
    for (Index i = 0; i < count; ++i) mass[i] = around[i] < apart[i] ? 0 : mass[i];
  }
  std::vector<Patch> patches(static_cast<std::size_t>(found.size()));
  std::size_t next = 0;
  for (const Ranked& rank : ranked_by(found.size(), [&](Index i) { return -found[i].salience; })) {
    patches[next++] = found[rank.second];
  }
  return patches;
}

}  // namespace llec::detail
