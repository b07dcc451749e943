#pragma once

#include <algorithm>
#include <optional>

#include <llec/core/column_math.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/principal_axes.hpp>
#include <llec/core/random.hpp>
#include <llec/core/symmetric_eigen.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/eigenpairs.hpp>
#include <llec/embedding/sparse_cholesky.hpp>
#include <llec/embedding/tuning.hpp>

namespace llec::detail {

/// y <- R x.
LLEC_DETAIL_LAZY void multiply(const SparseRows& root, const double* x, double* y) {
  for (Index i = 0; i < root.rows(); ++i) {
    double sum = 0;
    for (SparseRows::InnerIterator entry(root, i); entry; ++entry) {
      sum += entry.value() * x[entry.col()];
    }
    y[i] = sum;
  }
}

/// x <- R'y.
LLEC_DETAIL_LAZY void multiply_transposed(const SparseRows& root, const double* y, double* x) {
  std::fill_n(x, root.cols(), 0.0);
  for (Index i = 0; i < root.rows(); ++i) {
    for (SparseRows::InnerIterator entry(root, i); entry; ++entry) {
      x[entry.col()] += entry.value() * y[i];
    }
  }
}

/// The smallest eigenpairs of R'R after the constant vector's, given only the factor of a matrix
/// like it: Knyazev's locally optimal block preconditioned conjugate gradients. Products go
/// through R, whose rounding errors are far below eigenvalues that those of R'R would blur.
/// Empty if it does not converge.
LLEC_DETAIL_LAZY std::optional<Eigenpairs> lobpcg(const SparseRows& root,
                                                  const SparseCholesky<>& preconditioner,
                                                  Index count, const Execution& execution) {
  const Index size = root.cols();
  const Index block = count + tuned::lobpcg_spare_vectors;
  const Index width = 3 * block;

  // The columns are the estimates, their preconditioned residuals and the last steps.
  Matrix<double> basis = zeros<double>(size, width);
  Matrix<double> next(size, width);
  Matrix<double> images(root.rows(), width);
  Vector<double> errors(block);
  Random random(0);
  for (Index j = 0; j < block; ++j) {
    for (Index i = 0; i < size; ++i) basis(i, j) = random.uniform() - 0.5;
    preconditioner.solve(&basis(0, j));
  }
  for (int round = 0; round < tuned::lobpcg_most_rounds; ++round) {
    report(execution, Stage::eigensolve, 1 - 50.0 / (100 + round));
    for (Index j = 0; j < width; ++j) {
      Eigen::Map<Vector<double>> column(&basis(0, j), size);
      column.array() -= column.mean();
      orthonormalize_column(basis, j);
    }
    run_tasks(width, execution,
              [&](Index j, int /*worker*/) { multiply(root, &basis(0, j), &images(0, j)); });
    Matrix<double> projected = inner_products(images, images, width);
    const double largest = static_cast<double>(width) * largest_magnitude<double>(projected);
    for (Index j = 0; j < width; ++j) {
      if (projected(j, j) == 0) projected(j, j) = 2 * largest;  // A zero column is no candidate.
    }
    const DenseEigenpairs ritz = symmetric_eigenpairs(std::move(projected));

    run_tasks(block, execution, [&](Index j, int /*worker*/) {
      double* estimate = &next(0, j);
      double* correction = &next(0, block + j);
      double* step = &next(0, 2 * block + j);
      const auto mix = [&](double* sum, Index from, Index to) {
        for (Index k = from; k < to; ++k) add_multiple(sum, ritz.vectors(k, j), &basis(0, k), size);
      };
      std::fill_n(step, size, 0.0);
      mix(step, block, width);
      std::copy_n(step, size, estimate);
      mix(estimate, 0, block);

      Vector<double> residual(size);
      multiply(root, estimate, &images(0, j));
      multiply_transposed(root, &images(0, j), residual.data());
      add_multiple(residual.data(), -ritz.values[j], estimate, size);
      std::copy_n(residual.data(), size, correction);
      preconditioner.solve(correction);
      errors[j] = column_dot(residual.data(), correction, size);
    });
    basis.swap(next);
    constexpr double tolerance2 = tuned::lobpcg_tolerance * tuned::lobpcg_tolerance;
    Index converged = 0;
    while (converged < count && errors[converged] <= tolerance2 * ritz.values[converged])
      ++converged;
    if (converged == count) {
      return Eigenpairs{with_size(ritz.values, count), with_columns(basis, count)};
    }
  }
  return std::nullopt;
}

}  // namespace llec::detail
