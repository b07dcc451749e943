#pragma once

#include <llec/core/errors.hpp>

namespace llec {

/// How the next seed is chosen among the points that remain. Ties go to the lower index.
enum class SeedRule {
  random,
  fullest_ball,          ///< The most points within the ball's radius.
  nearest_bth_neighbor,  ///< The least distance to its b-th nearest neighbour.
  most_linear_ball       ///< The least ratio of singular values m + 1 and m in its ball.
};

struct SegmentationOptions {
  double subspace_tolerance = 0.4;  ///< epsilon 1: distance to the subspace, in the embedding.
  double color_tolerance = 0.4;     ///< epsilon 2: distance to the seed, in units of `color_unit`.
  double ball_radius = 0;           ///< Of the ball that is fitted. 0: `subspace_tolerance`.
  double color_unit = 0;            ///< 0: the diagonal of the points' bounding box over sqrt(3).
  int subspace_dimensions = 1;      ///< m: 1 for lines, 2 for planes.
  SeedRule seed_rule = SeedRule::nearest_bth_neighbor;
  int seed_neighbor = 50;  ///< b. Once at most b points remain, half their number, rounded up.

  void validate() const {
    detail::require_positive("segmentation.subspace_tolerance", subspace_tolerance);
    detail::require_positive("segmentation.color_tolerance", color_tolerance);
    detail::require_non_negative("segmentation.ball_radius", ball_radius);
    detail::require_non_negative("segmentation.color_unit", color_unit);
    detail::require_at_least("segmentation.subspace_dimensions", subspace_dimensions, 1);
    detail::require(seed_rule >= SeedRule::random && seed_rule <= SeedRule::most_linear_ball,
                    "segmentation.seed_rule", static_cast<int>(seed_rule), "be a SeedRule");
    detail::require_at_least("segmentation.seed_neighbor", seed_neighbor, 1);
  }
};

}  // namespace llec
