#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include <Eigen/Eigenvalues>
#include <Eigen/SparseCore>

#include <llec/core/column_math.hpp>
#include <llec/core/errors.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/cost_matrix.hpp>
#include <llec/embedding/eigenpairs.hpp>
#include <llec/embedding/lanczos.hpp>
#include <llec/embedding/lobpcg.hpp>
#include <llec/embedding/sparse_cholesky.hpp>

namespace llec {

namespace detail {

/// The smallest eigenpairs, after the constant vector's, of a matrix like M + lambda T.
template <class Real>
class BottomEigensolver {
 public:
  using Sparse = Eigen::SparseMatrix<Real>;
  using Rows = Eigen::SparseMatrix<Real, Eigen::RowMajor>;

  /// `count` is from 1 to the matrix's size less one.
  BottomEigensolver(const Sparse& matrix, Index count, const Execution& execution)
      : matrix_(matrix), count_(count), execution_(execution) {
    report(execution, Stage::eigensolve, 0);
    Real trace = 0;
    for (Index j = 0; j < matrix.cols(); ++j) {
      for (typename Sparse::InnerIterator entry(matrix, j); entry; ++entry) {
        trace += entry.row() == j ? entry.value() : 0;
      }
    }
    if (trace > 0) unit_ = trace / static_cast<Real>(matrix.cols());
    if (!is_tiny()) pattern_ = PatternBuilder<Real>::analyze(matrix);
  }

  Eigenpairs solve(EigenAccuracy accuracy) {
    if (is_tiny()) return finish(solve_densely());
    DeflatedInverse<Real> op = inverse();
    return finish(shift_invert_eigenpairs(op, count_, accuracy));
  }

  /// Empty if the smallest eigenvalue is lost in the matrix's rounding errors. Converging among
  /// such eigenvalues is slow, so a `doubtful` matrix gets a rough look first.
  std::optional<Eigenpairs> solve_if_resolved(bool doubtful) {
    const Real noise = (is_tiny() ? 1e-14 : 1e-15) * unit_;
    if (doubtful && !is_tiny()) {
      DeflatedInverse<Real> op = inverse();
      const Real largest = lanczos<Real>(op, 1, 1e-3, 1e9).values[0];
      if (unit_ / largest - factor_->shift() < noise) return std::nullopt;
    }
    Eigenpairs pairs = solve(EigenAccuracy::full);
    if (pairs.values[0] < noise) return std::nullopt;
    return pairs;
  }

  /// For the matrix R'R, where R is I - W above rows of `strength` T. Links between distant points
  /// fill the factor in; where that is cheaper, this factors M + strength I alone and iterates.
  Eigenpairs solve_with_distant_links(const Rows& root, Real strength) {
    if (pattern_.multiplications < 1e9 || strength < least_shift * unit_) {
      return solve(EigenAccuracy::full);
    }
    const Sparse unlinked = normal_matrix(Rows(root.topRows(root.cols())));
    FactorPattern pattern = PatternBuilder<Real>::analyze(unlinked);
    // About 100 rounds, which run at a quarter of the factorization's speed.
    const Index round = (count_ + 2) * (2 * pattern.entries + 50 * (count_ + 2) * root.cols());
    if (pattern.multiplications + 400 * static_cast<double>(round) < pattern_.multiplications) {
      const SparseCholesky<Real> preconditioner(unlinked, std::move(pattern), strength, execution_);
      std::optional<Eigenpairs> pairs = lobpcg(root, preconditioner, count_, execution_);
      if (pairs) return finish(std::move(*pairs));
      if (pattern_.entries > Index{1} << 28) throw_not_converged(root.cols());
    }
    return solve(EigenAccuracy::full);
  }

 private:
  /// Relative to the mean of the diagonal: clear of rounding errors, and below or near the wanted
  /// eigenvalues.
  static constexpr Real least_shift = 1e-13;

  [[nodiscard]] bool is_tiny() const { return matrix_.rows() <= 4 * count_ + 32; }

  DeflatedInverse<Real> inverse() {
    if (!factor_) factor_.emplace(matrix_, std::move(pattern_), least_shift * unit_, execution_);
    return {*factor_, unit_, execution_, Matrix<Real>(matrix_.rows(), 0)};
  }

  [[nodiscard]] Eigenpairs solve_densely() const {
    Matrix<Real> dense = matrix_;
    // Lifts the constant vector's eigenvalue above all the others.
    const Real lift = 2 * std::max(unit_, dense.cwiseAbs().colwise().sum().maxCoeff());
    dense.array() += lift / static_cast<Real>(dense.rows());
    const Eigen::SelfAdjointEigenSolver<Matrix<Real>> solver(dense);
    if (solver.info() != Eigen::Success) throw_not_converged(dense.rows());
    if (solver.eigenvalues()[0] < -1e-5 * lift) throw_not_semidefinite();
    return {solver.eigenvalues().head(count_), solver.eigenvectors().leftCols(count_)};
  }

  [[nodiscard]] Eigenpairs finish(Eigenpairs pairs) const {
    for (Index j = 0; j < count_; ++j) {
      auto vector = pairs.vectors.col(j);
      if (vector.maxCoeff() < -vector.minCoeff()) vector = -vector;
      pairs.values[j] = std::max(pairs.values[j], 0.0);
    }
    report(execution_, Stage::eigensolve, 1);
    return pairs;
  }

  const Sparse& matrix_;
  Index count_;
  const Execution& execution_;
  Real unit_ = 1;
  FactorPattern pattern_;
  std::optional<SparseCholesky<Real>> factor_;
};

}  // namespace detail

/// The `count` smallest eigenpairs, after the constant vector's, of a symmetric positive
/// semidefinite matrix whose rows sum to zero, such as M + lambda T. Shift-invert Lanczos.
template <class Derived>
Eigenpairs smallest_eigenpairs(const Eigen::SparseMatrixBase<Derived>& matrix, int count,
                               const Execution& execution = {}) {
  using Real = detail::DoubleFor<typename Derived::Scalar>;
  Eigen::SparseMatrix<Real> copy = matrix.template cast<Real>();

  detail::check_square_and_finite("matrix", copy);
  detail::require(count >= 1 && count < copy.rows(), "count", count,
                  "be at least 1 and below the matrix's size, ", copy.rows());
  const Real allowed = 1e-9 * copy.norm();
  const Real asymmetry = (copy - Eigen::SparseMatrix<Real>(copy.transpose())).norm();
  detail::require(asymmetry <= allowed, "the norm of matrix - matrix'", asymmetry, "be 0");
  const Real row_sums = (copy * Vector<Real>::Ones(copy.cols())).norm();
  detail::require(row_sums <= allowed, "the norm of the matrix's row sums", row_sums, "be 0");
  return detail::BottomEigensolver<Real>(copy, count, execution).solve(detail::EigenAccuracy::full);
}

}  // namespace llec
