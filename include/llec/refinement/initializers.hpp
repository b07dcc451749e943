#pragma once

#include <cstdint>

#include <llec/core/checks.hpp>
#include <llec/core/random.hpp>
#include <llec/core/types.hpp>

namespace llec {
namespace detail {

/// An index with probability proportional to `odds`; -1 if all are 0.
inline Index draw_index(const Eigen::ArrayXd& odds, Random& random) {
  double left = random.uniform() * odds.sum();
  Index drawn = -1;
  for (Index i = 0; i < odds.size() && left >= 0; ++i) {
    if (odds[i] > 0) drawn = i;
    left -= odds[i];
  }
  return drawn;
}

/// Distinct points, drawn by weight or by weight times squared distance to those drawn before.
template <class Scalar>
Matrix<Scalar> draw_centers(const MatrixRef<Scalar>& points, const VectorRef<Scalar>& weights,
                            Index count, std::uint64_t seed, bool favor_far) {
  check_points<Scalar>("points", points);
  check_weights<Scalar>(weights, points.cols());
  require_at_least("count", count, 1);
  Random random(seed);
  Eigen::ArrayXd odds = weights.template cast<double>();
  Eigen::ArrayXd nearest;
  Matrix<Scalar> centers(points.rows(), std::min(count, points.cols()));
  for (Index drawn = 0; drawn < centers.cols(); ++drawn) {
    const Index chosen = draw_index(odds, random);
    if (chosen < 0) return centers.leftCols(drawn);
    centers.col(drawn) = points.col(chosen);
    const Eigen::ArrayXd distances =
        (points.colwise() - centers.col(drawn)).template cast<double>().colwise().squaredNorm();
    nearest = drawn == 0 ? distances : nearest.min(distances).eval();
    odds = weights.template cast<double>().array() * (favor_far ? nearest : nearest.sign().eval());
  }
  return centers;
}

}  // namespace detail

/// `count` centres, uniform in the bounding box of `points`.
template <class Points>
Matrix<typename Points::Scalar> random_centers_in_cube(const Eigen::MatrixBase<Points>& points,
                                                       Index count, std::uint64_t seed = 0) {
  using Scalar = typename Points::Scalar;
  const MatrixRef<Scalar> view(points);
  detail::check_points<Scalar>("points", view);
  detail::require_at_least("count", count, 1);
  const Vector<Scalar> low = view.rowwise().minCoeff();
  const Vector<Scalar> high = view.rowwise().maxCoeff();
  detail::Random random(seed);
  Matrix<Scalar> centers(view.rows(), count);
  for (Index i = 0; i < count; ++i) {
    for (Index axis = 0; axis < view.rows(); ++axis) {
      const auto t = static_cast<Scalar>(random.uniform());
      centers(axis, i) = (1 - t) * low[axis] + t * high[axis];
    }
  }
  return centers;
}

/// `count` distinct points, drawn by weight; fewer if there are not that many.
template <class Points, class Weights>
Matrix<typename Points::Scalar> random_centers_from_data(const Eigen::MatrixBase<Points>& points,
                                                         const Eigen::MatrixBase<Weights>& weights,
                                                         Index count, std::uint64_t seed = 0) {
  return detail::draw_centers<typename Points::Scalar>(points, weights, count, seed, false);
}

/// As above, but drawn by weight times the squared distance to the centres so far.
template <class Points, class Weights>
Matrix<typename Points::Scalar> kmeans_plus_plus_centers(const Eigen::MatrixBase<Points>& points,
                                                         const Eigen::MatrixBase<Weights>& weights,
                                                         Index count, std::uint64_t seed = 0) {
  return detail::draw_centers<typename Points::Scalar>(points, weights, count, seed, true);
}

}  // namespace llec
