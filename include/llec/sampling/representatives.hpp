#pragma once

#include <algorithm>

#include <llec/core/checks.hpp>
#include <llec/core/dense.hpp>
#include <llec/sampling/ordering.hpp>
#include <llec/sampling/sample.hpp>

namespace llec {

/// Some of a set's points, which stand for all.
template <class Scalar>
struct Representatives {
  Matrix<Scalar> points;      ///< Distinct, and in space-filling order.
  Vector<double> weights;     ///< What each stands for, as shares of the total.
  Index distinct_points = 0;  ///< With weight, in the whole set.
};

namespace detail {

/// The weight that one of `count` draws stands for, if points heavier than that are drawn once.
LLEC_DETAIL_LAZY double weight_per_draw(const Vector<double>& weights, Index count) {
  double step = weights.sum() / static_cast<double>(count);
  for (Index heavy_before = 0;;) {
    Index heavy = 0;
    double light_weight = 0;
    for (const double weight : weights) {
      heavy += weight >= step;
      light_weight += weight >= step ? 0 : weight;
    }
    if (heavy <= heavy_before || heavy >= count) return step;
    step = light_weight / static_cast<double>(count - heavy);
    heavy_before = heavy;
  }
}

}  // namespace detail

/// Merges duplicates, drops points without weight, and if more than `count` are left takes them at
/// even steps of weight along `spatial_order`. Unlike `select_landmarks` it keeps the set's
/// density, and so its sparse gaps, and makes up no point between two shapes. The order of the
/// input does not matter.
///
/// \param points  D x p, a column per point.
/// \param weights One per point: not negative, and not all zero.
template <class Points, class Weights>
Representatives<typename Points::Scalar> select_representatives(
    const Eigen::MatrixBase<Points>& points, const Eigen::MatrixBase<Weights>& weights, Index count,
    const Execution& execution = {}) {
  using Scalar = typename Points::Scalar;
  const MatrixRef<Scalar> view(points);
  const VectorRef<Scalar> given_weights(weights);
  detail::require_at_least("count", count, 1);
  detail::check_points<Scalar>("points", view);
  detail::check_weights<Scalar>(given_weights, view.cols());
  detail::report(execution, Stage::sampling, 0);

  const detail::WeightedColumns distinct = detail::weighted_columns<Scalar>(view, given_weights);
  const Index size = distinct.columns.size();
  const Eigen::VectorXi order = detail::ordered_columns<Scalar>(view, distinct.columns, execution);
  const double step = size > count ? detail::weight_per_draw(distinct.weights, count) : 0;
  Eigen::VectorXi columns(std::min(size, count));
  Vector<double> shares(columns.size());
  Index taken = 0;
  double until_next = step / 2;
  for (Index place = 0; place < size && taken < columns.size(); ++place) {
    const double weight = distinct.weights[order[place]];
    until_next -= std::min(weight, step);
    if (until_next > 0) continue;
    until_next += step;
    columns[taken] = distinct.columns[order[place]];
    shares[taken++] = std::max(weight, step);
  }
  shares = detail::with_size(shares, taken);
  shares /= shares.sum();
  return {detail::pick_columns<Scalar>(view, columns.data(), taken), std::move(shares), size};
}

}  // namespace llec
