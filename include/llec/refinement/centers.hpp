#pragma once

#include <cmath>

#include <llec/core/column_math.hpp>
#include <llec/core/types.hpp>

namespace llec {

/// The centres being refined, and what holds them.
struct Centers {
  Matrix<double> positions;  ///< D x K.
  Index pinned = 0;          ///< The first so many never move and are never merged away.
  double radius = 0;         ///< Above 0: the centres stay on the sphere of this radius.

  [[nodiscard]] Index count() const { return positions.cols(); }
};

namespace detail {

LLEC_DETAIL_LAZY void keep_on_sphere(Centers& centers) {
  const Index rows = centers.positions.rows();
  for (Index cell = centers.pinned; centers.radius > 0 && cell < centers.count(); ++cell) {
    const double length = centers.positions.col(cell).norm();
    if (length > 0) multiply_by(&centers.positions(0, cell), centers.radius / length, rows);
  }
}

}  // namespace detail
}  // namespace llec
