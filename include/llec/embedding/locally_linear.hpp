#pragma once

#include <memory>
#include <utility>

#include <llec/core/checks.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/timing.hpp>
#include <llec/embedding/coordinates.hpp>
#include <llec/embedding/embedding.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/multiple_weights.hpp>
#include <llec/embedding/neighbors.hpp>
#include <llec/embedding/search/neighbor_placer.hpp>
#include <llec/embedding/weights.hpp>

namespace llec {
namespace detail {

/// Weights and eigenvectors on `graph`.
template <class Scalar>
EmbeddedPoints<double> embed_graph(const MatrixRef<Scalar>& points, const NeighborGraph& graph,
                                   const EmbeddingOptions& options, EmbeddingPurpose purpose,
                                   const Execution& execution, StageClock& clock) {
  clock.enter(Stage::weights);
  const SparseRows weights = reconstruction_weights(points, graph, options, execution);
  clock.enter(Stage::eigensolve);
  const CostRoot modified_root = [&](const CouplingLinks& links) {
    return multiple_residual_matrix<Scalar>(points, weights, links, options, execution);
  };
  const bool is_modified = options.method == EmbeddingMethod::modified;
  return solve_coordinates<Scalar>(points, weights,
                                   is_modified ? modified_root : standard_root(weights, options),
                                   options, purpose, execution);
}

/// An `Embedding` of the points of `index` that can place others.
template <class Scalar>
Embedding<Scalar> embedding_of(EmbeddedPoints<double> embedded,
                               std::unique_ptr<const NeighborIndex<>> index,
                               const EmbeddingOptions& options, bool by_direction) {
  Matrix<Scalar> coordinates = converted<Scalar, double>(embedded.coordinates);
  Embedding<Scalar> embedding(std::make_shared<NeighborPlacer<>>(
      std::move(index), std::move(embedded.coordinates), options, by_direction));
  embedding.coordinates = std::move(coordinates);
  embedding.eigenvalues = std::move(embedded.eigenvalues);
  embedding.corank = embedded.corank;
  return embedding;
}

}  // namespace detail

/// The paper's embedding: `find_neighbors`, `reconstruction_weights` and `embedding_coordinates`,
/// with T in column order. It is quickest if consecutive columns are close. `options.method`
/// may replace M by that of modified LLE.
///
/// \param points D x p, a column per point.
/// \throws std::runtime_error If the eigensolver does not converge.
template <class Derived>
Embedding<typename Derived::Scalar> locally_linear_embedding(
    const Eigen::MatrixBase<Derived>& points, const EmbeddingOptions& options = {},
    const Execution& execution = {}) {
  using Scalar = typename Derived::Scalar;
  detail::StageClock clock(Stage::neighbors);
  const MatrixRef<Scalar> view(points);
  options.validate();
  detail::check_points<Scalar>("points", view);
  auto index = std::make_unique<const detail::NeighborIndex<>>(view, execution);
  const NeighborGraph graph = detail::neighbor_graph(*index, options, execution);
  Embedding<Scalar> embedding = detail::embedding_of<Scalar>(
      detail::embed_graph<Scalar>(view, graph, options, EmbeddingPurpose::paper, execution, clock),
      std::move(index), options, false);
  embedding.seconds = clock.read();
  return embedding;
}

}  // namespace llec
