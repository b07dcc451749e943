#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <llec/pipeline/method.hpp>
#include <llec/pipeline/point_data.hpp>
#include <llec/scene/scene_sample.hpp>
#include <llec/scene/tones.hpp>

// The first step of segmenting: the method itself reduces the looks of a scene to tones.
namespace llec::detail {

struct FoundTones {
  Tones tones;            ///< Without their classes.
  Vector<double> shares;  ///< Theirs, all above 0.
  /// For each two tones, the share of the pairs of nearby pixels that has them.
  Matrix<double> together;
  ToneTable<> table;          ///< For every look of the sample.
  Index distinct_colors = 0;  ///< Among the looks, whatever their roughness.
  Summary summary;
};

/// What `segment` cannot do. `paints` is the number of the examples' colours.
inline void check_scene_options(const Options& options, Index paints) {
  require(options.clusters <= SceneOptions::class_limit, "clusters", options.clusters,
          "be at most ", SceneOptions::class_limit, " to segment a picture");
  require(paints == 0 || options.clusters == 0 || options.clusters == paints,
          "the number of classes", options.clusters, "be left out or equal the examples' ", paints,
          " colours of paint");
  require(options.procedure == Procedure::scalable, "procedure", "paper",
          "be scalable to segment a picture");
  require(options.start != Start::given, "start", "given",
          "be another to segment a picture; give examples instead");
}

/// The distinct looks of a sample, each with the weight that it has in fitting the tones.
LLEC_DETAIL_LAZY std::pair<std::vector<Look>, Vector<float>> weighted_looks(
    const SampledLooks& sample) {
  std::vector<std::uint32_t> counts(look_count);
  for (const LookPair& pair : sample.pairs) ++counts[pair[0]];
  for (const MarkedPixel& pixel : sample.marked) ++counts[pixel.look];
  std::vector<Look> looks;
  for (Look look = 0; look < look_count; ++look) {
    if (counts[look] > 0) looks.push_back(look);
  }
  Vector<float> weights(static_cast<Index>(looks.size()));
  std::transform(looks.begin(), looks.end(), weights.data(), [&](Look look) {
    return static_cast<float>(std::pow(counts[look], tuned::rarity_power));
  });
  return {std::move(looks), std::move(weights)};
}

/// Fills in `table`, `together` and the shares.
LLEC_DETAIL_LAZY void count_tones(const SampledLooks& sample, FoundTones& found,
                                  const Execution& execution) {
  for (const LookPair& pair : sample.pairs) {
    for (const Look look : pair) found.table.note(look);
  }
  for (const MarkedPixel& pixel : sample.marked) found.table.note(pixel.look);
  for (const Look look : sample.cells) found.table.note(look);
  found.table.assign(found.tones, execution);

  const auto count = static_cast<Index>(found.tones.size());
  found.together = zeros<double>(count, count);
  found.shares = filled(count, 1e-9);
  const double half = 0.5 / static_cast<double>(sample.pairs.size());
  for (const LookPair& pair : sample.pairs) {
    const Index a = found.table[pair[0]];
    const Index b = found.table[pair[1]];
    found.together(a, b) += half;
    found.together(b, a) += half;
    found.shares[a] += half;
    found.shares[b] += half;
  }
  for (Index i = 0; i < count; ++i) {
    found.tones.data()[i].share = static_cast<float>(std::min(found.shares[i], 1.0));
  }
}

LLEC_DETAIL_LAZY FoundTones find_tones(const SampledLooks& sample, const Options& options,
                                       Plan plan, StageClock& clock) {
  const auto [looks, look_weights] = weighted_looks(sample);
  const Matrix<float> features = features_of(looks);
  const MatrixRef<float> points(features);
  const VectorRef<float> weights(look_weights);
  plan.clusters = SceneModel::tone_limit;
  Clustering<float> clustering =
      run_method<float>(PointData<float>{points, weights, false}, std::nullopt, plan, clock);

  FoundTones found;
  const Matrix<float> centers = converted<float, double>(clustering.polished.centers.positions);
  for (Index i = 0; i < centers.cols(); ++i) found.tones.push_back(tone_at(&centers(0, i)));
  found.summary =
      summarize(features.cols(), std::move(clustering.trace), clustering.polished, 1, options);
  count_tones(sample, found, plan.execution);
  std::vector<bool> has_color(color_mask + 1);
  for (const Look look : looks) has_color[look & color_mask] = true;
  found.distinct_colors = std::count(has_color.begin(), has_color.end(), true);
  return found;
}

}  // namespace llec::detail
