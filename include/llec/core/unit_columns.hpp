#pragma once

#include <cmath>

#include <llec/core/column_math.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

/// Each column scaled to length 1; a zero column stays zero. Equal columns give equal results.
template <class Scalar>
Matrix<Scalar> unit_columns(const MatrixRef<Scalar>& points) {
  Matrix<Scalar> unit(points.rows(), points.cols());
  for (Index i = 0; i < points.cols(); ++i) {
    // An exact rescaling first, so that the squares neither overflow nor vanish.
    unit.col(i) = points.col(i) * unit_scale(points.col(i).cwiseAbs().maxCoeff());
    const Scalar* column = unit.col(i).data();
    const Scalar length = std::sqrt(column_dot(column, column, unit.rows()));
    if (length > 0) unit.col(i) /= length;
  }
  return unit;
}

}  // namespace llec::detail
