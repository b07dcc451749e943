#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <llec/core/column_math.hpp>
#include <llec/core/compile_cost.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

/// How many points `rough_principal_axes` looks at, unless told.
inline constexpr Index principal_sample_size = 96;

/// Gram-Schmidt, twice over, of column `j` against those before it. If it lies in their span it
/// becomes zero, and the result is false.
LLEC_DETAIL_LAZY bool orthonormalize_column(Matrix<double>& axes, Index j) {
  const Index rows = axes.rows();
  double* column = &axes(0, j);
  const double before = std::sqrt(column_dot(column, column, rows));
  for (Index step = 0; step < 2 * j; ++step) {
    const double* other = &axes(0, step % j);
    add_multiple(column, -column_dot(other, column, rows), other, rows);
  }
  const double after = std::sqrt(column_dot(column, column, rows));
  const bool independent = after > 1e-10 * before && after > 1e-100;
  multiply_by(column, independent ? 1 / after : 0, rows);
  return independent;
}

/// The lower triangle of A'B, for the first `count` columns of each.
LLEC_DETAIL_LAZY Matrix<double> inner_products(const Matrix<double>& a, const Matrix<double>& b,
                                               Index count) {
  Matrix<double> products = zeros<double>(count, count);
  for (Index j = 0; j < count; ++j) {
    for (Index i = j; i < count; ++i) products(i, j) = column_dot(&a(0, i), &b(0, j), a.rows());
  }
  return products;
}

LLEC_DETAIL_LAZY Vector<double> mean_column(const Matrix<double>& points) {
  Vector<double> sum = filled(points.rows(), 0.0);
  for (Index i = 0; i < points.cols(); ++i)
    add_multiple(sum.data(), 1.0, &points(0, i), sum.size());
  return scaled(std::move(sum), 1 / static_cast<double>(points.cols()));
}

/// `count` orthonormal or zero columns near the leading principal axes of a sample of the points:
/// two rounds of subspace iteration.
LLEC_DETAIL_LAZY Matrix<double> rough_principal_axes(const Matrix<double>& points, Index count,
                                                     Index sample_size = principal_sample_size) {
  const Index rows = points.rows();
  const Index size = std::min(points.cols(), sample_size);
  Matrix<double> sample(rows, size);
  for (Index i = 0; i < size; ++i) {
    std::copy_n(&points(0, fraction_of(points.cols(), i, size)), rows, &sample(0, i));
  }
  const Vector<double> mean = mean_column(sample);
  for (Index i = 0; i < size; ++i) add_multiple(&sample(0, i), -1.0, mean.data(), rows);
  multiply_by(sample.data(), unit_scale(largest_magnitude<double>(sample)), sample.size());

  Matrix<double> axes(rows, count);
  for (Index j = 0; j < count; ++j) std::copy_n(&sample(0, j * size / count), rows, &axes(0, j));
  for (int round = 0; round < 2; ++round) {
    Matrix<double> next = zeros<double>(rows, count);
    for (Index j = 0; j < count; ++j) {
      for (Index i = 0; i < size; ++i) {
        add_multiple(&next(0, j), column_dot(&sample(0, i), &axes(0, j), rows), &sample(0, i),
                     rows);
      }
      orthonormalize_column(next, j);
    }
    axes.swap(next);
  }
  return axes;
}

}  // namespace llec::detail
