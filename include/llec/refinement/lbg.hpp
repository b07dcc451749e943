#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <llec/core/checks.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/scaling.hpp>
#include <llec/refinement/refinement_options.hpp>
#include <llec/refinement/steps.hpp>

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
  PreparedPoints<Scalar> prepared =
      PreparedAccess::adopt(Partition<Scalar>(points.rows(), source_of<Scalar>(points, scale),
                                              near_one<Scalar>(weights), with_pool(execution)),
                            scale);
  allow_wide_search(PreparedAccess::partition(prepared));
  Centers centers{converted<double, Scalar>(start)};
  if (count) {
    Random random(seed);
    centers = resize_centers(prepared, std::move(centers), *count, random);
    centers = swap_centers(prepared, std::move(centers), options, random);
  }
  const Polished last = polish_by(1, prepared, std::move(centers), options);
  return {converted<Scalar, double>(last.centers.positions), prepared.labels(),
          last.distortions.back(), last.distortions, last.converged};
}

}  // namespace detail

/// Linde-Buzo-Gray from `centers`: each round moves every centre to the weighted mean of its
/// cell. The centre of an empty cell moves onto a badly served point. No swap rounds are run.
///
/// \param points  D x p; fastest in `spatial_order`.
/// \param weights One per point: not negative, and not all zero.
/// \param centers D x K.
/// \param options `iterations` and `tolerance` are used.
template <class Points, class Weights, class Initial>
Codebook<typename Points::Scalar> lbg(const Eigen::MatrixBase<Points>& points,
                                      const Eigen::MatrixBase<Weights>& weights,
                                      const Eigen::MatrixBase<Initial>& centers,
                                      const RefinementOptions& options = {},
                                      const Execution& execution = {}) {
  return detail::refine<typename Points::Scalar>(points, weights, centers, std::nullopt, options, 0,
                                                 execution);
}

/// `resize_centers`, `swap_centers` and `lbg` in one step, on plain matrices.
///
/// \return `count` centres; fewer only if every point lies on one.
template <class Points, class Weights, class Initial>
Codebook<typename Points::Scalar> split_and_merge(
    const Eigen::MatrixBase<Points>& points, const Eigen::MatrixBase<Weights>& weights,
    const Eigen::MatrixBase<Initial>& centers, Index count, const RefinementOptions& options = {},
    std::uint64_t seed = 0, const Execution& execution = {}) {
  return detail::refine<typename Points::Scalar>(points, weights, centers, count, options, seed,
                                                 execution);
}

}  // namespace llec
