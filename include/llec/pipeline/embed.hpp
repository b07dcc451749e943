#pragma once

#include <cmath>
#include <memory>
#include <utility>

#include <llec/core/checks.hpp>
#include <llec/core/equal_columns.hpp>
#include <llec/core/timing.hpp>
#include <llec/core/unit_columns.hpp>
#include <llec/embedding/locally_linear.hpp>
#include <llec/pipeline/custom.hpp>
#include <llec/pipeline/plan.hpp>
#include <llec/sampling/ordering.hpp>

namespace llec::detail {

/// The library's stages or the user's, on the points of `index`.
template <class Scalar>
EmbeddedPoints<double> embed_indexed(const MatrixRef<Scalar>& points, const NeighborIndex<>& index,
                                     EmbeddingPurpose purpose, const Plan& plan,
                                     StageClock& clock) {
  if (plan.stages.embedding) {
    clock.enter(Stage::eigensolve);
    Matrix<double> coordinates = custom_embedding<Scalar>(points, plan);
    const Index rows = coordinates.rows();
    return {std::move(coordinates), filled(rows, 0.0), 0};
  }
  const NeighborGraph graph = plan.stages.neighbors
                                  ? custom_neighbors<Scalar>(points, plan)
                                  : neighbor_graph(index, plan.embedding, plan.execution);
  return embed_graph<Scalar>(points, graph, plan.embedding, purpose, plan.execution, clock);
}

/// The paper's embedding: every point, with T in input order.
template <class Scalar>
Embedding<Scalar> embed_literal(const MatrixRef<Scalar>& points, bool by_angle, const Plan& plan,
                                StageClock& clock) {
  check_paper_size(points.cols());
  clock.enter(Stage::neighbors);
  auto index = std::make_unique<const NeighborIndex<>>(points, plan.execution);
  EmbeddedPoints<double> embedded =
      embed_indexed<Scalar>(points, *index, EmbeddingPurpose::paper, plan, clock);
  return embedding_of<Scalar>(std::move(embedded), std::move(index), plan.embedding, by_angle);
}

/// Gives each row zero mean and unit variance, a column counting as often as `place_of` names it.
LLEC_DETAIL_LAZY_REAL void standardize_rows(Matrix<Real>& coordinates,
                                            const Eigen::VectorXi& place_of) {
  Vector<Real> shares = filled(coordinates.cols(), 0.0);
  for (const int place : place_of) ++shares[place];
  shares /= static_cast<double>(place_of.size());
  for (Index j = 0; j < coordinates.rows(); ++j) {
    auto row = coordinates.row(j);
    row.array() -= row.dot(shares);
    const double deviation = std::sqrt(row.cwiseAbs2().dot(shares));
    if (deviation > 0) row /= deviation;
  }
}

/// The default embedding: each distinct point once, in spatial order, perturbed only as far as the
/// co-rank needs. The coordinates come back in input order.
template <class Scalar>
Embedding<Scalar> embed_distinct(const MatrixRef<Scalar>& points, bool by_angle, const Plan& plan,
                                 StageClock& clock) {
  const EqualColumns groups = sorted_groups<Scalar>(points);
  const Eigen::VectorXi order = sort_spatially<Scalar>(points, groups.first, plan.execution);
  const Matrix<Scalar> ordered = pick_columns<Scalar>(points, order);
  Eigen::VectorXi place_of_group(order.size());
  for (int place = 0; place < order.size(); ++place)
    place_of_group[groups.group_of[order[place]]] = place;
  Eigen::VectorXi place_of = groups.group_of;
  for (int& place : place_of) place = place_of_group[place];

  clock.enter(Stage::neighbors);
  const MatrixRef<Scalar> view(ordered);
  auto index = std::make_unique<const NeighborIndex<>>(view, plan.execution);
  EmbeddedPoints<double> embedded =
      embed_indexed<Scalar>(view, *index, EmbeddingPurpose::unrolling, plan, clock);

  clock.enter(Stage::sampling);
  standardize_rows(embedded.coordinates, place_of);
  Embedding<Scalar> embedding =
      embedding_of<Scalar>(std::move(embedded), std::move(index), plan.embedding, by_angle);
  embedding.coordinates = pick_columns<Scalar>(embedding.coordinates, place_of);
  return embedding;
}

template <class Scalar>
Embedding<Scalar> embed_points(const MatrixRef<Scalar>& points, const Options& options) {
  StageClock clock;
  check_points<Scalar>("points", points);
  const Plan plan = resolve(options);
  const bool by_angle = options.metric == Metric::spectral_angle;
  const Matrix<Scalar> directions = by_angle ? unit_columns<Scalar>(points) : Matrix<Scalar>();
  const MatrixRef<Scalar> compared = by_angle ? MatrixRef<Scalar>(directions) : points;
  Embedding<Scalar> embedding = options.procedure == Procedure::paper
                                    ? embed_literal<Scalar>(compared, by_angle, plan, clock)
                                    : embed_distinct<Scalar>(compared, by_angle, plan, clock);
  embedding.seconds = clock.read();
  return embedding;
}

}  // namespace llec::detail
