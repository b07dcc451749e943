#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>

#include <Spectra/SymEigsSolver.h>
#include <Eigen/Eigenvalues>
#include <Eigen/SparseCore>

#include <llec/core/column_math.hpp>
#include <llec/core/errors.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/random.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/cost_matrix.hpp>
#include <llec/embedding/shifted_inverse.hpp>

namespace llec {

struct Eigenpairs {
  Vector<double> values;   ///< Ascending.
  Matrix<double> vectors;  ///< Orthonormal columns; the entry of largest magnitude is positive.
};

namespace detail {

enum class EigenAccuracy {
  full,  ///< Looks for missed copies of repeated eigenvalues, and throws if it cannot converge.
  rough  ///< Enough for seeding clusters; settles for what it gets.
};

/// Spectra's operator: unit * (A + shift I)^-1 on the complement of the constant vector and of the
/// eigenvectors found so far. `unit` keeps it clear of Spectra's absolute thresholds.
template <class Real>
struct DeflatedInverse {
  using Scalar = Real;

  const ShiftedInverse<Real>& inverse;
  Real unit;
  const Execution& execution;
  Matrix<Real> found;
  mutable Vector<Real> work{};
  mutable double applications = 0;

  [[nodiscard]] Index rows() const { return found.rows(); }
  [[nodiscard]] Index cols() const { return found.rows(); }

  void deflate(Vector<Real>& x) const {
    x.array() -= x.mean();
    for (Index j = 0; j < found.cols(); ++j) x -= found.col(j).dot(x) * found.col(j);
  }

  void perform_op(const Real* in, Real* out) const {
    // The number of steps is not known ahead, so the fraction only approaches 1.
    report(execution, Stage::eigensolve, 1 - 10 / (20 + ++applications));
    work = Eigen::Map<const Vector<Real>>(in, rows());
    deflate(work);
    inverse.apply(work);
    deflate(work);
    Eigen::Map<Vector<Real>>(out, rows()) = unit * work;
  }
};

/// The operator's `count` largest eigenpairs, descending. Eigenvalues too close to tell apart
/// converge slowly, so each failure widens the basis and the tolerance, up to `loosest`.
template <class Real>
Eigenpairs lanczos(DeflatedInverse<Real>& op, Index count, Real tolerance, Real loosest) {
  Random random(static_cast<std::uint64_t>(op.applications));
  Vector<Real> start(op.rows());
  for (Real& value : start) value = random.uniform() - 0.5;
  const Index room = op.rows() - 1 - op.found.cols();
  for (Index basis = 2 * count + 6;; basis *= 2) {
    Spectra::SymEigsSolver<DeflatedInverse<Real>> solver(op, count, std::min(basis, room));
    solver.init(start.data());
    solver.compute(Spectra::SortRule::LargestAlge, 40, tolerance);
    if (solver.info() == Spectra::CompInfo::Successful) {
      return {solver.eigenvalues(), solver.eigenvectors()};
    }
    tolerance *= 30;
    if (tolerance > loosest) {
      throw std::runtime_error(message("the eigensolver did not converge on ", op.rows(),
                                       " points; try more neighbours or another perturbation"));
    }
  }
}

template <class Real>
Eigenpairs sparse_eigenpairs(const Eigen::SparseMatrix<Real>& matrix, Index count, Real unit,
                             EigenAccuracy accuracy, const Execution& execution) {
  const bool full = accuracy == EigenAccuracy::full;
  const Real tolerance = full ? 1e-8 : 1e-3;
  const Real loosest = full ? 1e-3 : 1e9;
  const ShiftedInverse<Real> inverse(matrix, unit, execution);
  DeflatedInverse<Real> op{inverse, unit, execution, Matrix<Real>(matrix.rows(), 0)};
  Vector<Real> values;  // Of the operator, descending.
  const auto keep = [&](const Eigenpairs& pairs, Index pair) {
    Vector<Real> vector = pairs.vectors.col(pair);
    op.deflate(vector);
    Index place = values.size();
    values.conservativeResize(place + 1);
    op.found.conservativeResize(Eigen::NoChange, place + 1);
    for (; place > 0 && values[place - 1] < pairs.values[pair]; --place) {
      values[place] = values[place - 1];
      op.found.col(place) = op.found.col(place - 1);
    }
    values[place] = pairs.values[pair];
    op.found.col(place) = vector.normalized();
  };

  while (values.size() < count) {
    const Eigenpairs pairs = lanczos(op, count - values.size(), tolerance, loosest);
    keep(pairs, 0);
    // Pairs far below the first drown in its rounding errors: they wait until it is deflated.
    for (Index j = 1; j < pairs.values.size() && pairs.values[j] > 1e-6 * pairs.values[0]; ++j) {
      keep(pairs, j);
    }
  }
  // One Krylov space holds one copy of a repeated eigenvalue. A fresh start shows any other.
  for (Index round = 0; full && round < count; ++round) {
    if (lanczos<Real>(op, 1, 1e-3, 1).values[0] <= values[count - 1] * (1 + 1e-6)) break;
    keep(lanczos(op, 1, tolerance, loosest), 0);
  }
  return {unit / values.head(count).array() - inverse.shift(), op.found.leftCols(count)};
}

template <class Real>
Eigenpairs dense_eigenpairs(const Eigen::SparseMatrix<Real>& matrix, Index count, Real unit) {
  Matrix<Real> dense = matrix;
  // Lifts the constant vector's eigenvalue above all the others.
  const Real lift = 2 * std::max(unit, dense.cwiseAbs().colwise().sum().maxCoeff());
  dense.array() += lift / static_cast<Real>(dense.rows());
  const Eigen::SelfAdjointEigenSolver<Matrix<Real>> solver(dense);
  if (solver.info() != Eigen::Success) {
    throw std::runtime_error(message("the dense eigensolver did not converge"));
  }
  return {solver.eigenvalues().head(count), solver.eigenvectors().leftCols(count)};
}

/// `count` is from 1 to the matrix's size less one.
template <class Real>
Eigenpairs bottom_eigenpairs(const Eigen::SparseMatrix<Real>& matrix, Index count,
                             EigenAccuracy accuracy, const Execution& execution) {
  report(execution, Stage::eigensolve, 0);
  const Real mean_diagonal = matrix.diagonal().mean();
  const Real unit = mean_diagonal > 0 ? mean_diagonal : 1;
  Eigenpairs pairs = matrix.rows() <= 4 * count + 32
                         ? dense_eigenpairs(matrix, count, unit)
                         : sparse_eigenpairs(matrix, count, unit, accuracy, execution);
  for (Index j = 0; j < count; ++j) {
    auto vector = pairs.vectors.col(j);
    if (vector.maxCoeff() < -vector.minCoeff()) vector = -vector;
    pairs.values[j] = std::max(pairs.values[j], 0.0);
  }
  report(execution, Stage::eigensolve, 1);
  return pairs;
}

}  // namespace detail

/// The `count` smallest eigenpairs, after the constant vector's, of a symmetric positive
/// semidefinite matrix whose rows sum to zero, such as M + lambda T. Shift-invert Lanczos.
template <class Derived>
Eigenpairs smallest_eigenpairs(const Eigen::SparseMatrixBase<Derived>& matrix, int count,
                               const Execution& execution = {}) {
  using Real = detail::DoubleFor<typename Derived::Scalar>;
  Eigen::SparseMatrix<Real> copy = matrix.template cast<Real>();
  copy.makeCompressed();
  detail::check_square_and_finite("matrix", copy);
  detail::require(count >= 1 && count < copy.rows(), "count", count,
                  "be at least 1 and below the matrix's size, ", copy.rows());
  const Real allowed = 1e-9 * copy.norm();
  const Real asymmetry = (copy - Eigen::SparseMatrix<Real>(copy.transpose())).norm();
  detail::require(asymmetry <= allowed, "the norm of matrix - matrix'", asymmetry, "be 0");
  const Real row_sums = (copy * Vector<Real>::Ones(copy.cols())).norm();
  detail::require(row_sums <= allowed, "the norm of the matrix's row sums", row_sums, "be 0");
  return detail::bottom_eigenpairs(copy, count, detail::EigenAccuracy::full, execution);
}

}  // namespace llec
