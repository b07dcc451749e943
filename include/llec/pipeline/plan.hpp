#pragma once

#include <cstdint>
#include <limits>
#include <utility>

#include <llec/options.hpp>

namespace llec::detail {

/// How the coordinates that the method works on relate to the user's values.
struct Units {
  double length = 1;            ///< Of a working unit, in the user's.
  double color_unit = 0;        ///< The user's, where the options give none; 0: from the points.
  double tolerance_factor = 1;  ///< Widens LBG's tolerance.
};

/// `Options` as the stages take them: in working units, and with their interplay settled.
struct Plan {
  Index clusters;
  Start start;
  /// LLEC runs on every point, before the sampling, and not on the landmarks.
  bool peels_every_point;
  /// Its subspaces are then the result as they stand.
  bool keeps_subspaces;
  SamplingOptions sampling;
  EmbeddingOptions embedding;
  SegmentationOptions segmentation;
  RefinementOptions refinement;
  const CustomStages& stages;
  std::uint64_t seed;
  Execution execution;
};

LLEC_DETAIL_SHARED inline Plan resolve(const Options& options, const Units& units,
                                       Execution execution) {
  const bool literal = options.procedure == Procedure::paper && options.start == Start::llec;
  Plan plan{options.clusters,
            options.start,
            literal,
            literal && options.clusters == 0 && options.refinement.iterations == 0,
            options.sampling,
            options.embedding,
            options.segmentation,
            options.refinement,
            options.stages,
            options.seed,
            std::move(execution)};

  const double color_unit = options.segmentation.color_unit;
  plan.segmentation.color_unit = (color_unit > 0 ? color_unit : units.color_unit) / units.length;
  plan.embedding.radius /= units.length;
  plan.refinement.tolerance *= units.tolerance_factor;
  // A subspace of full dimension excludes nothing.
  if (options.start == Start::peeling) {
    plan.segmentation.subspace_dimensions = std::numeric_limits<int>::max();
  }
  // These all need the data's own axes.
  if (literal || options.start == Start::given || options.start == Start::random_in_cube ||
      options.metric == Metric::spectral_angle || options.stages.neighbors ||
      options.stages.embedding || options.stages.segmentation) {
    plan.sampling.principal_axes = false;
  }
  return plan;
}

inline Plan resolve(const Options& options, const Units& units = {}) {
  return resolve(options, units, execution_of(options));
}

inline void check_paper_size(Index points) {
  require(points <= max_paper_points, "the number of points", points, "be at most ",
          max_paper_points,
          " for the paper's procedure; use the default options, which take any size, or less data");
}

}  // namespace llec::detail
