#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <llec/core/checks.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/width.hpp>
#include <llec/embedding/cost_matrix.hpp>
#include <llec/embedding/eigensolver.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/neighbor_graph.hpp>
#include <llec/embedding/solvers/choice.hpp>

namespace llec {

/// The last step of LLE. See `Embedding` for the fields.
template <class Scalar>
struct EmbeddedPoints {
  Matrix<Scalar> coordinates;
  Vector<double> eigenvalues;
  int corank = 0;
};

namespace detail {

/// The standard method's. The arguments must outlive it.
LLEC_DETAIL_LAZY CostRoot standard_root(const SparseRows& weights,
                                        const EmbeddingOptions& options) {
  return [&](const CouplingLinks& links) {
    return residual_matrix(weights, links, options.perturbation);
  };
}

/// The number of distinct points, or `most` if there are more.
template <class Scalar>
Index distinct_up_to(const MatrixRef<Scalar>& points, Index most) {
  const auto point = [&](Index i) { return points.data() + i * points.outerStride(); };
  Eigen::VectorXi seen(std::min(most, points.cols()));
  Index count = 0;
  for (int i = 0; i < points.cols() && count < most; ++i) {
    Index same = 0;
    while (same < count && !std::equal(point(i), point(i) + points.rows(), point(seen[same])))
      ++same;
    if (same == count) seen[count++] = i;
  }
  return count;
}

/// `embedding_coordinates` before the result is rounded to `Scalar`.
template <class Scalar, Width Expected = Width::any>
EmbeddedPoints<double> solve_coordinates(const MatrixRef<Scalar>& points, const SparseRows& weights,
                                         const CostRoot& root_for, const EmbeddingOptions& options,
                                         EmbeddingPurpose purpose, const Execution& execution) {
  const Index size = points.cols();
  const ClosedComponents closed =
      closed_components(size, weights.outerIndexPtr(), weights.innerIndexPtr());
  EmbeddedPoints<double> embedded{zeros<double>(options.dimensions, size),
                                  filled(options.dimensions, 0.0), closed.count};
  // n distinct points span n - 1 dimensions; any more would only tell copies apart.
  const Index count = distinct_up_to<Scalar>(points, Index{options.dimensions} + 1) - 1;
  if (count == 0) return embedded;
  const Eigenpairs pairs =
      choose_and_solve<Expected>(weights, root_for, closed, count, purpose, options, execution);
  const double length = std::sqrt(static_cast<double>(size));
  for (Index j = 0; j < count; ++j) {
    embedded.eigenvalues[j] = pairs.values[j];
    for (Index i = 0; i < size; ++i) embedded.coordinates(j, i) = pairs.vectors(i, j) * length;
  }
  return embedded;
}

}  // namespace detail

/// The coordinates Y that minimize sum_i |y_i - sum_j W_ij y_j|^2 + lambda tr(Y T Y'), at zero mean
/// and unit variance: sqrt(p) times the lowest eigenvectors of M + lambda T after the constant one.
///
/// \param points  D x p. n distinct ones get at most n - 1 coordinates; the other rows are zero.
/// \param weights W, compressed and with rows that sum to one, as from `reconstruction_weights`.
/// \param options `dimensions`, `perturbation` and `coupling` are used.
/// \throws std::runtime_error If the eigensolver does not converge, or would take hours.
template <class Derived, detail::Width Expected = detail::Width::any>
EmbeddedPoints<typename Derived::Scalar> embedding_coordinates(
    const Eigen::MatrixBase<Derived>& points,
    const Eigen::SparseMatrix<double, Eigen::RowMajor>& weights,
    const EmbeddingOptions& options = {}, EmbeddingPurpose purpose = EmbeddingPurpose::paper,
    const Execution& execution = {}) {
  using Scalar = typename Derived::Scalar;
  const MatrixRef<Scalar> view(points);
  options.validate();
  detail::check_points<Scalar>("points", view);
  detail::check_weight_matrix(weights, view.cols());
  EmbeddedPoints<double> wide = detail::solve_coordinates<Scalar, Expected>(
      view, weights, detail::standard_root(weights, options), options, purpose, execution);
  return {detail::converted<Scalar, double>(wide.coordinates), std::move(wide.eigenvalues),
          wide.corank};
}

}  // namespace llec
