#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <llec/core/checks.hpp>
#include <llec/core/equal_columns.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/types.hpp>
#include <llec/sampling/tuning.hpp>

namespace llec {
namespace detail {

/// Where [begin, end) is cut: past 64 points, at the roundest multiple of 64 in the middle third.
inline Index aligned_split(Index begin, Index end) {
  constexpr Index cell = 64;
  const Index size = end - begin;
  const Index middle = begin + size / 2;
  if (size <= cell) return middle;
  Index step = cell;
  while (step * 2 < size) step *= 2;
  for (;; step /= 2) {
    const Index split = (middle + step / 2) / step * step;
    if (step == cell || 3 * std::min(split - begin, end - split) >= size) return split;
  }
}

/// Reorders ranges of `order` as a k-d tree does. Every step keeps equal keys in their order, so
/// nothing depends on how the standard library selects.
template <class Scalar>
class SpatialSplitter {
 public:
  SpatialSplitter(const MatrixRef<Scalar>& points, Eigen::VectorXi& order)
      : points_(points), order_(order), low_(points.rows()), high_(points.rows()) {}

  /// Cuts once. Returns the place of the cut, or `begin` if all the points are equal.
  Index split(Index begin, Index end) {
    const Index size = end - begin;
    const Index stride = std::max<Index>(1, size / tuned::axis_sample_size);
    Index axis = widest_axis(begin, end, stride);
    if (axis < 0 && stride > 1) axis = widest_axis(begin, end, 1);
    if (axis < 0) return begin;

    if (keys_.rows() < size) {
      keys_.resize(size, 2);
      upper_.resize(size + 1);
    }
    int* order = order_.data() + begin;
    Scalar* keys = keys_.col(0).data();
    Scalar* ranked = keys_.col(1).data();
    for (Index i = 0; i < size; ++i) ranked[i] = keys[i] = points_(axis, order[i]);
    const Index wanted = aligned_split(begin, end) - begin;
    std::nth_element(ranked, ranked + wanted, ranked + size);
    const Scalar pivot = ranked[wanted];
    Index ties = std::count(ranked, ranked + wanted, pivot);
    Index lower = 0;
    for (Index i = 0; i < size; ++i) {
      const Index tie = (keys[i] == pivot) & (ties > 0);
      ties -= tie;
      upper_[i - lower] = order[lower] = order[i];
      lower += tie | (keys[i] < pivot);
    }
    std::copy_n(upper_.data(), size - wanted, order + wanted);
    return begin + wanted;
  }

  void sort(Index begin, Index end) {
    if (end - begin < 2) return;
    const Index middle = split(begin, end);
    if (middle == begin) return;
    sort(begin, middle);
    sort(middle, end);
  }

 private:
  /// -1 if the sampled points are all equal.
  Index widest_axis(Index begin, Index end, Index stride) {
    low_ = high_ = points_.col(order_[begin]);
    for (Index i = begin + stride; i < end; i += stride) {
      low_ = low_.cwiseMin(points_.col(order_[i]));
      high_ = high_.cwiseMax(points_.col(order_[i]));
    }
    high_ -= low_;
    const Scalar widest = high_.maxCoeff();
    if (widest == 0) return -1;
    return std::find(high_.data(), high_.data() + high_.size(), widest) - high_.data();
  }

  const MatrixRef<Scalar>& points_;
  Eigen::VectorXi& order_;
  Vector<Scalar> low_;
  Vector<Scalar> high_;
  Matrix<Scalar> keys_;
  Eigen::VectorXi upper_;
};

template <class Scalar>
Eigen::VectorXi leaf_order(const MatrixRef<Scalar>& points, const Execution& execution = {}) {
  require_int_indices("the number of points", points.cols());
  Eigen::VectorXi order(points.cols());
  std::iota(order.data(), order.data() + order.size(), 0);

  std::vector<std::pair<Index, Index>> pending{{0, points.cols()}};
  std::vector<std::pair<Index, Index>> tasks;
  SpatialSplitter<Scalar> top(points, order);
  while (!pending.empty()) {
    const auto [begin, end] = pending.back();
    pending.pop_back();
    if (end - begin <= tuned::ordering_task_size) {
      tasks.emplace_back(begin, end);
    } else if (const Index middle = top.split(begin, end); middle > begin) {
      pending.insert(pending.end(), {{begin, middle}, {middle, end}});
    }
  }
  const auto count = static_cast<Index>(tasks.size());
  run_tasks(count, execution, [&](Index task, int worker) {
    if (worker == 0) report(execution, Stage::sampling, task, count);
    const auto [begin, end] = tasks[static_cast<std::size_t>(task)];
    SpatialSplitter<Scalar>(points, order).sort(begin, end);
  });
  report(execution, Stage::sampling, 1);
  return order;
}

}  // namespace detail

/// The columns' indices in the leaf order of a k-d tree, so that consecutive points are mostly
/// close. Each aligned run of 64 is one cell of the tree.
///
/// \param points D x p, a column per point.
/// \return A permutation of 0 to p - 1.
template <class Derived>
Eigen::VectorXi spatial_order(const Eigen::MatrixBase<Derived>& points,
                              const Execution& execution = {}) {
  using Scalar = typename Derived::Scalar;
  const MatrixRef<Scalar> view(points);
  detail::check_points<Scalar>("points", view);
  return detail::leaf_order<Scalar>(view, execution);
}

}  // namespace llec
