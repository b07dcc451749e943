#pragma once

#include <algorithm>
#include <limits>
#include <numeric>

#include <llec/core/simd/packs.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

/// Per cell, the weight of some of its points and the sum of their weighted coordinates.
struct CellSums {
  explicit CellSums(Index cells)
      : weights(Vector<double>::Zero(cells)), sums(Matrix<double>::Zero(4, cells)) {}

  [[nodiscard]] Eigen::Vector4d mean(Index cell) const { return sums.col(cell) / weights[cell]; }

  Vector<double> weights;
  Matrix<double> sums;
};

/// Opaque pixels may only take opaque entries. The centre of a cell that holds both kinds moves to
/// its opaque pixels if that costs the others less than the opaque ones would lose elsewhere.
inline void make_entries_opaque(const CellSums& opaque, const CellSums& translucent, Index pinned,
                                Matrix<double>& centers) {
  Buffer<Index> order(centers.cols() - pinned);
  std::iota(order.begin(), order.end(), pinned);
  const auto share = [&](Index cell) {
    return opaque.weights[cell] == 0 ? 0
                                     : 1 / (1 + translucent.weights[cell] / opaque.weights[cell]);
  };
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return share(a) > share(b); });
  for (const Index cell : order) {
    if (opaque.weights[cell] == 0) break;
    const Eigen::Vector4d mean = opaque.mean(cell);
    double elsewhere = std::numeric_limits<double>::infinity();
    for (Index other = 0; other < centers.cols(); ++other) {
      if (other == cell || centers(3, other) != 0) continue;
      elsewhere = std::min(elsewhere, (centers.col(other) - mean).squaredNorm());
    }
    if (translucent.weights[cell] == 0 ||
        translucent.weights[cell] * (translucent.mean(cell) - mean).squaredNorm() <
            opaque.weights[cell] * elsewhere) {
      centers.col(cell) = mean;
    }
  }
  // Opaque pixels that all went to pinned translucent entries still need one of their own.
  if (opaque.weights.sum() > 0 && order.size() > 0 && (centers.row(3).array() != 0).all()) {
    centers.col(order[0]) = opaque.sums.rowwise().sum() / opaque.weights.sum();
  }
}

}  // namespace llec::detail
