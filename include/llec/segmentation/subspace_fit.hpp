#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <llec/core/column_math.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/symmetric_eigen.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

/// Adds `sign` times the sum of the listed columns' offsets from `center` to `sum` (d values), and
/// of the offsets' outer products to the lower triangle of `products` (d x d).
LLEC_DETAIL_LAZY void add_offsets(const double* points, Index rows, const double* center,
                                  const int* columns, Index count, double sign, double* sum,
                                  double* products) {
  if (rows == 2) {
    std::array<double, 2> total{};
    std::array<double, 2> squares{};
    double cross = 0;
    for (Index i = 0; i < count; ++i) {
      const double x = points[rows * columns[i]] - center[0];
      const double y = points[rows * columns[i] + 1] - center[1];
      total = {total[0] + x, total[1] + y};
      squares = {squares[0] + x * x, squares[1] + y * y};
      cross += x * y;
    }
    sum[0] += sign * total[0];
    sum[1] += sign * total[1];
    products[0] += sign * squares[0];
    products[1] += sign * cross;
    products[3] += sign * squares[1];
    return;
  }
  for (Index i = 0; i < count; ++i) {
    const double* point = points + rows * columns[i];
    for (Index a = 0; a < rows; ++a) {
      const double offset = sign * (point[a] - center[a]);
      sum[a] += offset;
      for (Index b = a; b < rows; ++b) products[a * rows + b] += offset * (point[b] - center[b]);
    }
  }
}

inline double trace_of(const double* square, Index rows) {
  double sum = 0;
  for (Index i = 0; i < rows; ++i) sum += square[i * (rows + 1)];
  return sum;
}

/// The principal axes of a ball, from the sums of `add_offsets`. The scatter matrix's eigenvectors
/// are the right singular vectors of the centred points, and its eigenvalues the squared singular
/// values.
LLEC_DETAIL_LAZY class BallShape {
 public:
  explicit BallShape(Index rows) : scatter_(zeros<double>(rows, rows)) {}

  void set(Index count, const double* sum, const double* products) {
    const Index rows = scatter_.rows();
    const double share = 1 / static_cast<double>(count);
    for (Index a = 0; a < rows; ++a) {
      for (Index b = a; b < rows; ++b) {
        scatter_(b, a) = products[a * rows + b] - sum[a] * sum[b] * share;
      }
    }
  }

  /// The leading `count` axes; the first coordinate axes if the ball has no extent.
  [[nodiscard]] Matrix<double> axes(Index count) const {
    const Index rows = scatter_.rows();
    Matrix<double> basis = zeros<double>(rows, count);
    for (Index j = 0; j < count; ++j) basis(j, j) = 1;
    const double trace = trace_of(scatter_.data(), rows);
    if (count == rows || trace < least_trace) return basis;
    if (rows == 2) {
      const double half = (scatter_(0, 0) - scatter_(1, 1)) / (2 * trace);
      const double cross = scatter_(1, 0) / trace;
      const double major = std::abs(half) + std::sqrt(half * half + cross * cross);
      if (major < 1e-100) return basis;
      basis(0, 0) = half >= 0 ? major : cross;
      basis(1, 0) = half >= 0 ? cross : major;
      const double length = std::sqrt(major * major + cross * cross);
      for (Index i = 0; i < 2; ++i) basis(i, 0) /= length;
      return basis;
    }
    const Matrix<double> ascending = symmetric_eigenpairs(scatter_).vectors;
    for (Index j = 0; j < count; ++j) std::copy_n(&ascending(0, rows - 1 - j), rows, &basis(0, j));
    return basis;
  }

  /// (sigma[count + 1] / sigma[count])^2 for a count below d; 1 if the ball spans fewer dimensions.
  [[nodiscard]] double thickness(Index count) const {
    const Index rows = scatter_.rows();
    const double trace = trace_of(scatter_.data(), rows);
    if (trace < least_trace) return 1;
    double kept = 0;
    double next = 0;
    if (rows == 2) {
      const double half = (scatter_(0, 0) - scatter_(1, 1)) / (2 * trace);
      const double cross = scatter_(1, 0) / trace;
      kept = 0.5 + std::sqrt(half * half + cross * cross);
      next = 1 - kept;
    } else {
      const Vector<double> values = symmetric_eigenpairs(scatter_, Eigen::EigenvaluesOnly).values;
      kept = values[rows - count] / trace;
      next = values[rows - count - 1] / trace;
    }
    if (kept < noise) return 1;
    return next < noise ? 0 : next / kept;
  }

 private:
  static constexpr double least_trace = 1e-290;
  static constexpr double noise = 1e-12;  // Eigenvalues below this share of the trace are rounding.

  Matrix<double> scatter_;
};

/// The squared distance from `point` to the affine subspace. `offset` is scratch space.
LLEC_DETAIL_LAZY double subspace_distance2(const double* point, const Vector<double>& origin,
                                           const Matrix<double>& basis, Vector<double>& offset) {
  const Index rows = basis.rows();
  if (basis.cols() == rows) return 0;
  if (rows == 2) {
    const double across =
        (point[0] - origin[0]) * basis(1, 0) - (point[1] - origin[1]) * basis(0, 0);
    return across * across;
  }
  offset.resize(rows);
  for (Index i = 0; i < rows; ++i) offset[i] = point[i] - origin[i];
  for (Index j = 0; j < basis.cols(); ++j) {
    add_multiple(offset.data(), -column_dot(offset.data(), &basis(0, j), rows), &basis(0, j), rows);
  }
  return column_dot(offset.data(), offset.data(), rows);
}

}  // namespace llec::detail
