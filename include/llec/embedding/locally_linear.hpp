#pragma once

#include <algorithm>
#include <cmath>
#include <memory>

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

enum class Perturb {
  everywhere,         ///< T joins all consecutive points.
  between_components  ///< Only as far as the co-rank needs.
};

/// Neighbours, weights and eigenvectors. Fills `model->coordinates`.
template <class Scalar, class Real>
Embedding<Scalar> embed_with(const std::shared_ptr<EmbeddingModel<Real>>& model,
                             const MatrixRef<Scalar>& points, Perturb perturb,
                             EigenAccuracy accuracy, Stopwatch& watch, const Execution& execution) {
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
    CouplingLinks links;
    if (options.perturbation > 0) {
      links = perturb == Perturb::everywhere ? consecutive_links(size, options.coupling)
                                             : joining_links(closed, options.coupling);
    }
    const Eigenpairs pairs =
        bottom_eigenpairs(normal_matrix(residual_matrix(weights, links, options.perturbation)),
                          count, accuracy, execution);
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
                                        const EmbeddingOptions& options, EigenAccuracy accuracy,
                                        bool unit_length, const Execution& execution) {
  Stopwatch watch;
  const auto model = std::make_shared<EmbeddingModel<DoubleFor<Scalar>>>(points, options);
  model->unit_length = unit_length;
  return embed_with<Scalar>(model, points, Perturb::everywhere, accuracy, watch, execution);
}

/// For checked points in spatial order, whose embedding only seeds clusters. Never fails.
template <class Scalar>
Embedding<Scalar> embed_landmarks(const MatrixRef<Scalar>& points, const EmbeddingOptions& options,
                                  const Execution& execution = {}) {
  return embed_in_column_order<Scalar>(points, options, EigenAccuracy::rough, false, execution);
}

}  // namespace detail

/// The paper's embedding of the columns of `points`: the eigenvectors of M + lambda T, with T in
/// column order. Its cost grows quickly if consecutive columns are far apart.
template <class Derived>
Embedding<typename Derived::Scalar> locally_linear_embedding(
    const Eigen::MatrixBase<Derived>& points, const EmbeddingOptions& options = {},
    const Execution& execution = {}) {
  using Scalar = typename Derived::Scalar;
  const MatrixRef<Scalar> view(points);
  options.validate();
  detail::check_points<Scalar>("points", view);
  return detail::embed_in_column_order<Scalar>(view, options, detail::EigenAccuracy::full, false,
                                               execution);
}

}  // namespace llec
