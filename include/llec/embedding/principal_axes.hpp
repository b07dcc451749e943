#pragma once

#include <algorithm>

#include <llec/core/column_math.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

/// Gram-Schmidt, twice over. A column in the span of those before it becomes zero.
template <class Real>
void orthonormalize_columns(Matrix<Real>& axes) {
  for (Index j = 0; j < axes.cols(); ++j) {
    const Real before = axes.col(j).norm();
    for (Index step = 0; step < 2 * j; ++step) {
      axes.col(j) -= axes.col(step % j).dot(axes.col(j)) * axes.col(step % j);
    }
    const Real after = axes.col(j).norm();
    axes.col(j) *= after > 1e-10 * before && after > 1e-100 ? 1 / after : 0;
  }
}

/// `count` orthonormal or zero columns near the leading principal axes of a sample of the points.
template <class Real>
Matrix<Real> rough_principal_axes(const Matrix<Real>& points, Index count) {
  const Index size = std::min<Index>(points.cols(), 96);
  Matrix<Real> sample(points.rows(), size);
  for (Index i = 0; i < size; ++i) sample.col(i) = points.col(i * points.cols() / size);
  const Vector<Real> mean = sample.rowwise().mean();
  sample.colwise() -= mean;
  sample *= unit_scale(sample.cwiseAbs().maxCoeff());

  Matrix<Real> axes(points.rows(), count);
  for (Index j = 0; j < count; ++j) axes.col(j) = sample.col(j * size / count);
  for (int round = 0; round < 2; ++round) {
    const Matrix<Real> loadings = sample.transpose() * axes;
    axes.noalias() = sample * loadings;
    orthonormalize_columns(axes);
  }
  return axes;
}

}  // namespace llec::detail
