#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <llec/core/checks.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/scaling.hpp>
#include <llec/refinement/refinement_options.hpp>
#include <llec/refinement/split_merge.hpp>

namespace llec {

template <class Scalar>
struct Codebook {
  Matrix<Scalar> centers;           ///< D x K.
  Eigen::VectorXi labels;           ///< The nearest centre of each point.
  double distortion = 0;            ///< Weighted mean squared distance.
  std::vector<double> distortions;  ///< At the start and after each LBG round; never rises.
  bool converged = false;           ///< The tolerance ended the run, not the round limit.
};

namespace detail {

/// LBG, after splitting and merging to `count` if there is one.
template <class Scalar>
Codebook<Scalar> refine(const MatrixRef<Scalar>& points, const VectorRef<Scalar>& weights,
                        const MatrixRef<Scalar>& start, std::optional<Index> count,
                        const RefinementOptions& options, std::uint64_t seed,
                        const Execution& execution) {
  options.validate();
  check_points<Scalar>("points", points);
  check_weights<Scalar>(weights, points.cols());
  check_points<Scalar>("centers", start, points.rows());
  const Scalar scale = unit_scale<Scalar>(points, start);
  Partition<Scalar> partition(points * scale, weights * unit_scale(weights.maxCoeff()),
                              execution.threads);
  Centers centers{(start * scale).template cast<double>()};
  if (count) {
    require_at_least("count", *count, 1);
    Random random(seed);
    resize_centers(partition, centers, *count, random, execution);
    swap_centers(partition, centers, options, random, execution);
  }
  LbgRun run = run_lbg(partition, centers, options.iterations, options.tolerance, 1, execution);
  report(execution, Stage::refinement, 1);
  for (double& value : run.distortions) value = value / double{scale} / double{scale};
  return {centers.positions.cast<Scalar>() / scale, partition.labels(), run.distortions.back(),
          run.distortions, run.converged};
}

}  // namespace detail

/// Linde-Buzo-Gray from `centers`: each round moves every centre to the weighted mean of its
/// cell. The centre of an empty cell moves onto a badly served point. No swap rounds are run.
template <class Points, class Weights, class Centers>
Codebook<typename Points::Scalar> lbg(const Eigen::MatrixBase<Points>& points,
                                      const Eigen::MatrixBase<Weights>& weights,
                                      const Eigen::MatrixBase<Centers>& centers,
                                      const RefinementOptions& options = {},
                                      const Execution& execution = {}) {
  return detail::refine<typename Points::Scalar>(points, weights, centers, std::nullopt, options, 0,
                                                 execution);
}

/// Splits or merges `centers` to `count`, runs the swap rounds, then LBG. Fewer centres come back
/// only when every point lies on one.
template <class Points, class Weights, class Centers>
Codebook<typename Points::Scalar> split_and_merge(
    const Eigen::MatrixBase<Points>& points, const Eigen::MatrixBase<Weights>& weights,
    const Eigen::MatrixBase<Centers>& centers, Index count, const RefinementOptions& options = {},
    std::uint64_t seed = 0, const Execution& execution = {}) {
  return detail::refine<typename Points::Scalar>(points, weights, centers, count, options, seed,
                                                 execution);
}

}  // namespace llec
