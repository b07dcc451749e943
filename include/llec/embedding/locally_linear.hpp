#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include <llec/core/checks.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/timing.hpp>
#include <llec/embedding/cost_matrix.hpp>
#include <llec/embedding/eigensolver.hpp>
#include <llec/embedding/embedding.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/neighbors.hpp>
#include <llec/embedding/weights.hpp>

namespace llec {
namespace detail {

enum class EmbeddingKind {
  literal,    ///< T joins all consecutive points, however far apart.
  landmarks,  ///< The same for points in spatial order, to rough accuracy.
  sparing     ///< For points in spatial order: T only as far as the co-rank needs.
};

template <class Real>
Eigenpairs perturbed_eigenpairs(const Eigen::SparseMatrix<Real, Eigen::RowMajor>& weights,
                                const ClosedComponents& closed, Index count, EmbeddingKind kind,
                                const EmbeddingOptions& options, const Execution& execution) {
  const double strength = options.perturbation;
  if (kind == EmbeddingKind::sparing && strength > 0) {
    const CouplingLinks links = joining_links(closed, options.coupling);
    const auto matrix = normal_matrix(residual_matrix(weights, links, strength));
    auto pairs =
        BottomEigensolver<Real>(matrix, count, execution).solve_if_resolved(!links.empty());
    // Parts that are all but closed leave eigenvalues below rounding error. They need all of T.
    if (pairs) return std::move(*pairs);
  }
  const auto root =
      residual_matrix(weights, consecutive_links(weights.rows(), options.coupling), strength);
  const auto matrix = normal_matrix(root);
  BottomEigensolver<Real> solver(matrix, count, execution);
  if (kind == EmbeddingKind::literal) return solver.solve_with_distant_links(root, strength);
  return solver.solve(kind == EmbeddingKind::landmarks ? EigenAccuracy::rough
                                                       : EigenAccuracy::full);
}

/// Neighbours, weights and eigenvectors. Fills `model->coordinates`.
template <class Scalar, class Real>
Embedding<Scalar> embed_with(const std::shared_ptr<EmbeddingModel<Real>>& model,
                             const MatrixRef<Scalar>& points, EmbeddingKind kind, Stopwatch& watch,
                             const Execution& execution) {
  const EmbeddingOptions& options = model->options;
  const Index size = points.cols();
  Embedding<Scalar> embedding(model);
  const NeighborGraph graph = neighbor_graph(model->index, options, execution);
  const ClosedComponents closed = closed_components(graph);
  embedding.corank = closed.count;
  embedding.seconds.neighbors = watch.lap();

  const auto weights = weight_matrix<Scalar>(points, graph, options.regularization, execution);
  embedding.seconds.weights = watch.lap();

  model->coordinates.setZero(options.dimensions, size);
  embedding.eigenvalues.setZero(options.dimensions);
  // n distinct points span n - 1 dimensions; any more would only tell copies apart.
  const Index count = std::min<Index>(options.dimensions, model->index.distinct().cols() - 1);
  if (count > 0) {
    const Eigenpairs pairs = perturbed_eigenpairs(weights, closed, count, kind, options, execution);
    model->coordinates.topRows(count) =
        pairs.vectors.transpose() * std::sqrt(static_cast<double>(size));
    embedding.eigenvalues.head(count) = pairs.values;
  }
  embedding.coordinates = model->coordinates.template cast<Scalar>();
  embedding.seconds.eigensolve = watch.lap();
  return embedding;
}

/// The paper's procedure. With `unit_length`, `points` have length 1 and so will those to come.
template <class Scalar>
Embedding<Scalar> embed_in_column_order(const MatrixRef<Scalar>& points,
                                        const EmbeddingOptions& options, EmbeddingKind kind,
                                        bool unit_length, const Execution& execution) {
  Stopwatch watch;
  const auto model = std::make_shared<EmbeddingModel<DoubleFor<Scalar>>>(points, options);
  model->unit_length = unit_length;
  return embed_with<Scalar>(model, points, kind, watch, execution);
}

/// For checked points in spatial order, whose embedding only seeds clusters. Never fails.
template <class Scalar>
Embedding<Scalar> embed_landmarks(const MatrixRef<Scalar>& points, const EmbeddingOptions& options,
                                  const Execution& execution = {}) {
  return embed_in_column_order<Scalar>(points, options, EmbeddingKind::landmarks, false, execution);
}

}  // namespace detail

/// The paper's embedding of the columns of `points`: the eigenvectors of M + lambda T, with T in
/// column order. It is quickest if consecutive columns are close.
template <class Derived>
Embedding<typename Derived::Scalar> locally_linear_embedding(
    const Eigen::MatrixBase<Derived>& points, const EmbeddingOptions& options = {},
    const Execution& execution = {}) {
  using Scalar = typename Derived::Scalar;
  const MatrixRef<Scalar> view(points);
  options.validate();
  detail::check_points<Scalar>("points", view);
  return detail::embed_in_column_order<Scalar>(view, options, detail::EmbeddingKind::literal, false,
                                               execution);
}

}  // namespace llec
