#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <utility>

#include <Spectra/SymEigsShiftSolver.h>

#include <llec/core/column_math.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/principal_axes.hpp>
#include <llec/core/random.hpp>
#include <llec/core/symmetric_eigen.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/eigenpairs.hpp>
#include <llec/embedding/solvers/sparse_cholesky.hpp>
#include <llec/embedding/tuning.hpp>

namespace llec::detail {

enum class EigenAccuracy {
  full,  ///< Looks for missed copies of repeated eigenvalues, and throws if it cannot converge.
  rough  ///< Enough for seeding clusters; settles for what it gets.
};

/// Spectra's operator (B - sigma I)^-1, on the complement of the constant vector and of the
/// eigenvectors found so far. B is A / `unit`, which keeps it clear of Spectra's absolute
/// thresholds.
LLEC_DETAIL_LAZY struct DeflatedInverse {
  using Scalar = double;

  const SparseCholesky<>& factor;
  double unit;
  const Execution& execution;
  Matrix<double> found;
  const double* null_vector = nullptr;  ///< If not null, it takes the constant vector's place.
  mutable Vector<double> work{};
  mutable std::uint64_t steps = 0;
  mutable bool in_callback = false;  ///< Stays set if the progress callback throws.

  [[nodiscard]] Index rows() const { return found.rows(); }
  [[nodiscard]] Index cols() const { return found.rows(); }

  [[nodiscard]] double sigma() const { return -factor.shift() / unit; }
  /// The factor is made first, since it may have to raise the shift; Spectra is told `sigma()`.
  void set_shift(double /*sigma*/) {}
  /// The operator's eigenvalue for B's.
  [[nodiscard]] double inverted(double value) const { return 1 / (value - sigma()); }

  void deflate(Vector<double>& x) const {
    if (null_vector == nullptr) {
      x.array() -= x.mean();
    } else {
      add_multiple(x.data(), -column_dot(null_vector, x.data(), rows()), null_vector, rows());
    }
    for (Index j = 0; j < found.cols(); ++j) {
      add_multiple(x.data(), -found.col(j).dot(x), &found(0, j), rows());
    }
  }

  void apply(const double* in, double* out) const {
    work.resize(rows());
    std::copy_n(in, rows(), work.data());
    deflate(work);
    factor.solve(work.data());
    deflate(work);
    Eigen::Map<Vector<double>>(out, rows()) = unit * work;
  }

  void perform_op(const double* in, double* out) const {
    // A breakdown leaves NaN, on which Spectra's sort runs out of bounds under -ffast-math.
    if (!all_finite(in, rows())) throw_not_converged(rows());
    in_callback = true;
    // The number of steps is not known ahead, so the fraction only approaches 1.
    report(execution, Stage::eigensolve, 1 - 10 / (20 + static_cast<double>(++steps)));
    in_callback = false;
    apply(in, out);
  }
};

/// Whether |op v - theta v| is as small as `tolerance` and the rounding errors of a solve allow.
/// Those grow with the operator's `largest` eigenvalue, which is its condition.
LLEC_DETAIL_LAZY bool is_eigenpair(const DeflatedInverse<>& op, double theta, const double* vector,
                                   double largest, double tolerance) {
  const Index size = op.rows();
  if (!is_finite(theta) || !all_finite(vector, size) || theta <= 0) return false;
  if (std::abs(column_dot(vector, vector, size) - 1) > 1e-3) return false;
  Vector<double> residual(size);
  op.apply(vector, residual.data());
  add_multiple(residual.data(), -theta, vector, size);
  const double share = std::min(4 * tolerance + 1e-13 * (largest + largest / theta), 0.5);
  return std::sqrt(column_dot(residual.data(), residual.data(), size)) <= share * theta;
}

/// B's least eigenpair, by Rayleigh-Ritz on restarted Krylov spaces that may run out early, as they
/// do when B has few distinct eigenvalues.
LLEC_DETAIL_LAZY LLEC_DETAIL_COLD Eigenpairs least_pair_by_restarts(const DeflatedInverse<>& op,
                                                                    Vector<double> vector,
                                                                    tuned::Tolerance tolerance) {
  const Index size = op.rows();
  constexpr Index most_vectors = 16;
  Matrix<double> basis(size, most_vectors + 1);
  for (Index restart = 1;; ++restart) {
    op.deflate(vector);
    std::copy_n(vector.data(), size, basis.data());
    orthonormalize_column(basis, 0);
    Matrix<double> images(size, most_vectors);
    Index used = 0;
    for (bool grows = true; grows && used < most_vectors; ++used) {
      op.perform_op(&basis(0, used), &images(0, used));
      std::copy_n(&images(0, used), size, &basis(0, used + 1));
      grows = orthonormalize_column(basis, used + 1);
    }
    const DenseEigenpairs ritz = symmetric_eigenpairs(inner_products(basis, images, used));
    const double theta = ritz.values[used - 1];
    vector.setZero();
    for (Index j = 0; j < used; ++j) {
      add_multiple(vector.data(), ritz.vectors(j, used - 1), &basis(0, j), size);
    }
    const bool last = restart == tuned::lanczos_restarts;
    if ((last && tolerance.loosest >= 1) ||
        is_eigenpair(op, theta, vector.data(), theta,
                     last ? tolerance.loosest : tolerance.wanted)) {
      Eigenpairs pair{Vector<double>(1), Matrix<double>(size, 1)};
      pair.values[0] = 1 / theta + op.sigma();
      std::copy_n(vector.data(), size, pair.vectors.data());
      return pair;
    }
    if (last) throw_not_converged(size);
  }
}

/// The first `count` of `pairs` are eigenpairs of B, ascending.
struct CheckedPairs {
  Eigenpairs pairs;
  Index count;
};

/// Spectra 1.0 can report success with wrong values, so the residuals are computed again. A pair
/// far above the first drowns in its rounding errors, and has to wait until that is deflated.
LLEC_DETAIL_LAZY CheckedPairs check_pairs(const DeflatedInverse<>& op, Eigenpairs pairs,
                                          double tolerance) {
  const double largest = op.inverted(pairs.values[0]);
  Index count = 0;
  for (; count < pairs.values.size(); ++count) {
    const double theta = op.inverted(pairs.values[count]);
    if (theta <= 1e-6 * largest) break;
    if (!is_eigenpair(op, theta, &pairs.vectors(0, count), largest, tolerance)) break;
  }
  return {std::move(pairs), count};
}

/// B's `count` least eigenpairs, or at least the first. Eigenvalues too close to tell apart
/// converge slowly, so each failure widens the basis and the tolerance.
LLEC_DETAIL_LAZY CheckedPairs lanczos(DeflatedInverse<>& op, Index count,
                                      tuned::Tolerance tolerance) {
  Random random(op.steps);
  Vector<double> start(op.rows());
  for (Index i = 0; i < start.size(); ++i) start[i] = random.uniform() - 0.5;
  const Index room = op.rows() - 1 - op.found.cols();
  for (Index basis = 2 * count + tuned::spare_lanczos_vectors;; basis *= 2) {
    Spectra::SymEigsShiftSolver<DeflatedInverse<>> solver(op, count, std::min(basis, room),
                                                          op.sigma());
    try {
      solver.init(start.data());
      solver.compute(Spectra::SortRule::LargestAlge, tuned::lanczos_restarts, tolerance.wanted,
                     Spectra::SortRule::SmallestAlge);
    } catch (const std::runtime_error&) {
      if (op.in_callback) throw;
      break;
    }
    if (solver.info() == Spectra::CompInfo::Successful) {
      CheckedPairs checked =
          check_pairs(op, {solver.eigenvalues(), solver.eigenvectors()}, tolerance.wanted);
      if (checked.count > 0) return checked;
      break;
    }
    tolerance.wanted *= tuned::tolerance_widening;
    if (tolerance.wanted > tolerance.loosest) throw_not_converged(op.rows());
  }
  // The Krylov space ran out, which Spectra may not survive.
  return {least_pair_by_restarts(op, std::move(start), tolerance), 1};
}

/// The `count` smallest eigenpairs of A.
LLEC_DETAIL_LAZY Eigenpairs shift_invert_eigenpairs(DeflatedInverse<>& op, Index count,
                                                    EigenAccuracy accuracy) {
  const bool full = accuracy == EigenAccuracy::full;
  const tuned::Tolerance tolerance = full ? tuned::full_tolerance : tuned::seeding_tolerance;
  const Index size = op.rows();
  Vector<double> values(2 * count);  // Of B, ascending, one per vector found.
  const auto keep = [&](const CheckedPairs& checked) {
    for (Index pair = 0; pair < checked.count; ++pair) {
      Vector<double> vector(size);
      std::copy_n(&checked.pairs.vectors(0, pair), size, vector.data());
      op.deflate(vector);
      vector /= vector.norm();
      Index place = op.found.cols();
      op.found = with_columns(op.found, place + 1);
      for (; place > 0 && values[place - 1] > checked.pairs.values[pair]; --place) {
        values[place] = values[place - 1];
        std::copy_n(&op.found(0, place - 1), size, &op.found(0, place));
      }
      values[place] = checked.pairs.values[pair];
      std::copy_n(vector.data(), size, &op.found(0, place));
    }
  };

  while (op.found.cols() < count) keep(lanczos(op, count - op.found.cols(), tolerance));
  // One Krylov space holds one copy of a repeated eigenvalue. A fresh start shows any other.
  for (Index round = 0; full && round < count; ++round) {
    const auto next_over_last = [&](tuned::Tolerance search) {
      return op.inverted(lanczos(op, 1, search).pairs.values[0]) / op.inverted(values[count - 1]);
    };
    if (next_over_last(tuned::rough_search_tolerance) < tuned::missed_copy_margin) break;
    if (next_over_last(tuned::close_search_tolerance) <= 1 + 1e-6) break;
    keep(lanczos(op, 1, tolerance));
  }
  return {scaled(with_size(values, count), op.unit), with_columns(op.found, count)};
}

}  // namespace llec::detail
