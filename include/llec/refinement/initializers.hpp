#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include <llec/core/checks.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/random.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/types.hpp>

namespace llec {
namespace detail {

/// An index with probability proportional to `odds`; -1 if all are 0.
LLEC_DETAIL_LAZY Index draw_index(const Vector<double>& odds, Random& random) {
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
  const double scale = unit_scale<double>(largest_magnitude<Scalar>(points));
  Vector<double> odds(points.cols());
  std::copy_n(weights.data(), odds.size(), odds.data());
  Vector<double> nearest = filled(points.cols(), std::numeric_limits<double>::max());
  Eigen::VectorXi chosen(std::min(count, points.cols()));
  Index drawn = 0;
  while (drawn < chosen.size()) {
    const Index center = draw_index(odds, random);
    if (center < 0) break;
    chosen[drawn++] = static_cast<int>(center);
    for (Index i = 0; i < points.cols(); ++i) {
      double distance = 0;
      for (Index row = 0; row < points.rows(); ++row) {
        const double step = double{points(row, i)} * scale - double{points(row, center)} * scale;
        distance += step * step;
      }
      nearest[i] = std::min(nearest[i], distance);
      odds[i] = double{weights[i]} * (favor_far || nearest[i] == 0 ? nearest[i] : 1);
    }
  }
  return pick_columns<Scalar>(points, chosen.data(), drawn);
}

template <class Scalar>
Matrix<double> weighted_mean(const Matrix<Scalar>& points, const Vector<Scalar>& weights) {
  Matrix<double> mean = zeros<double>(points.rows(), 1);
  double total = 0;
  for (Index i = 0; i < points.cols(); ++i) total += double{weights[i]};
  for (Index i = 0; i < points.cols(); ++i) {
    for (Index row = 0; row < points.rows(); ++row) {
      mean(row, 0) += double{weights[i]} / total * double{points(row, i)};
    }
  }
  return mean;
}

}  // namespace detail

/// `count` centres, uniform in the bounding box of `points`.
///
/// \param points D x p, a column per point.
/// \return D x `count`.
template <class Points>
Matrix<typename Points::Scalar> random_centers_in_cube(const Eigen::MatrixBase<Points>& points,
                                                       Index count, std::uint64_t seed = 0) {
  using Scalar = typename Points::Scalar;
  const MatrixRef<Scalar> view(points);
  detail::check_points<Scalar>("points", view);
  detail::require_at_least("count", count, 1);
  Matrix<Scalar> low = detail::columns_of<Scalar>(view, 0, 1);
  Matrix<Scalar> high = low;
  for (Index i = 1; i < view.cols(); ++i) {
    for (Index axis = 0; axis < view.rows(); ++axis) {
      low(axis, 0) = std::min(low(axis, 0), view(axis, i));
      high(axis, 0) = std::max(high(axis, 0), view(axis, i));
    }
  }
  detail::Random random(seed);
  Matrix<Scalar> centers(view.rows(), count);
  for (Index i = 0; i < count; ++i) {
    for (Index axis = 0; axis < view.rows(); ++axis) {
      const auto t = static_cast<Scalar>(random.uniform());
      centers(axis, i) = (1 - t) * low(axis, 0) + t * high(axis, 0);
    }
  }
  return centers;
}

/// `count` distinct points, drawn by weight; fewer if there are not that many.
///
/// \param points  D x p, a column per point.
/// \param weights One per point: not negative, and not all zero.
template <class Points, class Weights>
Matrix<typename Points::Scalar> random_centers_from_data(const Eigen::MatrixBase<Points>& points,
                                                         const Eigen::MatrixBase<Weights>& weights,
                                                         Index count, std::uint64_t seed = 0) {
  return detail::draw_centers<typename Points::Scalar>(points, weights, count, seed, false);
}

/// k-means++: as above, but drawn by weight times the squared distance to the centres so far.
template <class Points, class Weights>
Matrix<typename Points::Scalar> kmeans_plus_plus_centers(const Eigen::MatrixBase<Points>& points,
                                                         const Eigen::MatrixBase<Weights>& weights,
                                                         Index count, std::uint64_t seed = 0) {
  return detail::draw_centers<typename Points::Scalar>(points, weights, count, seed, true);
}

}  // namespace llec
