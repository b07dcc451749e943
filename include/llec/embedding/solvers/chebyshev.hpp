#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <llec/core/parallel.hpp>
#include <llec/core/principal_axes.hpp>
#include <llec/core/random.hpp>
#include <llec/core/simd/sparse_panel.hpp>
#include <llec/core/symmetric_eigen.hpp>
#include <llec/embedding/cost_matrix.hpp>
#include <llec/embedding/eigenpairs.hpp>
#include <llec/embedding/solvers/lobpcg.hpp>
#include <llec/embedding/tuning.hpp>

namespace llec::detail {

/// The smallest eigenpairs of R'R after the constant vector's, without a factor: subspace iteration
/// with Chebyshev polynomials that are small on all the spectrum above the block. The work goes as
/// the root of the largest eigenvalue over the block's last, and needs no more memory than R.
LLEC_DETAIL_LAZY class ChebyshevIteration {
 public:
  ChebyshevIteration(const SparseRows& root, Index count, const Execution& execution)
      : root_(root),
        transposed_(by_columns(root, root.rows())),
        size_(root.cols()),
        count_(count),
        block_(block_for(count)),
        execution_(execution),
        top_(spectral_bound()),
        basis_(size_, block_) {
    Random random(0);
    for (Index i = 0; i < basis_.size(); ++i) basis_.data()[i] = random.uniform() - 0.5;
  }

  /// The multiplications of one degree of the polynomial.
  static double step_cost(const SparseRows& root, Index count) {
    return static_cast<double>(2 * root.nonZeros() * block_for(count));
  }

  /// Empty as soon as it shows that `most_steps` will not do. Another call goes on from there.
  std::optional<Eigenpairs> solve(double most_steps) {
    for (double steps = 0;;) {
      const Vector<double> values = rayleigh_ritz();
      // The margin keeps a wanted eigenvalue that is repeated beyond the block out of the damping.
      const double cutoff =
          std::min(std::max(values[block_ - 1], 1.5 * values[count_ - 1]), 0.9 * top_);
      if (!(cutoff > 0)) return std::nullopt;
      const double excess = largest_residual(values) / (tuned::chebyshev_tolerance * cutoff);
      if (excess <= 1) return Eigenpairs{with_size(values, count_), with_columns(basis_, count_)};
      // Each step multiplies what is far below the cutoff by e^rate, relative to what is above.
      const double rate = 2 * std::sqrt(cutoff / top_);
      const double needed = std::log(excess) / rate;
      if (steps + needed > most_steps) return std::nullopt;
      const double degree = std::ceil(std::min(tuned::chebyshev_growth / rate, needed + 1 / rate));
      for (Index first = 0; first < block_; first += panel_width) {
        filter(first, cutoff, static_cast<Index>(degree));
      }
      steps += degree;
    }
  }

 private:
  static Index block_for(Index count) {
    return ceil_div(count + tuned::chebyshev_spare_vectors, panel_width) * panel_width;
  }

  /// Collatz and Wielandt: no eigenvalue of B = |R|'|R|, and so none of R'R, exceeds the largest
  /// (B x)_i / x_i for a positive x. A few powers of B bring x near the best.
  [[nodiscard]] double spectral_bound() const {
    SparseRows magnitudes = root_;
    std::for_each_n(magnitudes.valuePtr(), magnitudes.nonZeros(),
                    [](double& value) { value = std::abs(value); });
    Vector<double> x = filled(size_, 1.0);
    Vector<double> image(root_.rows());
    Vector<double> next(size_);
    double bound = 1;
    for (int round = 0; round < tuned::spectral_bound_rounds; ++round) {
      multiply(magnitudes, x.data(), image.data());
      multiply_transposed(magnitudes, image.data(), next.data());
      bound = 1;
      for (Index i = 0; i < size_; ++i) bound = std::max(bound, next[i] / x[i]);
      for (Index i = 0; i < size_; ++i) x[i] = next[i] / bound + 1e-100;
    }
    return bound;
  }

  /// Turns the basis into the best estimates that it spans, and returns their values.
  Vector<double> rayleigh_ritz() {
    Matrix<double> images(root_.rows(), block_);
    for (Index j = 0; j < block_; ++j) {
      remove_mean(basis_, j);
      if (!orthonormalize_column(basis_, j)) throw_not_converged(size_);
      multiply(root_, &basis_(0, j), &images(0, j));
    }
    DenseEigenpairs ritz = symmetric_eigenpairs(inner_products(images, images, block_));
    Matrix<double> turned = zeros<double>(size_, block_);
    for (Index j = 0; j < block_; ++j) {
      for (Index k = 0; k < block_; ++k) {
        add_multiple(&turned(0, j), ritz.vectors(k, j), &basis_(0, k), size_);
      }
    }
    basis_.swap(turned);
    return std::move(ritz.values);
  }

  [[nodiscard]] double largest_residual(const Vector<double>& values) const {
    Vector<double> image(root_.rows());
    Vector<double> residual(size_);
    double largest2 = 0;
    for (Index j = 0; j < count_; ++j) {
      multiply(root_, &basis_(0, j), image.data());
      multiply_transposed(root_, image.data(), residual.data());
      add_multiple(residual.data(), -values[j], &basis_(0, j), size_);
      largest2 = std::max(largest2, column_dot(residual.data(), residual.data(), size_));
    }
    return std::sqrt(largest2);
  }

  /// Multiplies a panel of the basis by T_degree(t), where t maps [cutoff, top] to [1, -1].
  void filter(Index first, double cutoff, Index degree) {
    Buffer<double> current(size_ * panel_width);
    Buffer<double> previous(current.size());
    Buffer<double> image(root_.rows() * panel_width);
    for (Index i = 0; i < current.size(); ++i) {
      current[i] = basis_(i / panel_width, first + i % panel_width);
    }
    const double slope = -2 / (top_ - cutoff);
    const double offset = (top_ + cutoff) / (top_ - cutoff);
    for (Index step = 0; step < degree; ++step) {
      if (steps_++ % 16 == 0) {
        report(execution_, Stage::eigensolve, steps_, steps_ + tuned::usual_chebyshev_steps);
      }
      // T_1 = t T_0, and T_(n+1) = 2 t T_n - T_(n-1).
      const double factor = step == 0 ? 1 : 2;
      apply(root_, {current.data(), image.data()});
      apply(transposed_,
            {image.data(), previous.data(), current.data(), factor * slope, factor * offset});
      current.swap(previous);
    }
    for (Index i = 0; i < current.size(); ++i) {
      basis_(i / panel_width, first + i % panel_width) = current[i];
    }
  }

  template <class Sparse>
  void apply(const Sparse& matrix, const PanelProduct& product) const {
    const SparseLines lines{matrix.outerIndexPtr(), matrix.innerIndexPtr(), matrix.valuePtr()};
    parallel_ranges(
        matrix.outerSize(), tuned::sparse_rows_per_task, execution_,
        [&](Index begin, Index end, int /*worker*/) {
          dispatch(set_, [&](auto target) { multiply_panel(target, lines, product, begin, end); });
        });
  }

  const SparseRows& root_;
  SparseColumns transposed_;
  Index size_;
  Index count_;
  Index block_;
  const Execution& execution_;
  double top_;  // At least the largest eigenvalue.
  Matrix<double> basis_;
  InstructionSet set_ = best_instruction_set();
  Index steps_ = 0;
};

}  // namespace llec::detail
