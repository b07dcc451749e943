#pragma once

#include <algorithm>
#include <array>
#include <stdexcept>
#include <utility>

#include <Eigen/SparseCore>

#include <llec/core/buffer.hpp>
#include <llec/core/errors.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/solvers/factor_pattern.hpp>
#include <llec/embedding/solvers/factorization.hpp>

namespace llec::detail {

[[noreturn]] LLEC_DETAIL_COLD inline void throw_not_semidefinite() {
  throw std::runtime_error(message("the matrix is not positive semidefinite"));
}

/// A + shift I = L L', by supernodes. Eigen's own sparse Cholesky works an entry at a
/// time; this one spends its time in dense products.
LLEC_DETAIL_LAZY class SparseCholesky {
 public:
  /// Raises the shift if rounding errors make a pivot negative.
  SparseCholesky(const SparseColumns& matrix, FactorPattern pattern, double shift,
                 const Execution& execution)
      : pattern_(std::move(pattern)), shift_(shift) {
    values_.resize_for_overwrite(pattern_.entries);
    Factorization<> factorization(pattern_, values_.data(), execution);
    for (int attempt = 0; !factorization.run(matrix, shift_); ++attempt) {
      if (attempt == 4) throw_not_semidefinite();
      shift_ *= 100;
    }
  }

  [[nodiscard]] double shift() const { return shift_; }

  /// x <- (A + shift I)^-1 x.
  void solve(double* x) const {
    const Index size = pattern_.original.size();
    Vector<double> permuted(size);
    for (Index i = 0; i < size; ++i) permuted[i] = x[pattern_.original[i]];
    for (const Supernode& node : pattern_.supernodes) {
      node.width <= 4 ? forward<4>(node, permuted.data()) : forward<0>(node, permuted.data());
    }
    for (auto node = pattern_.supernodes.rbegin(); node != pattern_.supernodes.rend(); ++node) {
      node->width <= 4 ? backward<4>(*node, permuted.data()) : backward<0>(*node, permuted.data());
    }
    for (Index i = 0; i < size; ++i) x[pattern_.original[i]] = permuted[i];
  }

 private:
  [[nodiscard]] const int* rows_of(const Supernode& node) const {
    return pattern_.rows.data() + node.rows_at;
  }

  /// `Stride` is the node's, or 0 for any. Likewise below.
  template <int Stride>
  void forward(const Supernode& node, double* x) const {
    const Index stride = Stride > 0 ? Stride : node.stride();
    const double* row = values_.data() + node.values_at;
    std::array<double, (Stride > 0 ? Stride : Supernode::most_columns)> storage;
    double* own = storage.data();
    Eigen::Map<Quad>(own + stride - 4).setZero();
    for (int i = 0; i < node.width; ++i, row += stride) {
      double rest = x[node.first + i];
      for (int k = 0; k < i; ++k) rest -= row[k] * own[k];
      x[node.first + i] = own[i] = rest * row[i];
    }
    const int* rows = rows_of(node);
    for (int i = node.width; i < node.height; ++i, row += stride) {
      x[rows[i]] -= padded_dot(row, own, stride);
    }
  }

  template <int Stride>
  void backward(const Supernode& node, double* x) const {
    const Index stride = Stride > 0 ? Stride : node.stride();
    const double* panel = values_.data() + node.values_at;
    std::array<double, (Stride > 0 ? Stride : Supernode::most_columns)> storage;
    double* sums = storage.data();
    std::fill_n(sums, stride, 0);
    const int* rows = rows_of(node);
    int next = node.width;
    for (; next + 2 <= node.height; next += 2) {
      const double* row = panel + next * stride;
      const double known = x[rows[next]];
      const double also_known = x[rows[next + 1]];
      for (Index k = 0; k < stride; k += 4) {
        Eigen::Map<Quad>(sums + k) += known * quad(row + k) + also_known * quad(row + stride + k);
      }
    }
    if (next < node.height) {
      for (Index k = 0; k < stride; k += 4) {
        Eigen::Map<Quad>(sums + k) += x[rows[next]] * quad(panel + next * stride + k);
      }
    }
    for (int i = node.width - 1; i >= 0; --i) {
      const double* row = panel + i * stride;
      const double known = x[node.first + i] = (x[node.first + i] - sums[i]) * row[i];
      for (int k = 0; k < i; ++k) sums[k] += known * row[k];
    }
  }

  FactorPattern pattern_;
  Buffer<double> values_;
  double shift_;
};

}  // namespace llec::detail
