#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <utility>
#include <vector>

#include <Eigen/SparseCore>

#include <llec/core/column_math.hpp>
#include <llec/core/equal_columns.hpp>
#include <llec/core/errors.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/neighbor_graph.hpp>

namespace llec {
namespace detail {

/// The edges of the graph whose Laplacian is T.
using CouplingLinks = std::vector<std::pair<int, int>>;

inline CouplingLinks consecutive_links(Index size, Coupling coupling) {
  CouplingLinks links;
  links.reserve(static_cast<std::size_t>(size));
  for (int i = 1; i < size; ++i) links.emplace_back(i - 1, i);
  if (coupling == Coupling::cycle && size > 2) links.emplace_back(static_cast<int>(size - 1), 0);
  return links;
}

/// The steps of the cycle or path through the closed components' points that go from one component
/// to another. A null vector of M is constant on each closed component and fixed by those values,
/// so these links leave only the constant, and a connected set is not perturbed at all.
inline CouplingLinks joining_links(const ClosedComponents& closed, Coupling coupling) {
  CouplingLinks links;
  int first = -1;
  int previous = -1;
  for (int i = 0; i < closed.of.size(); ++i) {
    if (closed.of[i] < 0) continue;
    if (first < 0) first = previous = i;
    if (closed.of[i] != closed.of[previous]) links.emplace_back(previous, i);
    previous = i;
  }
  if (coupling == Coupling::cycle && closed.of[first] != closed.of[previous]) {
    links.emplace_back(previous, first);
  }
  return links;
}

/// R with R'R = M + strength * T: the rows of I - W, then one row per link.
template <class Real>
Eigen::SparseMatrix<Real, Eigen::RowMajor> residual_matrix(
    const Eigen::SparseMatrix<Real, Eigen::RowMajor>& weights, const CouplingLinks& links,
    double strength) {
  using Rows = Eigen::SparseMatrix<Real, Eigen::RowMajor>;
  const auto link_count = strength > 0 ? static_cast<Index>(links.size()) : 0;
  const Index entries = weights.nonZeros() + weights.rows() + 2 * link_count;
  require_int_indices("the number of entries of I - W", entries);
  Rows residual(weights.rows() + link_count, weights.cols());
  residual.resizeNonZeros(entries);
  int* row_end = residual.outerIndexPtr();
  int used = 0;
  const auto append = [&](Index column, Real value) {
    residual.innerIndexPtr()[used] = static_cast<int>(column);
    residual.valuePtr()[used++] = value;
  };
  for (Index i = 0; i < weights.rows(); ++i) {
    typename Rows::InnerIterator entry(weights, i);
    for (; entry && entry.col() < i; ++entry) append(entry.col(), -entry.value());
    Real diagonal = 1;
    for (; entry && entry.col() == i; ++entry) diagonal -= entry.value();
    append(i, diagonal);
    for (; entry; ++entry) append(entry.col(), -entry.value());
    *++row_end = used;
  }
  const Real root = static_cast<Real>(std::sqrt(strength));
  for (Index link = 0; link < link_count; ++link) {
    const auto [from, to] = links[static_cast<std::size_t>(link)];
    append(std::min(from, to), root);
    append(std::max(from, to), -root);
    *++row_end = used;
  }
  residual.resizeNonZeros(used);
  return residual;
}

/// R'R, both triangles. The entries of a column are in no order, so it can only be iterated over.
template <class Real>
Eigen::SparseMatrix<Real> normal_matrix(const Eigen::SparseMatrix<Real, Eigen::RowMajor>& rows) {
  const Eigen::SparseMatrix<Real> columns = rows;
  const Index size = rows.cols();
  Eigen::SparseMatrix<Real> product(size, size);
  Index capacity = 3 * rows.nonZeros() + 1;
  product.resizeNonZeros(capacity);
  Vector<Real> sums = Vector<Real>::Zero(size);
  Eigen::VectorXi seen_in = Eigen::VectorXi::Constant(size, -1);
  Eigen::VectorXi touched(size + 1);
  Index used = 0;
  for (int j = 0; j < size; ++j) {
    int count = 0;
    for (int a = columns.outerIndexPtr()[j]; a < columns.outerIndexPtr()[j + 1]; ++a) {
      const int row = columns.innerIndexPtr()[a];
      const Real factor = columns.valuePtr()[a];
      const int end = rows.outerIndexPtr()[row + 1];
      for (int b = rows.outerIndexPtr()[row]; b < end; ++b) {
        const int i = touched[count] = rows.innerIndexPtr()[b];
        count += seen_in[i] != j;
        seen_in[i] = j;
        sums[i] += factor * rows.valuePtr()[b];
      }
    }
    if (used + count > capacity) {
      capacity = 2 * (used + count);
      require_int_indices("twice the number of entries of M", capacity);
      product.resizeNonZeros(capacity);
    }
    for (int t = 0; t < count; ++t, ++used) {
      product.innerIndexPtr()[used] = touched[t];
      product.valuePtr()[used] = std::exchange(sums[touched[t]], Real{0});
    }
    product.outerIndexPtr()[j + 1] = static_cast<int>(used);
  }
  product.resizeNonZeros(used);
  return product;
}

template <class Sparse>
void check_square_and_finite(const char* name, const Sparse& matrix) {
  if (matrix.rows() != matrix.cols() || matrix.rows() == 0) {
    throw std::invalid_argument(message(name, " is ", matrix.rows(), " x ", matrix.cols(),
                                        ", but must be square and not empty"));
  }
  for (Index outer = 0; outer < matrix.outerSize(); ++outer) {
    for (typename Sparse::InnerIterator entry(matrix, outer); entry; ++entry) {
      if (std::isfinite(entry.value())) continue;
      throw std::invalid_argument(message(name, "(", entry.row(), ", ", entry.col(), ") is ",
                                          std::isnan(entry.value()) ? "NaN" : "infinite",
                                          ", but must be finite"));
    }
  }
}

}  // namespace detail

/// M = (I - W)'(I - W).
template <class Derived>
Eigen::SparseMatrix<double> cost_matrix(const Eigen::SparseMatrixBase<Derived>& weights) {
  using Real = detail::DoubleFor<typename Derived::Scalar>;
  const Eigen::SparseMatrix<Real, Eigen::RowMajor>& rows = weights.template cast<Real>();
  detail::check_square_and_finite("weights", rows);
  // Transposing sorts the entries.
  return detail::normal_matrix(detail::residual_matrix(rows, {}, 0)).transpose();
}

/// T, the Laplacian of the cycle or path through `size` points in index order.
template <class Scalar = double>
Eigen::SparseMatrix<Scalar> coupling_laplacian(Index size, Coupling coupling = Coupling::cycle) {
  detail::require_at_least("size", size, 1);
  return detail::normal_matrix(
             detail::residual_matrix(Eigen::SparseMatrix<Scalar, Eigen::RowMajor>(0, size),
                                     detail::consecutive_links(size, coupling), 1))
      .transpose();
}

}  // namespace llec
