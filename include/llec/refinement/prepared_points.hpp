#pragma once

#include <utility>

#include <llec/core/checks.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/point_source.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/width.hpp>
#include <llec/refinement/centers.hpp>
#include <llec/refinement/partition.hpp>
#include <llec/refinement/wide_search.hpp>

namespace llec {
namespace detail {
struct PreparedAccess;
}  // namespace detail

/// A copy of weighted points, laid out for the refinement's steps. The search is fastest on points
/// in `spatial_order`. It remembers the last assignment, so threads cannot share one.
template <class Scalar>
class PreparedPoints {
 public:
  /// \param points    D x p, a column per point.
  /// \param weights   One per point: not negative, and not all zero.
  /// \param execution Serves every step on these points.
  PreparedPoints(const MatrixRef<Scalar>& points, const VectorRef<Scalar>& weights,
                 const Execution& execution = {})
      : PreparedPoints(detail::Width::narrow, points, weights, execution) {
    detail::allow_wide_search(partition_);
  }

  /// Of the listed `columns` alone, in the list's order and with one weight each.
  PreparedPoints(const MatrixRef<Scalar>& points, const Eigen::VectorXi& columns,
                 const VectorRef<Scalar>& weights, const Execution& execution = {})
      : scale_(detail::unit_scale(
            detail::largest_magnitude<Scalar>(checked(points), checked(columns, points.cols())))),
        partition_(points.rows(), detail::source_of<Scalar>(points, columns, scale_),
                   checked(weights, columns.size()), detail::with_pool(execution)) {
    detail::allow_wide_search(partition_);
  }

  [[nodiscard]] Index size() const { return partition_.size(); }
  [[nodiscard]] Index dimension() const { return partition_.dimension(); }

  /// After `polish_centers` or `separate_materials`: the nearest centre of each point. The view
  /// holds until the next step.
  [[nodiscard]] Eigen::Map<const Eigen::VectorXi> labels() const { return partition_.labels(); }

 private:
  friend struct detail::PreparedAccess;

  PreparedPoints(Scalar scale, detail::Partition<Scalar> partition)
      : scale_(scale), partition_(std::move(partition)) {}

  PreparedPoints(detail::Width /*narrow*/, const MatrixRef<Scalar>& points,
                 const VectorRef<Scalar>& weights, const Execution& execution)
      : scale_(detail::unit_scale(detail::largest_magnitude<Scalar>(checked(points)))),
        partition_(points.rows(), detail::source_of<Scalar>(points, scale_),
                   checked(weights, points.cols()), detail::with_pool(execution)) {}

  static const MatrixRef<Scalar>& checked(const MatrixRef<Scalar>& points) {
    detail::check_points<Scalar>("points", points);
    return points;
  }

  static const Eigen::VectorXi& checked(const Eigen::VectorXi& columns, Index count) {
    for (Index i = 0; i < columns.size(); ++i) {
      detail::require(columns[i] >= 0 && columns[i] < count, "a listed column", columns[i],
                      "be one of the ", count, " points");
    }
    return columns;
  }

  static Vector<Scalar> checked(const VectorRef<Scalar>& weights, Index count) {
    detail::check_weights<Scalar>(weights, count);
    return detail::near_one<Scalar>(weights);
  }

  Scalar scale_;  // The partition holds the points times this power of two.
  detail::Partition<Scalar> partition_;
};

namespace detail {

struct PreparedAccess {
  /// `partition` holds the points times `scale`.
  template <class Scalar>
  static PreparedPoints<Scalar> adopt(Partition<Scalar> partition, Scalar scale = 1) {
    return {scale, std::move(partition)};
  }

  template <class Scalar, Width Expected>
  static PreparedPoints<Scalar> prepare(const MatrixRef<Scalar>& points,
                                        const VectorRef<Scalar>& weights,
                                        const Execution& execution) {
    if constexpr (Expected == Width::any) {
      return {points, weights, execution};
    } else {
      return {Expected, points, weights, execution};
    }
  }

  template <class Scalar>
  static Partition<Scalar>& partition(PreparedPoints<Scalar>& points) {
    return points.partition_;
  }

  template <class Scalar>
  static double scale(const PreparedPoints<Scalar>& points) {
    return points.scale_;
  }
};

inline Centers scaled_centers(Centers centers, double factor) {
  return {scaled(std::move(centers.positions), factor), centers.pinned, centers.radius * factor};
}

/// Checks the caller's `centers`, and brings them to the scale of the partition.
template <class Scalar>
Centers to_partition(const PreparedPoints<Scalar>& points, Centers centers) {
  check_points<double>("centers", centers.positions, points.dimension());
  require(centers.pinned >= 0 && centers.pinned <= centers.count(), "centers.pinned",
          centers.pinned, "be from 0 to the number of centres, ", centers.count());
  require_non_negative("centers.radius", centers.radius);
  centers = scaled_centers(std::move(centers), PreparedAccess::scale(points));
  const double size = largest_magnitude<double>(centers.positions);
  require(size < 1e15, "the size of the centres relative to the points", size, "be below 1e15");
  return centers;
}

template <class Scalar>
Centers from_partition(const PreparedPoints<Scalar>& points, Centers centers) {
  return scaled_centers(std::move(centers), 1 / PreparedAccess::scale(points));
}

}  // namespace detail
}  // namespace llec
