#pragma once

#include <cstddef>
#include <vector>

#include <llec/core/checks.hpp>
#include <llec/embedding/search/neighbor_index.hpp>

// The points of a `NeighborIndex` as a plain array, from which an equal index can be built.
namespace llec::detail {

/// The points that `index` was built from, one after another. Undoing its scale is exact.
LLEC_DETAIL_LAZY LLEC_DETAIL_COLD std::vector<double> indexed_points(const NeighborIndex<>& index) {
  const auto& distinct = index.distinct();
  std::vector<double> points;
  points.reserve(static_cast<std::size_t>(distinct.rows() * index.groups().group_of.size()));
  for (const int group : index.groups().group_of) {
    for (Index row = 0; row < distinct.rows(); ++row) {
      points.push_back(distinct(row, group) / index.scale());
    }
  }
  return points;
}

/// `values` as columns of `rows` each. They must be whole, finite and at least one.
LLEC_DETAIL_LAZY Eigen::Map<const Matrix<double>> checked_columns(const char* name,
                                                                  const std::vector<double>& values,
                                                                  Index rows) {
  const auto size = static_cast<Index>(values.size());
  if (rows < 1 || size % rows != 0) reject(name, " has ", size, " values for ", rows, " rows");
  const Eigen::Map<const Matrix<double>> columns(values.data(), rows, size / rows);
  check_points<double>(name, columns);
  return columns;
}

}  // namespace llec::detail
