#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include <Eigen/SparseCore>

#include <llec/core/checks.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/equal_columns.hpp>
#include <llec/core/errors.hpp>
#include <llec/embedding/eigenpairs.hpp>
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

/// `height` rows for the caller to fill with exactly `entries` entries, then the root of
/// strength * T: a row per link, or none at strength 0.
LLEC_DETAIL_LAZY SparseRows root_with_links(Index height, Index width, Index entries,
                                            const CouplingLinks& links, double strength) {
  const auto link_count = strength > 0 ? static_cast<Index>(links.size()) : 0;
  require_int_indices("the number of entries of I - W", entries + 2 * link_count);
  SparseRows root(height + link_count, width);
  root.resizeNonZeros(entries + 2 * link_count);
  for (Index link = 0; link < link_count; ++link) {
    const auto [from, to] = links[static_cast<std::size_t>(link)];
    const Index at = entries + 2 * link;
    root.innerIndexPtr()[at] = std::min(from, to);
    root.innerIndexPtr()[at + 1] = std::max(from, to);
    root.valuePtr()[at] = std::sqrt(strength);
    root.valuePtr()[at + 1] = -std::sqrt(strength);
    root.outerIndexPtr()[height + link + 1] = static_cast<int>(at + 2);
  }
  return root;
}

/// R with R'R = M + strength * T: the rows of I - W, then one row per link.
LLEC_DETAIL_LAZY SparseRows residual_matrix(const SparseRows& weights, const CouplingLinks& links,
                                            double strength) {
  Index entries = weights.rows();
  for (Index i = 0; i < weights.rows(); ++i) {
    for (SparseRows::InnerIterator entry(weights, i); entry; ++entry) entries += entry.col() != i;
  }
  SparseRows residual = root_with_links(weights.rows(), weights.cols(), entries, links, strength);
  int* row_end = residual.outerIndexPtr();
  int used = 0;
  const auto append = [&](Index column, double value) {
    residual.innerIndexPtr()[used] = static_cast<int>(column);
    residual.valuePtr()[used++] = value;
  };
  for (Index i = 0; i < weights.rows(); ++i) {
    SparseRows::InnerIterator entry(weights, i);
    for (; entry && entry.col() < i; ++entry) append(entry.col(), -entry.value());
    double diagonal = 1;
    for (; entry && entry.col() == i; ++entry) diagonal -= entry.value();
    append(i, diagonal);
    for (; entry; ++entry) append(entry.col(), -entry.value());
    *++row_end = used;
  }
  return residual;
}

/// The first `height` rows of `rows`, column by column.
LLEC_DETAIL_LAZY SparseColumns by_columns(const SparseRows& rows, Index height) {
  SparseColumns columns(height, rows.cols());
  const int entries = rows.outerIndexPtr()[height];
  columns.resizeNonZeros(entries);
  int* starts = columns.outerIndexPtr();
  for (int entry = 0; entry < entries; ++entry) ++starts[rows.innerIndexPtr()[entry]];
  std::partial_sum(starts, starts + rows.cols() + 1, starts);
  for (auto row = static_cast<int>(height); row-- > 0;) {
    for (SparseRows::InnerIterator entry(rows, row); entry; ++entry) {
      const int place = --starts[entry.col()];
      columns.innerIndexPtr()[place] = row;
      columns.valuePtr()[place] = entry.value();
    }
  }
  return columns;
}

/// R'R, both triangles, for the first `height` rows of R or all. The entries of a column are in no
/// order, so it can only be iterated over.
LLEC_DETAIL_LAZY SparseColumns normal_matrix(const SparseRows& rows,
                                             std::optional<Index> height = std::nullopt) {
  const SparseColumns columns = by_columns(rows, height.value_or(rows.rows()));
  const Index size = rows.cols();
  SparseColumns product(size, size);
  Index capacity = std::min(3 * rows.nonZeros(), 64 * size) + 1;
  product.resizeNonZeros(capacity);
  Vector<double> sums = filled(size, 0.0);
  Eigen::VectorXi seen_in = filled(size, -1);
  Eigen::VectorXi touched(size + 1);
  Index used = 0;
  for (int j = 0; j < size; ++j) {
    int count = 0;
    for (int a = columns.outerIndexPtr()[j]; a < columns.outerIndexPtr()[j + 1]; ++a) {
      const int row = columns.innerIndexPtr()[a];
      const double factor = columns.valuePtr()[a];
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
      product.valuePtr()[used] = std::exchange(sums[touched[t]], 0.0);
    }
    product.outerIndexPtr()[j + 1] = static_cast<int>(used);
  }
  product.resizeNonZeros(used);
  return product;
}

template <class Sparse>
void check_square_and_finite(const char* name, const Sparse& matrix) {
  if (matrix.rows() != matrix.cols() || matrix.rows() == 0) {
    reject(name, " is ", matrix.rows(), " x ", matrix.cols(), ", but must be square and not empty");
  }
  for (Index outer = 0; outer < matrix.outerSize(); ++outer) {
    for (typename Sparse::InnerIterator entry(matrix, outer); entry; ++entry) {
      if (!is_finite(entry.value()))
        reject_non_finite(name, entry.row(), entry.col(), entry.value());
    }
  }
}

LLEC_DETAIL_LAZY void check_weight_matrix(const SparseRows& weights, Index point_count) {
  check_square_and_finite("weights", weights);
  check_point_count("weights.rows()", weights.rows(), point_count);
  require(weights.isCompressed(), "weights.isCompressed()", "false",
          "be true; call makeCompressed()");
  for (Index i = 0; i < point_count; ++i) {
    double sum = 0;
    double size = 0;
    for (SparseRows::InnerIterator entry(weights, i); entry; ++entry) {
      sum += entry.value();
      size += std::abs(entry.value());
    }
    if (std::abs(sum - 1) > 1e-6 * size)
      reject("row ", i, " of weights sums to ", sum, ", but must sum to 1");
  }
}

}  // namespace detail

/// The cost matrix of LLE, M = (I - W)'(I - W), in double and with both triangles.
///
/// \param weights W, square, as from `reconstruction_weights`.
template <class Derived>
Eigen::SparseMatrix<double> cost_matrix(const Eigen::SparseMatrixBase<Derived>& weights) {
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): a conversion, but for double
  const detail::SparseRows rows = weights.template cast<double>();
  detail::check_square_and_finite("weights", rows);
  // Transposing sorts the entries.
  return detail::normal_matrix(detail::residual_matrix(rows, {}, 0)).transpose();
}

/// The perturbation T: the Laplacian of the cycle or path through `size` points in index order, so
/// that y'T y is the sum of (y_i - y_j)^2 over consecutive points.
template <class Scalar = double>
Eigen::SparseMatrix<Scalar> coupling_laplacian(Index size, Coupling coupling = Coupling::cycle) {
  detail::require_at_least("size", size, 1);
  const detail::SparseColumns unsorted = detail::normal_matrix(detail::residual_matrix(
      detail::SparseRows(0, size), detail::consecutive_links(size, coupling), 1));
  return unsorted.cast<Scalar>().transpose();  // Transposing sorts the entries.
}

}  // namespace llec
