#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <llec/core/buffer.hpp>
#include <llec/core/column_math.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/simd/row_products.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/solvers/factor_pattern.hpp>
#include <llec/embedding/tuning.hpp>

#define LLEC_DETAIL_KERNELS <llec/embedding/solvers/supernode_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

using Quad = Eigen::Array<double, 4, 1>;

inline Eigen::Map<const Quad> quad(const double* values) {
  return Eigen::Map<const Quad>(values);
}

/// Of the first `length` values, rounded up to a multiple of 4.
EIGEN_ALWAYS_INLINE double padded_dot(const double* a, const double* b, Index length) {
  Quad sum = quad(a) * quad(b);
  for (Index k = 4; k < length; k += 4) sum += quad(a + k) * quad(b + k);
  return sum.sum();
}

/// Computes the values of a Cholesky factor, left-looking by supernodes. The rows of a tall node
/// are shared among the threads; each gets its updates in the same order, whatever their number.
LLEC_DETAIL_LAZY class Factorization {
 public:
  /// `values` has room for the pattern's entries.
  Factorization(const FactorPattern& pattern, double* values, const Execution& execution,
                InstructionSet set = best_instruction_set())
      : pattern_(pattern),
        values_(values),
        execution_(execution),
        set_(set),
        place_in_node_(pattern.place.size()) {}

  /// Of `matrix` + `shift` I, with the diagonal inverted. False if a pivot is not positive.
  bool run(const SparseColumns& matrix, double shift) {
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
    for (int s = 0; s < count; ++s) {
      const Supernode& node = nodes[s];
      if (s % 256 == 0 || node.height > 256) {
        const auto done = static_cast<double>(node.values_at);
        report(execution_, Stage::eigensolve, 0.5 * done / static_cast<double>(pattern_.entries));
      }
      load(matrix, shift, node);
      updates_.resize(0);
      factors_size_ = 0;
      for (int earlier = first_waiting[s]; earlier >= 0;) {
        const int following = next_waiting[earlier];
        enlist(earlier, note_update(nodes[earlier], next_row[earlier], node));
        earlier = following;
      }
      pack_factors(node);
      for_rows(0, node, &Factorization::update_rows);
      if (!eliminate(node)) return false;
      enlist(s, node.width);
    }
    return true;
  }

 private:
  static constexpr Index columns = RowProducts::columns;
  static_assert(Supernode::most_columns <= columns);
  static constexpr Index task_rows = tuned::factor_rows_per_task;

  /// Takes from the node the products of `source`'s rows from `begin` on with its rows up to `end`,
  /// which are the node's columns.
  struct Update {
    const Supernode* source;
    int begin;
    int end;
    Index factors_at;  ///< Where those rows are laid out as the node's columns; -1 if they are few.
  };

  [[nodiscard]] const int* rows_of(const Supernode& node) const {
    return pattern_.rows.data() + node.rows_at;
  }

  [[nodiscard]] double* row_of(const Supernode& node, Index row) const {
    return values_ + node.values_at + row * node.stride();
  }

  /// Calls `work(node, begin, end)` for runs of the rows from `first` on.
  void for_rows(Index first, const Supernode& node,
                void (Factorization::*work)(const Supernode&, Index, Index) const) const {
    if (node.height - first <= task_rows) return (this->*work)(node, first, node.height);
    parallel_ranges(node.height - first, task_rows, execution_,
                    [&](Index begin, Index end, int /*worker*/) {
                      (this->*work)(node, first + begin, first + end);
                    });
  }

  void load(const SparseColumns& matrix, double shift, const Supernode& node) {
    const int* rows = rows_of(node);
    for (int i = 0; i < node.height; ++i) place_in_node_[rows[i]] = i;
    std::fill_n(row_of(node, 0), node.stride() * node.height, 0);
    for (int j = 0; j < node.width; ++j) {
      const int column = node.first + j;
      SparseColumns::InnerIterator entry(matrix, pattern_.original[column]);
      for (; entry; ++entry) {
        const int row = pattern_.place[entry.row()];
        if (row >= column) row_of(node, place_in_node_[row])[j] = entry.value();
      }
      row_of(node, j)[j] += shift;
    }
  }

  /// Returns the update's `end`.
  int note_update(const Supernode& source, int begin, const Supernode& node) {
    const int* rows = rows_of(source);
    int end = begin;
    while (end < source.height && rows[end] < node.first + node.width) ++end;
    const bool is_dense = end - begin >= tuned::least_dense_columns;
    updates_.push_back({&source, begin, end, is_dense ? factors_size_ : -1});
    if (is_dense) factors_size_ += source.stride() * columns;
    return end;
  }

  void pack_factors(const Supernode& node) {
    if (factors_size_ == 0) return;
    factors_.resize(0);
    factors_.resize(factors_size_);
    for (const auto& [source, begin, end, factors_at] : updates_) {
      for (int j = begin; j < end && factors_at >= 0; ++j) {
        const double* row = row_of(*source, j);
        double* column = &factors_[factors_at + rows_of(*source)[j] - node.first];
        for (Index k = 0; k < source->width; ++k) column[k * columns] = row[k];
      }
    }
  }

  void update_rows(const Supernode& node, Index first, Index last) const {
    Buffer<double> sums(factors_size_ > 0 ? (last - first) * columns : 0);
    std::array<int, task_rows> places;
    for (const Update& update : updates_) {
      const Supernode& source = *update.source;
      const int* rows = rows_of(source);
      const auto first_from = [&](Index row) {
        if (row == 0) return update.begin;
        if (row == node.height) return source.height;
        return static_cast<int>(
            std::lower_bound(rows + update.begin, rows + source.height, rows_of(node)[row]) - rows);
      };
      const int from = first_from(first);
      const int to = first_from(last);
      if (update.factors_at < 0) {
        source.stride() == 4 ? subtract<4>(update, from, to, node)
                             : subtract<0>(update, from, to, node);
        continue;
      }
      std::transform(rows + from, rows + to, places.begin(),
                     [&](int row) { return place_in_node_[row] - static_cast<int>(first); });
      const RowProducts products{row_of(source, from),         to - from,     source.stride(),
                                 &factors_[update.factors_at], places.data(), sums.data()};
      dispatch(set_, [&](auto target) {
        add_products(target, products, rows[update.begin] - node.first,
                     rows[update.end - 1] - node.first + 1);
      });
    }
    for (Index i = first; i < last && factors_size_ > 0; ++i) {
      add_multiple(row_of(node, i), -1.0, &sums[(i - first) * columns],
                   std::min<Index>(i + 1, node.width));
    }
  }

  /// An update's rows [from, to), entry by entry. `Stride` is the source's, or 0 for any.
  template <int Stride>
  void subtract(const Update& update, int from, int to, const Supernode& node) const {
    const Index stride = Stride > 0 ? Stride : update.source->stride();
    const int* rows = rows_of(*update.source);
    const double* values = row_of(*update.source, 0);
    for (int i = from; i < to; ++i) {
      double* row = row_of(node, place_in_node_[rows[i]]);
      const int last = std::min(update.end, i + 1);
      for (int j = update.begin; j < last; ++j) {
        row[rows[j] - node.first] -= padded_dot(values + stride * i, values + stride * j, stride);
      }
    }
  }

  /// Dense Cholesky of a node's columns.
  [[nodiscard]] bool eliminate(const Supernode& node) const {
    const int plain_rows = node.width < tuned::least_dense_columns ? node.height : node.width;
    for (int j = 0; j < node.width; ++j) {
      double* pivot_row = row_of(node, j);
      // With its diagonal at zero, the row ends in zeros and whole groups of 4 can be multiplied.
      const double diagonal = std::exchange(pivot_row[j], 0);
      const double pivot = diagonal - padded_dot(pivot_row, pivot_row, j);
      if (!(pivot > 0)) return false;
      const double inverse = 1 / std::sqrt(pivot);
      for (int i = j + 1; i < plain_rows; ++i) {
        double* row = row_of(node, i);
        row[j] = (row[j] - padded_dot(row, pivot_row, j)) * inverse;
      }
      pivot_row[j] = inverse;
    }
    if (plain_rows < node.height) for_rows(plain_rows, node, &Factorization::divide);
    return true;
  }

  void divide(const Supernode& node, Index begin, Index end) const {
    dispatch(set_, [&](auto target) { divide_rows(target, node, row_of(node, 0), begin, end); });
  }

  const FactorPattern& pattern_;
  double* values_;
  const Execution& execution_;
  InstructionSet set_;
  Eigen::VectorXi place_in_node_;  // Of each row, in the node that is being computed.
  Buffer<Update> updates_;         // Of that node.
  Buffer<double> factors_;
  Index factors_size_ = 0;
};

}  // namespace llec::detail
