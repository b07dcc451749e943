#pragma once

#include <vector>

#include <io/csv_columns.hpp>

namespace llec::io {

/// Numbers that tell rows apart and measure nothing. An axis is running numbers along a curve.
enum class Key { none, dates, running_numbers, axis };

/// One for each feature. At least one is `none`.
std::vector<Key> find_keys(const std::vector<Feature>& features);

}  // namespace llec::io
