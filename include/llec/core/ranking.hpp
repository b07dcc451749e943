#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

namespace llec::detail {

/// A sort key, and the index of what it belongs to.
using Ranked = std::pair<double, std::ptrdiff_t>;

/// Indices [0, count) by ascending `key_of(index)`; ties go to the lower index. All callers share
/// one sort, where each `std::stable_sort` would be compiled anew.
template <class KeyOf>
std::vector<Ranked> ranked_by(std::ptrdiff_t count, const KeyOf& key_of) {
  std::vector<Ranked> ranks(static_cast<std::size_t>(count));
  std::ptrdiff_t index = 0;
  for (Ranked& rank : ranks) {
    rank = {key_of(index), index};
    ++index;
  }
  std::sort(ranks.begin(), ranks.end());
  return ranks;
}

/// The upper median of `value_of(index)` over [0, count), which is not empty.
template <class ValueOf>
double median_of(std::ptrdiff_t count, const ValueOf& value_of) {
  return ranked_by(count, value_of)[static_cast<std::size_t>(count / 2)].first;
}

}  // namespace llec::detail
