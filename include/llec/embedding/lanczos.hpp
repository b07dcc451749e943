#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>

#include <Spectra/SymEigsSolver.h>

#include <llec/core/execution.hpp>
#include <llec/core/random.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/eigenpairs.hpp>
#include <llec/embedding/sparse_cholesky.hpp>

namespace llec::detail {

enum class EigenAccuracy {
  full,  ///< Looks for missed copies of repeated eigenvalues, and throws if it cannot converge.
  rough  ///< Enough for seeding clusters; settles for what it gets.
};

/// Spectra's operator: unit * (A + shift I)^-1 on the complement of the constant vector and of the
/// eigenvectors found so far. `unit` keeps it clear of Spectra's absolute thresholds.
template <class Real>
struct DeflatedInverse {
  using Scalar = Real;

  const SparseCholesky<Real>& factor;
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
    factor.solve(work.data());
    deflate(work);
    Eigen::Map<Vector<Real>>(out, rows()) = unit * work;
  }
};

/// The operator's largest eigenpair, by plain iteration from `vector`.
template <class Real>
Eigenpairs power_iteration(DeflatedInverse<Real>& op, Vector<Real> vector, Real tolerance,
                           Real loosest) {
  Vector<Real> image(vector.size());
  for (int step = 0;; ++step) {
    vector /= vector.norm();
    op.perform_op(vector.data(), image.data());
    const Real value = vector.dot(image);
    vector = image - value * vector;
    if (vector.norm() <= (step < 200 ? tolerance : loosest) * value) {
      return {Vector<Real>::Constant(1, value), image / image.norm()};
    }
    if (step == 200) throw_not_converged(op.rows());
    vector = image;
  }
}

/// The operator's `count` largest eigenpairs, descending, or at least the first. Eigenvalues too
/// close to tell apart converge slowly, so each failure widens the basis and the tolerance, up to
/// `loosest`.
template <class Real>
Eigenpairs lanczos(DeflatedInverse<Real>& op, Index count, Real tolerance, Real loosest) {
  Random random(static_cast<std::uint64_t>(op.applications));
  Vector<Real> start(op.rows());
  for (Real& value : start) value = random.uniform() - 0.5;
  const Index room = op.rows() - 1 - op.found.cols();
  for (Index basis = 2 * count + 6;; basis *= 2) {
    Spectra::SymEigsSolver<DeflatedInverse<Real>> solver(op, count, std::min(basis, room));
    try {
      solver.init(start.data());
      solver.compute(Spectra::SortRule::LargestAlge, 40, tolerance);
    } catch (const Cancelled&) {
      throw;
    } catch (const std::runtime_error&) {
      // With few distinct eigenvalues the Krylov space runs out, which Spectra may not survive.
      return power_iteration(op, start, tolerance, loosest);
    }
    if (solver.info() == Spectra::CompInfo::Successful) {
      return {solver.eigenvalues(), solver.eigenvectors()};
    }
    tolerance *= 30;
    if (tolerance > loosest) throw_not_converged(op.rows());
  }
}

/// The `count` smallest eigenpairs of A.
template <class Real>
Eigenpairs shift_invert_eigenpairs(DeflatedInverse<Real>& op, Index count, EigenAccuracy accuracy) {
  const bool full = accuracy == EigenAccuracy::full;
  const Real tolerance = full ? 1e-8 : 2e-2;
  const Real loosest = full ? 1e-3 : 1e9;
  Vector<Real> values(2 * count);  // Of the operator, descending, one per vector found.
  const auto keep = [&](const Eigenpairs& pairs, Index pair) {
    Vector<Real> vector = pairs.vectors.col(pair);
    op.deflate(vector);
    Index place = op.found.cols();
    Matrix<Real> wider(op.rows(), place + 1);
    wider.leftCols(place) = op.found;
    op.found.swap(wider);
    for (; place > 0 && values[place - 1] < pairs.values[pair]; --place) {
      values[place] = values[place - 1];
      op.found.col(place) = op.found.col(place - 1);
    }
    values[place] = pairs.values[pair];
    op.found.col(place) = vector.normalized();
  };

  while (op.found.cols() < count) {
    const Eigenpairs pairs = lanczos(op, count - op.found.cols(), tolerance, loosest);
    keep(pairs, 0);
    // Pairs far below the first drown in its rounding errors: they wait until it is deflated.
    for (Index j = 1; j < pairs.values.size() && pairs.values[j] > 1e-6 * pairs.values[0]; ++j) {
      keep(pairs, j);
    }
  }
  // One Krylov space holds one copy of a repeated eigenvalue. A fresh start shows any other.
  for (Index round = 0; full && round < count; ++round) {
    if (lanczos<Real>(op, 1, 3e-2, 1e9).values[0] < 0.7 * values[count - 1]) break;
    if (lanczos<Real>(op, 1, 1e-4, 1e9).values[0] <= values[count - 1] * (1 + 1e-6)) break;
    keep(lanczos(op, 1, tolerance, loosest), 0);
  }
  return {op.unit / values.head(count).array() - op.factor.shift(), op.found.leftCols(count)};
}

}  // namespace llec::detail
