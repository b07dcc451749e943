#pragma once

#include <algorithm>
#include <utility>

#include <llec/core/column_math.hpp>
#include <llec/core/compile_cost.hpp>
#include <llec/core/types.hpp>

// Inner loops of the peeling. Their comparisons are unpredictable, so they count instead of branch.
namespace llec::detail {

/// Writes the columns in [begin, end) nearer than sqrt(radius2) to `center` to `found`, and returns
/// their number.
template <int Rows = Eigen::Dynamic>
Index columns_within(const double* center, const double* points, Index rows, Index begin, Index end,
                     double radius2, int* found) {
  if constexpr (Rows == Eigen::Dynamic) {
    if (rows == 2) return columns_within<2>(center, points, 2, begin, end, radius2, found);
    if (rows == 3) return columns_within<3>(center, points, 3, begin, end, radius2, found);
  }
  Index count = 0;
  for (Index column = begin; column < end; ++column) {
    found[count] = static_cast<int>(column);
    count += column_distance2<Rows>(center, points + column * rows, rows) < radius2;
  }
  return count;
}

/// Moves the `rank` least values to the front, and returns the greatest of them.
LLEC_DETAIL_LAZY double keep_least(double* values, Index count, Index rank) {
  const auto partition = [&](Index begin, Index end, const auto& goes_first) {
    Index middle = begin;
    for (Index i = begin; i < end; ++i) {
      const double value = std::exchange(values[i], values[middle]);
      values[middle] = value;
      middle += goes_first(value);
    }
    return middle;
  };
  Index begin = 0;
  Index end = count;
  while (end > rank) {
    const double a = values[begin];
    const double b = values[(begin + end) / 2];
    const double pivot = std::max(std::min(a, b), std::min(std::max(a, b), values[end - 1]));
    const Index below = partition(begin, end, [&](double value) { return value < pivot; });
    if (below >= rank) {
      end = below;
    } else if (below > begin) {
      begin = below;
    } else {
      begin = partition(begin, end, [&](double value) { return value == pivot; });
      if (begin >= rank) return pivot;
    }
  }
  double greatest = values[begin];
  for (Index i = begin + 1; i < rank; ++i) greatest = std::max(greatest, values[i]);
  return greatest;
}

}  // namespace llec::detail
