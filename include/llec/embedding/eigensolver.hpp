#pragma once

#include <Eigen/SparseCore>

#include <llec/core/errors.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/cost_matrix.hpp>
#include <llec/embedding/eigenpairs.hpp>
#include <llec/embedding/solvers/with_factor.hpp>

namespace llec {
namespace detail {

/// Symmetric, with rows that sum to zero.
LLEC_DETAIL_LAZY_REAL void check_laplacian_like(const Eigen::SparseMatrix<Real>& matrix) {
  const double allowed = 1e-9 * matrix.norm();
  const double asymmetry = (matrix - Eigen::SparseMatrix<Real>(matrix.transpose())).norm();
  require(asymmetry <= allowed, "the norm of matrix - matrix'", asymmetry, "be 0");
  const double row_sums = (matrix * Vector<Real>::Ones(matrix.cols())).norm();
  require(row_sums <= allowed, "the norm of the matrix's row sums", row_sums, "be 0");
}

}  // namespace detail

/// The smallest eigenpairs of `matrix` after the constant vector's, by shift-invert Lanczos.
///
/// Each pair's residual is checked, and every copy of a repeated eigenvalue is found.
/// \param matrix Symmetric and positive semidefinite, with rows that sum to zero, such as
///               M + lambda T.
/// \param count  At least 1, and below the matrix's size.
/// \throws std::runtime_error If the matrix is indefinite, or the iteration does not converge.
template <class Derived>
Eigenpairs smallest_eigenpairs(const Eigen::SparseMatrixBase<Derived>& matrix, int count,
                               const Execution& execution = {}) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): a conversion, but for double
  const detail::SparseColumns copy = matrix.template cast<double>();
  detail::check_square_and_finite("matrix", copy);
  detail::require(count >= 1 && count < copy.rows(), "count", count,
                  "be at least 1 and below the matrix's size, ", copy.rows());
  detail::check_laplacian_like(copy);
  return detail::BottomEigensolver<>(copy, count, execution).solve(detail::EigenAccuracy::full);
}

}  // namespace llec
