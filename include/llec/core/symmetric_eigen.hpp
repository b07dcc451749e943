#pragma once

#include <cmath>
#include <stdexcept>

#include <Eigen/Eigenvalues>

#include <llec/core/column_math.hpp>
#include <llec/core/compile_cost.hpp>
#include <llec/core/errors.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/types.hpp>

// Eigen's SelfAdjointEigenSolver::compute brings blocked Householder products, which are slow to
// compile and gain nothing on small matrices. So the reduction is here, and the iteration Eigen's.
namespace llec::detail {

struct DenseEigenpairs {
  Vector<double> values;   ///< Ascending.
  Matrix<double> vectors;  ///< Orthonormal columns.
};

/// x <- (I - v v') x, where |v|^2 is 2 or 0.
inline void reflect(const double* v, double* x, Index size) {
  add_multiple(x, -column_dot(v, x, size), v, size);
}

/// Householder's reduction. Leaves in `matrix` the diagonal, and below it the reflections' vectors.
/// Returns the subdiagonal.
LLEC_DETAIL_LAZY Vector<double> tridiagonalize(Matrix<double>& matrix) {
  const Index size = matrix.rows();
  Vector<double> subdiagonal(size - 1);
  Vector<double> image(size);
  for (Index k = 0; k + 1 < size; ++k) {
    const Index rest = size - k - 1;
    double* v = &matrix(k + 1, k);
    const double length = std::copysign(std::sqrt(column_dot(v, v, rest)), v[0]);
    subdiagonal[k] = -length;
    v[0] += length;
    const double factor = std::abs(length) > 1e-100 ? 1 / std::sqrt(length * v[0]) : 0;
    for (Index i = 0; i < rest; ++i) v[i] *= factor;
    // (I - v v') A (I - v v') = A - v q' - q v', with q = A v - (v'A v / 2) v.
    double* q = image.data();
    for (Index j = 0; j < rest; ++j) q[j] = column_dot(&matrix(k + 1, k + 1 + j), v, rest);
    add_multiple(q, -column_dot(v, q, rest) / 2, v, rest);
    for (Index j = 0; j < rest; ++j) {
      add_multiple(&matrix(k + 1, k + 1 + j), -q[j], v, rest);
      add_multiple(&matrix(k + 1, k + 1 + j), -v[j], q, rest);
    }
  }
  return subdiagonal;
}

/// Of a small symmetric matrix, given by its lower triangle.
LLEC_DETAIL_LAZY DenseEigenpairs symmetric_eigenpairs(
    Matrix<double> matrix, Eigen::DecompositionOptions wanted = Eigen::ComputeEigenvectors) {
  const Index size = matrix.rows();
  const double scale = unit_scale(largest_magnitude<double>(matrix));
  for (Index j = 0; j < size; ++j) {
    for (Index i = j; i < size; ++i) matrix(j, i) = matrix(i, j) *= scale;
  }
  const Vector<double> subdiagonal = tridiagonalize(matrix);
  Vector<double> diagonal(size);
  for (Index i = 0; i < size; ++i) diagonal[i] = matrix(i, i);
  Eigen::SelfAdjointEigenSolver<Matrix<double>> solver;
  if (solver.computeFromTridiagonal(diagonal, subdiagonal, wanted).info() != Eigen::Success) {
    throw std::runtime_error(message("the dense eigensolver did not converge on ", size, " rows"));
  }
  DenseEigenpairs pairs{solver.eigenvalues(), {}};
  for (Index i = 0; i < size; ++i) pairs.values[i] /= scale;
  if (wanted != Eigen::ComputeEigenvectors) return pairs;
  pairs.vectors = solver.eigenvectors();
  for (Index j = 0; j < size; ++j) {
    for (Index k = size - 2; k >= 0; --k) {
      reflect(&matrix(k + 1, k), &pairs.vectors(k + 1, j), size - k - 1);
    }
  }
  return pairs;
}

}  // namespace llec::detail
