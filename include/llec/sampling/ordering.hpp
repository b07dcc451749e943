#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <numeric>
#include <utility>
#include <vector>

#include <llec/core/buffer.hpp>
#include <llec/core/checks.hpp>
#include <llec/core/equal_columns.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/random.hpp>
#include <llec/core/types.hpp>
#include <llec/sampling/tuning.hpp>

namespace llec {
namespace detail {

/// An integer that orders as `value` does. -0 equals 0.
template <class Scalar>
BitsOf<Scalar> sort_key(const Scalar& value) {
  constexpr BitsOf<Scalar> zero = BitsOf<Scalar>{1} << (8 * sizeof(Scalar) - 1);
  BitsOf<Scalar> bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  const BitsOf<Scalar> negative = bits / zero;  // A branch on the sign would be mispredicted.
  return zero + (1 - 2 * negative) * (bits % zero);
}

/// Sorts the listed columns by their first row, then their second, and so on: a radix sort on the
/// leading bits in which a range's keys differ.
template <class Scalar>
void sort_lexicographically(const MatrixRef<Scalar>& points, Eigen::VectorXi& columns) {
  std::vector<std::array<Index, 3>> pending{{0, columns.size(), 0}};
  Buffer<BitsOf<Scalar>> keys(columns.size());
  Buffer<int> unsorted(columns.size());
  Eigen::VectorXi ends(tuned::most_sort_buckets + 1);
  while (!pending.empty()) {
    const auto [begin, end, row] = pending.back();
    pending.pop_back();
    const Index size = end - begin;
    if (size < 2 || row == points.rows()) continue;
    int* range = columns.data() + begin;
    for (Index i = 0; i < size; ++i) keys[i] = sort_key(points(row, unsorted[i] = range[i]));
    const Eigen::Map<Vector<BitsOf<Scalar>>> used(keys.data(), size);
    const BitsOf<Scalar> least = used.minCoeff();
    const BitsOf<Scalar> span = used.maxCoeff() - least;
    const auto most = static_cast<BitsOf<Scalar>>(std::min(2 * size, tuned::most_sort_buckets));
    int shift = 0;
    for (int step = 4 * sizeof span; step > 0; step /= 2) {
      shift += span >> (shift + step - 1) >= most ? step : 0;
    }
    const auto bucket_of = [&](Index i) { return static_cast<Index>((keys[i] - least) >> shift); };
    const auto buckets = static_cast<Index>(span >> shift) + 1;
    std::fill_n(ends.data(), buckets + 1, 0);
    for (Index i = 0; i < size; ++i) ++ends[bucket_of(i) + 1];
    for (Index bucket = 0; bucket < buckets; ++bucket) {
      const Index first = begin + ends[bucket];
      const Index count = ends[bucket + 1];
      // Without a shift, the keys of a bucket are equal.
      if (count > 1) pending.push_back({first, first + count, row + (shift == 0)});
      ends[bucket + 1] += ends[bucket];
    }
    for (Index i = 0; i < size; ++i) range[ends[bucket_of(i)]++] = unsorted[i];
  }
}

/// `equal_columns`, with the groups in lexicographic order. All that follows this order is
/// independent of the input's.
template <class Scalar>
EqualColumns sorted_groups(const MatrixRef<Scalar>& points) {
  EqualColumns groups = equal_columns<Scalar>(points);
  Eigen::VectorXi rank_of(points.cols());
  Eigen::VectorXi sorted = groups.first;
  sort_lexicographically<Scalar>(points, sorted);
  for (int rank = 0; rank < sorted.size(); ++rank) rank_of[sorted[rank]] = rank;
  for (int& group : groups.group_of) group = rank_of[groups.first[group]];
  return {std::move(groups.group_of), std::move(sorted)};
}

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

/// Reorders ranges of `order` as a k-d tree does. Every step keeps equal keys in their order.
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

    if (keys_.size() < 3 * size) {
      keys_.resize_for_overwrite(3 * size);
      upper_.resize(size + 1);
    }
    int* order = order_.data() + begin;
    Scalar* keys = keys_.data();
    Scalar* scratch = keys + size;  // Twice the size, for `select`.
    for (Index i = 0; i < size; ++i) scratch[i] = keys[i] = points_(axis, order[i]);
    const Index wanted = aligned_split(begin, end) - begin;
    auto [pivot, ties] = select(scratch, scratch + size, size, wanted);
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
  /// The value of that `rank`, and how many of its copies rank below. Quickselect without the
  /// mispredicted branches of `std::nth_element`. It overwrites both arrays.
  std::pair<Scalar, Index> select(Scalar* values, Scalar* spare, Index size, Index rank) {
    for (;;) {
      const Scalar pivot =
          values[static_cast<Index>(static_cast<std::int64_t>(random_.next() >> 33U) * size >> 31)];
      Index below = 0;
      Index above = 0;
      for (Index i = 0; i < size; ++i) {
        const Scalar value = values[below] = spare[above] = values[i];
        below += value < pivot;
        above += value > pivot;
      }
      if (rank < below) {
        size = below;
      } else if (rank < size - above) {
        return {pivot, rank - below};
      } else {
        rank -= size - above;
        size = above;
        std::swap(values, spare);
      }
    }
  }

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
  Buffer<Scalar> keys_;
  Eigen::VectorXi upper_;
  Random random_{0};
};

/// The listed columns in spatial order. Ties keep the list's order.
template <class Scalar>
Eigen::VectorXi sort_spatially(const MatrixRef<Scalar>& points, Eigen::VectorXi order,
                               const Execution& execution) {
  std::vector<std::pair<Index, Index>> pending{{0, order.size()}};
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

template <class Scalar>
Eigen::VectorXi leaf_order(const MatrixRef<Scalar>& points, const Execution& execution = {}) {
  require_int_indices("the number of points", points.cols());
  Eigen::VectorXi order(points.cols());
  std::iota(order.data(), order.data() + order.size(), 0);
  return sort_spatially<Scalar>(points, std::move(order), execution);
}

/// The places in `columns` in the spatial order of their points. Ties keep the list's order.
template <class Scalar>
Eigen::VectorXi ordered_columns(const MatrixRef<Scalar>& points, const Eigen::VectorXi& columns,
                                const Execution& execution) {
  Eigen::VectorXi place_of(points.cols());
  for (int place = 0; place < columns.size(); ++place) place_of[columns[place]] = place;
  Eigen::VectorXi order = sort_spatially<Scalar>(points, columns, execution);
  for (int& column : order) column = place_of[column];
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
