#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <Eigen/OrderingMethods>
#include <Eigen/SparseCore>

#include <llec/core/dense.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/eigenpairs.hpp>

namespace llec::detail {

/// Consecutive columns of a Cholesky factor that share their rows and are stored densely.
struct Supernode {
  static constexpr int most_columns = 64;

  int first = 0;  ///< Column.
  int width = 0;
  int height = 0;       ///< The first `width` rows are the columns themselves.
  Index rows_at = 0;    ///< In `FactorPattern::rows`.
  Index values_at = 0;  ///< Row by row, `stride()` apart.

  /// Rows are padded with zeros, so that loops over them have no remainder.
  [[nodiscard]] Index stride() const { return (width + 3) / 4 * 4; }
};

/// Where a Cholesky factor has entries, in the order of elimination.
struct FactorPattern {
  Eigen::VectorXi original;  ///< The matrix's index of each column.
  Eigen::VectorXi place;     ///< The inverse of `original`.
  std::vector<Supernode> supernodes;
  std::vector<int> rows;
  Index entries = 0;
  double multiplications = 0;  ///< To compute the factor.
};

/// Eigen's approximate minimum degree. It copies its input twice, so that gets one byte per value.
LLEC_DETAIL_LAZY Eigen::VectorXi minimum_degree_order(const SparseColumns& matrix) {
  Eigen::SparseMatrix<signed char> lower(matrix.rows(), matrix.cols());
  lower.resizeNonZeros(matrix.nonZeros() + matrix.cols() + 1);
  int* rows = lower.innerIndexPtr();
  int used = 0;
  for (int column = 0; column < matrix.cols(); ++column) {
    rows[used++] = column;
    for (SparseColumns::InnerIterator entry(matrix, column); entry; ++entry) {
      rows[used] = entry.index();
      used += entry.index() > column;
    }
    lower.outerIndexPtr()[column + 1] = used;
  }
  lower.resizeNonZeros(used);
  std::fill_n(lower.valuePtr(), used, 1);
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> order;
  Eigen::AMDOrdering<int>()(lower.selfadjointView<Eigen::Lower>(), order);
  return order.indices();
}

/// A column has the rows of the matrix's column and of the supernodes whose first row below
/// themselves it is. It joins the supernode before it if that stores few zeros.
LLEC_DETAIL_LAZY class PatternBuilder {
 public:
  /// `matrix` has both triangles.
  static FactorPattern analyze(const SparseColumns& matrix) {
    PatternBuilder builder(matrix);
    for (int column = 0; column < matrix.cols(); ++column) builder.add(column);
    builder.close();
    return std::move(builder.pattern_);
  }

 private:
  explicit PatternBuilder(const SparseColumns& matrix)
      : matrix_(matrix),
        first_child_(filled(matrix.cols(), -1)),
        next_child_(matrix.cols()),
        seen_in_(first_child_),
        held_by_(first_child_),
        column_rows_(matrix.cols() + 1) {
    pattern_.original = minimum_degree_order(matrix);
    pattern_.place.resize(matrix.cols());
    for (int i = 0; i < matrix.cols(); ++i) pattern_.place[pattern_.original[i]] = i;
  }

  void add(int column) {
    const int count = gather(column);
    int fresh = 0;
    for (int i = 0; i < count; ++i) fresh += held_by_[column_rows_[i]] != open_.first;
    const bool is_parent = held_by_[column] == open_.first;
    const Index zeros = zeros_ + Index{fresh} * open_.width;
    const bool joins = is_parent && open_.width < Supernode::most_columns &&
                       (open_.width % 4 != 0 || 8 * zeros <= Index{open_.height} * open_.width) &&
                       fresh <= open_.height;
    if (joins) {
      zeros_ = zeros;
      ++open_.width;
      hold(count);
      return;
    }
    close();
    open_ = {column, 1, 0, static_cast<Index>(pattern_.rows.size()), pattern_.entries};
    zeros_ = 0;
    hold(is_parent ? gather_from(pattern_.supernodes.back(), column, count) : count);
  }

  /// Lists the column's rows, but for those it gets from the open supernode.
  int gather(int column) {
    column_rows_[0] = seen_in_[column] = column;
    int count = 1;
    SparseColumns::InnerIterator entry(matrix_, pattern_.original[column]);
    for (; entry; ++entry) count = note(pattern_.place[entry.row()], column, count);
    for (int child = first_child_[column]; child >= 0; child = next_child_[child]) {
      count = gather_from(pattern_.supernodes[static_cast<std::size_t>(child)], column, count);
    }
    return count;
  }

  int gather_from(const Supernode& child, int column, int count) {
    const int* rows = pattern_.rows.data() + child.rows_at;
    for (int i = child.width; i < child.height; ++i) count = note(rows[i], column, count);
    return count;
  }

  int note(int row, int column, int count) {
    column_rows_[count] = row;
    count += (row > column) & (seen_in_[row] != column);
    seen_in_[row] = column;
    return count;
  }

  void hold(int count) {
    for (int i = 0; i < count; ++i) {
      const int row = column_rows_[i];
      if (held_by_[row] == open_.first) continue;
      held_by_[row] = open_.first;
      pattern_.rows.push_back(row);
      ++open_.height;
    }
  }

  void close() {
    if (open_.width == 0) return;
    int* rows = pattern_.rows.data() + open_.rows_at;
    std::sort(rows, rows + open_.height);
    if (open_.height > open_.width) {
      const auto index = static_cast<int>(pattern_.supernodes.size());
      next_child_[index] = std::exchange(first_child_[rows[open_.width]], index);
    }
    pattern_.entries += open_.stride() * open_.height;
    pattern_.multiplications += 0.5 * open_.width * open_.height * open_.height;
    pattern_.supernodes.push_back(open_);
  }

  const SparseColumns& matrix_;
  FactorPattern pattern_;
  Supernode open_{-2};  // No row is held by it.
  Index zeros_ = 0;
  Eigen::VectorXi first_child_;
  Eigen::VectorXi next_child_;
  Eigen::VectorXi seen_in_;
  Eigen::VectorXi held_by_;  // The first column of the last supernode with this row.
  Eigen::VectorXi column_rows_;
};

}  // namespace llec::detail
