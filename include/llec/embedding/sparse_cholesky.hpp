#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <utility>

#include <Eigen/SparseCore>

#include <llec/core/buffer.hpp>
#include <llec/core/errors.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/factor_pattern.hpp>

namespace llec::detail {

[[noreturn]] LLEC_DETAIL_COLD inline void throw_not_semidefinite() {
  throw std::runtime_error(message("the matrix is not positive semidefinite"));
}

/// A + shift I = L L', left-looking by supernodes. Eigen's own sparse Cholesky works an entry at a
/// time; this one spends its time in dense products.
LLEC_DETAIL_LAZY class SparseCholesky {
 public:
  /// Raises the shift if rounding errors make a pivot negative.
  SparseCholesky(const SparseColumns& matrix, FactorPattern pattern, double shift,
                 const Execution& execution)
      : pattern_(std::move(pattern)), values_(pattern_.entries), shift_(shift) {
    prefer_large_pages(values_.data(), values_.size());
    for (int attempt = 0; !factorize(matrix, execution); ++attempt) {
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
  using Quad = Eigen::Array<double, 4, 1>;

  static Eigen::Map<const Quad> quad(const double* values) {
    return Eigen::Map<const Quad>(values);
  }

  /// Of the first `length` values, rounded up to a multiple of 4.
  static EIGEN_ALWAYS_INLINE double dot(const double* a, const double* b, Index length) {
    Quad sum = quad(a) * quad(b);
    for (Index k = 4; k < length; k += 4) sum += quad(a + k) * quad(b + k);
    return sum.sum();
  }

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
      x[rows[i]] -= dot(row, own, stride);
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

  bool factorize(const SparseColumns& matrix, const Execution& execution) {
    const Supernode* nodes = pattern_.supernodes.data();
    const auto count = static_cast<int>(pattern_.supernodes.size());
    Eigen::VectorXi node_of(matrix.cols());
    for (int s = 0; s < count; ++s) std::fill_n(&node_of[nodes[s].first], nodes[s].width, s);
    // Each finished node waits in the list of the next node that it has to update.
    Eigen::VectorXi first_waiting = filled(count, -1);
    Eigen::VectorXi next_waiting(count);
    Eigen::VectorXi next_row(count);
    const auto enlist = [&](int s, int row) {
      next_row[s] = row;
      if (row == nodes[s].height) return;
      next_waiting[s] = std::exchange(first_waiting[node_of[rows_of(nodes[s])[row]]], s);
    };
    offset_of_.resize(matrix.cols());
    for (int s = 0; s < count; ++s) {
      if (s % 256 == 0 || nodes[s].height > 256) {
        const auto done = static_cast<double>(nodes[s].values_at);
        report(execution, Stage::eigensolve, 0.5 * done / static_cast<double>(pattern_.entries));
      }
      load(matrix, nodes[s]);
      for (int earlier = first_waiting[s]; earlier >= 0;) {
        const int following = next_waiting[earlier];
        enlist(earlier, subtract(nodes[earlier], next_row[earlier], nodes[s]));
        earlier = following;
      }
      if (!eliminate(nodes[s])) return false;
      enlist(s, nodes[s].width);
    }
    return true;
  }

  void load(const SparseColumns& matrix, const Supernode& node) {
    const int* rows = rows_of(node);
    for (int i = 0; i < node.height; ++i) offset_of_[rows[i]] = i * node.stride();
    double* panel = values_.data() + node.values_at;
    std::fill_n(panel, node.stride() * node.height, 0);
    for (int j = 0; j < node.width; ++j) {
      const int column = node.first + j;
      SparseColumns::InnerIterator entry(matrix, pattern_.original[column]);
      for (; entry; ++entry) {
        const int row = pattern_.place[entry.row()];
        if (row >= column) panel[offset_of_[row] + j] = entry.value();
      }
      panel[offset_of_[column] + j] += shift_;
    }
  }

  /// Subtracts from `target` the products of `source`'s rows from `begin` on with those of them
  /// that are `target`'s columns. Returns the row after these.
  int subtract(const Supernode& source, int begin, const Supernode& target) {
    const int* rows = rows_of(source);
    int end = begin;
    while (end < source.height && rows[end] < target.first + target.width) ++end;
    const Index stride = source.stride();
    const double* values = values_.data() + source.values_at;
    const auto scatter = [&](int from, int to, const auto& product) {
      for (int i = from; i < to; ++i) {
        double* row = values_.data() + target.values_at + offset_of_[rows[i]];
        const int last = std::min(end, i + 1);
        for (int j = begin; j < last; ++j) row[rows[j] - target.first] -= product(i, j);
      }
    };
    if (stride == 4) {
      scatter(begin, source.height,
              [&](int i, int j) { return dot(values + 4 * i, values + 4 * j, 4); });
    } else if (stride * (end - begin) < 128) {
      scatter(begin, source.height,
              [&](int i, int j) { return dot(values + stride * i, values + stride * j, stride); });
    } else {
      // Plain matrices, so that this is the product that Spectra compiles anyway.
      constexpr int block = 192;
      left_.resize(end - begin, stride);
      for (int j = begin; j < end; ++j) {
        for (Index k = 0; k < stride; ++k) left_(j - begin, k) = values[stride * j + k];
      }
      for (int from = begin; from < source.height; from += block) {
        const int size = std::min(block, source.height - from);
        right_.resize(stride, size);
        std::copy_n(values + stride * from, right_.size(), right_.data());
        products_.noalias() = left_ * right_;
        scatter(from, from + size, [&](int i, int j) { return products_(j - begin, i - from); });
      }
    }
    return end;
  }

  /// Dense Cholesky of a node's columns. The diagonal is left inverted.
  bool eliminate(const Supernode& node) {
    const Index stride = node.stride();
    double* panel = values_.data() + node.values_at;
    for (int j = 0; j < node.width; ++j) {
      double* pivot_row = panel + j * stride;
      // With its diagonal at zero, the row ends in zeros and whole groups of 4 can be multiplied.
      const double diagonal = std::exchange(pivot_row[j], 0);
      const double pivot = diagonal - dot(pivot_row, pivot_row, j);
      if (!(pivot > 0)) return false;
      const double inverse = 1 / std::sqrt(pivot);
      for (int i = j + 1; i < node.height; ++i) {
        double* row = panel + i * stride;
        row[j] = (row[j] - dot(row, pivot_row, j)) * inverse;
      }
      pivot_row[j] = inverse;
    }
    return true;
  }

  FactorPattern pattern_;
  Vector<double> values_;
  double shift_;
  Vector<Index> offset_of_;  // Of each row, in the node that is being computed.
  Matrix<double> left_;
  Matrix<double> right_;
  Matrix<double> products_;
};

}  // namespace llec::detail
