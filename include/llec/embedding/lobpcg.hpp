#pragma once

#include <optional>

#include <Eigen/Eigenvalues>
#include <Eigen/SparseCore>

#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/random.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/eigenpairs.hpp>
#include <llec/embedding/principal_axes.hpp>
#include <llec/embedding/sparse_cholesky.hpp>

namespace llec::detail {

/// The smallest eigenpairs of R'R after the constant vector's, given only the factor of a matrix
/// like it: Knyazev's locally optimal block preconditioned conjugate gradients. Products go
/// through R, whose rounding errors are far below eigenvalues that those of R'R would blur.
/// Empty if it does not converge.
template <class Real>
std::optional<Eigenpairs> lobpcg(const Eigen::SparseMatrix<Real, Eigen::RowMajor>& root,
                                 const SparseCholesky<Real>& preconditioner, Index count,
                                 const Execution& execution) {
  constexpr Real tolerance = 1e-6;  // Of a residual's energy norm, relative to its vector's.
  constexpr int most_rounds = 2000;
  const Index size = root.cols();
  const Index block = count + 2;  // Spare vectors widen the gap to the unwanted eigenvalues.

  // The columns are the estimates, their preconditioned residuals and the last steps.
  Matrix<Real> basis = Matrix<Real>::Zero(size, 3 * block);
  Matrix<Real> images(root.rows(), 3 * block);
  Matrix<Real> combined(size, 2 * block);
  Vector<Real> values = Vector<Real>::Zero(block);
  Vector<Real> errors(block);
  Random random(0);
  for (Index j = 0; j < block; ++j) {
    for (Real& value : basis.col(j)) value = random.uniform() - 0.5;
    preconditioner.solve(basis.col(j).data());
  }
  for (int round = 0; round < most_rounds; ++round) {
    report(execution, Stage::eigensolve, 1 - 50.0 / (100 + round));
    for (Index j = 0; j < basis.cols(); ++j) basis.col(j).array() -= basis.col(j).mean();
    orthonormalize_columns(basis);
    parallel_for(basis.cols(), execution.threads,
                 [&](Index j, int /*worker*/) { images.col(j).noalias() = root * basis.col(j); });
    Matrix<Real> projected = images.transpose() * images;
    const Real largest = projected.trace();
    for (Index j = 0; j < projected.cols(); ++j) {
      if (projected(j, j) == 0) projected(j, j) = 2 * largest;  // A zero column is no candidate.
    }
    const Eigen::SelfAdjointEigenSolver<Matrix<Real>> ritz(projected);
    values = ritz.eigenvalues().head(block);
    Matrix<Real> mix = ritz.eigenvectors().leftCols(block).replicate(1, 2);
    mix.topRightCorner(block, block).setZero();
    combined.noalias() = basis * mix;
    basis.leftCols(block) = combined.leftCols(block);
    basis.rightCols(block) = combined.rightCols(block);

    parallel_for(block, execution.threads, [&](Index j, int /*worker*/) {
      images.col(j).noalias() = root * basis.col(j);
      auto residual = combined.col(j);
      residual.noalias() = root.transpose() * images.col(j);
      residual -= values[j] * basis.col(j);
      basis.col(block + j) = residual;
      preconditioner.solve(basis.col(block + j).data());
      errors[j] = residual.dot(basis.col(block + j));
    });
    if ((errors.array() <= tolerance * tolerance * values.array()).head(count).all()) {
      return Eigenpairs{values.head(count), basis.leftCols(count)};
    }
  }
  return std::nullopt;
}

}  // namespace llec::detail
