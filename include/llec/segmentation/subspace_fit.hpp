#pragma once

#include <algorithm>
#include <cmath>

#include <Eigen/Eigenvalues>

#include <llec/core/column_math.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

/// Adds `sign` times the sum of the listed columns' offsets from `center` to `sum` (d values), and
/// of the offsets' outer products to the lower triangle of `products` (d x d).
template <class Real>
void add_offsets(const Real* points, Index rows, const Real* center, const int* columns,
                 Index count, Real sign, Real* sum, Real* products) {
  if (rows == 2) {
    using Pair = Eigen::Array<Real, 2, 1>;
    const Pair origin(center[0], center[1]);
    Pair total = Pair::Zero();
    Pair squares = Pair::Zero();
    Real cross = 0;
    for (Index i = 0; i < count; ++i) {
      const Pair offset = Eigen::Map<const Pair>(points + rows * columns[i]) - origin;
      total += offset;
      squares += offset * offset;
      cross += offset[0] * offset[1];
    }
    Eigen::Map<Pair>{sum} += sign * total;
    products[0] += sign * squares[0];
    products[1] += sign * cross;
    products[3] += sign * squares[1];
    return;
  }
  for (Index i = 0; i < count; ++i) {
    const Real* point = points + rows * columns[i];
    for (Index a = 0; a < rows; ++a) {
      const Real offset = sign * (point[a] - center[a]);
      sum[a] += offset;
      for (Index b = a; b < rows; ++b) products[a * rows + b] += offset * (point[b] - center[b]);
    }
  }
}

/// The principal axes of a ball, from the sums of `add_offsets`. The scatter matrix's eigenvectors
/// are the right singular vectors of the centred points, and its eigenvalues the squared singular
/// values.
template <class Real>
class BallShape {
 public:
  explicit BallShape(Index rows) : scatter_(Matrix<Real>::Zero(rows, rows)) {}

  void set(Index count, const Real* sum, const Real* products) {
    const Index rows = scatter_.rows();
    const Real share = 1 / static_cast<Real>(count);
    for (Index a = 0; a < rows; ++a) {
      for (Index b = a; b < rows; ++b) {
        scatter_(b, a) = products[a * rows + b] - sum[a] * sum[b] * share;
      }
    }
  }

  /// The leading `count` axes; the first coordinate axes if the ball has no extent.
  Matrix<Real> axes(Index count) {
    const Index rows = scatter_.rows();
    Matrix<Real> basis = Matrix<Real>::Identity(rows, count);
    const Real trace = scatter_.trace();
    if (count == rows || trace < least_trace) return basis;
    if (rows == 2) {
      const Real half = (scatter_(0, 0) - scatter_(1, 1)) / (2 * trace);
      const Real cross = scatter_(1, 0) / trace;
      const Real major = std::abs(half) + std::sqrt(half * half + cross * cross);
      if (major < 1e-100) return basis;
      basis(0, 0) = half >= 0 ? major : cross;
      basis(1, 0) = half >= 0 ? cross : major;
      basis /= std::sqrt(major * major + cross * cross);
      return basis;
    }
    return solver_.compute(scatter_).eigenvectors().rightCols(count).rowwise().reverse();
  }

  /// (sigma[count + 1] / sigma[count])^2 for a count below d; 1 if the ball spans fewer dimensions.
  Real thickness(Index count) {
    const Index rows = scatter_.rows();
    const Real trace = scatter_.trace();
    if (trace < least_trace) return 1;
    Real kept = 0;
    Real next = 0;
    if (rows == 2) {
      const Real half = (scatter_(0, 0) - scatter_(1, 1)) / (2 * trace);
      const Real cross = scatter_(1, 0) / trace;
      kept = 0.5 + std::sqrt(half * half + cross * cross);
      next = 1 - kept;
    } else {
      const auto& values = solver_.compute(scatter_, Eigen::EigenvaluesOnly).eigenvalues();
      kept = values[rows - count] / trace;
      next = values[rows - count - 1] / trace;
    }
    if (kept < noise) return 1;
    return next < noise ? 0 : next / kept;
  }

 private:
  static constexpr Real least_trace = 1e-290;
  static constexpr Real noise = 1e-12;  // Eigenvalues below this share of the trace are rounding.

  Matrix<Real> scatter_;
  Eigen::SelfAdjointEigenSolver<Matrix<Real>> solver_;
};

/// The squared distance from `point` to the affine subspace. `offset` is scratch space.
template <class Real>
Real subspace_distance2(const Real* point, const Vector<Real>& origin, const Matrix<Real>& basis,
                        Vector<Real>& offset) {
  const Index rows = basis.rows();
  if (basis.cols() == rows) return 0;
  if (rows == 2) {
    const Real across = (point[0] - origin[0]) * basis(1, 0) - (point[1] - origin[1]) * basis(0, 0);
    return across * across;
  }
  offset = Eigen::Map<const Vector<Real>>(point, rows) - origin;
  for (Index j = 0; j < basis.cols(); ++j) {
    offset -= column_dot(offset.data(), basis.col(j).data(), rows) * basis.col(j);
  }
  return column_dot(offset.data(), offset.data(), rows);
}

}  // namespace llec::detail
