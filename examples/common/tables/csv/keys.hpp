#pragma once

#include <cstddef>
#include <vector>

#include <common/tables/csv/grid.hpp>

namespace llec::io {

/// Numbers that tell rows apart and measure nothing. An axis is running numbers along a curve.
enum class Key { none, dates, running_numbers, axis };

/// One for each feature. At least one is `none`.
std::vector<Key> find_keys(const Grid& grid, const std::vector<std::size_t>& features);

}  // namespace llec::io
