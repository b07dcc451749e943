#pragma once

#include <utility>

#include <llec/core/checks.hpp>
#include <llec/core/equal_columns.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/types.hpp>

namespace llec {

template <class Scalar>
struct DistinctPoints {
  Matrix<Scalar> points;     ///< In the order in which they first occur.
  Vector<double> weights;    ///< Summed over each point's copies.
  Eigen::VectorXi index_of;  ///< Per input point, its column of `points`.
};

namespace detail {

/// `weights` is empty when each point counts once.
template <class Scalar>
DistinctPoints<Scalar> merge_duplicates(const MatrixRef<Scalar>& points,
                                        const VectorRef<double>& weights,
                                        const Execution& execution = {}) {
  report(execution, Stage::sampling, 0);
  EqualColumns groups = equal_columns<Scalar>(points);
  Vector<double> sums = Vector<double>::Zero(groups.first.size());
  for (Index i = 0; i < points.cols(); ++i) {
    sums[groups.group_of[i]] += weights.size() > 0 ? weights[i] : 1;
  }
  report(execution, Stage::sampling, 1);
  return {pick_columns<Scalar>(points, groups.first), std::move(sums), std::move(groups.group_of)};
}

}  // namespace detail

/// The distinct columns of `points`, each weighted by its number of copies. -0 equals 0.
///
/// \param points D x p, a column per point.
template <class Derived>
DistinctPoints<typename Derived::Scalar> distinct_points(const Eigen::MatrixBase<Derived>& points,
                                                         const Execution& execution = {}) {
  using Scalar = typename Derived::Scalar;
  const MatrixRef<Scalar> view(points);
  detail::check_points<Scalar>("points", view);
  return detail::merge_duplicates<Scalar>(view, Vector<double>(), execution);
}

/// As above, summing the given weights.
///
/// \param weights One per point: not negative, and not all zero.
template <class Derived, class Weights>
DistinctPoints<typename Derived::Scalar> distinct_points(const Eigen::MatrixBase<Derived>& points,
                                                         const Eigen::MatrixBase<Weights>& weights,
                                                         const Execution& execution = {}) {
  using Scalar = typename Derived::Scalar;
  const MatrixRef<Scalar> view(points);
  const VectorRef<double> wide_weights(weights.template cast<double>());
  detail::check_points<Scalar>("points", view);
  detail::check_weights<double>(wide_weights, view.cols());
  return detail::merge_duplicates<Scalar>(view, wide_weights, execution);
}

}  // namespace llec
