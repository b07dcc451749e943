#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include <llec/core/timing.hpp>
#include <llec/embedding/coordinates.hpp>
#include <llec/embedding/neighbors.hpp>
#include <llec/embedding/weights.hpp>
#include <llec/pipeline/custom.hpp>
#include <llec/pipeline/plan.hpp>
#include <llec/refinement/initializers.hpp>
#include <llec/refinement/steps.hpp>
#include <llec/result.hpp>
#include <llec/sampling/sample.hpp>
#include <llec/segmentation/seeds.hpp>

// The method, once, for points and for colours: sample, embed, peel, resize, swap, polish.
namespace llec::detail {

/// Where the centres start, and what LLEC saw if it ran.
struct Seeds {
  Matrix<double> positions;
  Trace trace;
};

template <class Scalar>
Vector<double> shares_of(const VectorRef<Scalar>& weights) {
  Vector<double> shares(weights.size());
  std::copy_n(weights.data(), weights.size(), shares.data());
  return scaled(shares, 1 / shares.sum());
}

template <class Scalar, Width Expected>
Matrix<Scalar> embed_step(const MatrixRef<Scalar>& points, EmbeddingPurpose purpose,
                          const Plan& plan, StageClock& clock) {
  if (plan.start == Start::peeling) return columns_of<Scalar>(points, 0, points.cols());
  if (plan.stages.embedding) {
    clock.enter(Stage::eigensolve);
    return converted<Scalar, double>(custom_embedding<Scalar>(points, plan));
  }
  clock.enter(Stage::neighbors);
  const NeighborGraph graph = plan.stages.neighbors ? custom_neighbors<Scalar>(points, plan)
                                                    : find_neighbors<MatrixRef<Scalar>, Expected>(
                                                          points, plan.embedding, plan.execution);
  clock.enter(Stage::weights);
  const SparseRows weights = reconstruction_weights(points, graph, plan.embedding, plan.execution);
  clock.enter(Stage::eigensolve);
  return embedding_coordinates<MatrixRef<Scalar>, Expected>(points, weights, plan.embedding,
                                                            purpose, plan.execution)
      .coordinates;
}

/// LLEC proper: the subspaces of the embedding. `count` is the number of centres wanted, or 0.
template <class Scalar, Width Expected = Width::narrow>
Trace embed_and_peel(const MatrixRef<Scalar>& points, const VectorRef<Scalar>& weights, Index count,
                     const Plan& plan, StageClock& clock) {
  const EmbeddingPurpose purpose =
      plan.peels_every_point ? EmbeddingPurpose::paper : EmbeddingPurpose::seeding;
  const Matrix<Scalar> embedded = embed_step<Scalar, Expected>(points, purpose, plan, clock);
  const MatrixRef<Scalar> coordinates(embedded);

  clock.enter(Stage::segmentation);
  Segmentation segmentation = plan.stages.segmentation
                                  ? custom_segmentation<Scalar>(coordinates, points, count, plan)
                                  : segment_for_count(coordinates, points, count, plan.segmentation,
                                                      plan.seed, plan.execution);
  return {converted<double, Scalar>(points), shares_of<Scalar>(weights),
          converted<double, Scalar>(coordinates), std::move(segmentation)};
}

template <class Scalar, Width Expected>
Seeds llec_seeds(const MatrixRef<Scalar>& points, const VectorRef<Scalar>& weights, Index count,
                 const Plan& plan, StageClock& clock) {
  Trace trace = embed_and_peel<Scalar, Expected>(points, weights, count, plan, clock);
  Matrix<double> means = subspace_means(trace.segmentation, points, weights);
  return {std::move(means), std::move(trace)};
}

/// The centres of `plan.start`, which is not `given`; roughly `count` of them, unless that is 0.
template <class Scalar, Width Expected>
Seeds find_seeds(const Sample<Scalar>& sample, Index count, const Plan& plan, StageClock& clock) {
  const auto& [points, weights, ends] = sample.coarse;
  const auto seeds_at = [](const Matrix<Scalar>& drawn) {
    return Seeds{converted<double, Scalar>(drawn), {}};
  };
  clock.enter(Stage::refinement);
  switch (plan.start) {
    case Start::random_in_cube:
      return seeds_at(random_centers_in_cube(points, count, plan.seed));
    case Start::random_from_data:
      return seeds_at(random_centers_from_data(points, weights, count, plan.seed));
    case Start::kmeans_plus_plus:
      return seeds_at(kmeans_plus_plus_centers(points, weights, count, plan.seed));
    case Start::splitting:
      return {weighted_mean(points, weights), {}};
    default:
      return llec_seeds<Scalar, Expected>(sample.landmarks.points, sample.landmarks.weights, count,
                                          plan, clock);
  }
}

template <class Scalar>
struct Clustering {
  Sample<Scalar> sample;
  PreparedPoints<Scalar> all;  ///< Assigned to the polished centres.
  Trace trace;
  Polished polished;
};

/// `Data` is the adapter for a kind of input, `PointData` or `ColorData`. It has
///
///     width                       whether its points can have many dimensions
///     sample(plan)                the levels of detail, in working units
///     prepare(sample, execution)  all the distinct points; may take the sample's weights
///     capacity(all, plan)         the most centres that are free to move
///     centers_at(positions)       those, with what holds them: pinned centres or a sphere
///     polish(...)                 the last step, with what the kind of input adds to it
///
/// `given` seeds stand in for the embedding and the peeling.
template <class Scalar, class Data>
Clustering<Scalar> run_method(const Data& data, std::optional<Seeds> given, const Plan& plan,
                              StageClock& clock) {
  clock.enter(Stage::sampling);
  Sample<Scalar> sample = data.sample(plan);
  PreparedPoints<Scalar> all = data.prepare(sample, plan.execution);
  PreparedPoints<Scalar> coarse = PreparedAccess::prepare<Scalar, Data::width>(
      sample.coarse.points, sample.coarse.weights, plan.execution);
  const Index capacity = data.capacity(all, plan);
  const Index wanted = plan.clusters > 0 ? capacity : 0;

  Seeds seeds =
      given ? std::move(*given) : find_seeds<Scalar, Data::width>(sample, wanted, plan, clock);

  clock.enter(Stage::refinement);
  Random random(plan.seed);
  Centers centers = data.centers_at(seeds.positions);
  const Index count =
      centers.pinned + (wanted > 0 ? wanted : std::min(seeds.positions.cols(), capacity));
  centers = resize_centers(coarse, std::move(centers), count, random);
  centers = swap_centers(coarse, std::move(centers), plan.refinement, random);
  centers.positions = sample.lift(std::move(centers.positions));
  // The coarse set may have had too few distinct points for the count.
  centers = resize_centers(all, std::move(centers), count, random);
  Polished polished = data.polish(all, coarse, sample, std::move(centers), plan, random);
  return {std::move(sample), std::move(all), std::move(seeds.trace), std::move(polished)};
}

/// What there is to say when no centres were refined. `trace` is in the user's units.
LLEC_DETAIL_SHARED inline Summary summarize(Index distinct_points, Trace trace,
                                            const Options& options) {
  Summary summary;
  summary.distinct_points = distinct_points;
  summary.landmarks = trace.shares.size();
  summary.subspaces = static_cast<int>(trace.segmentation.subspaces.size());
  if (options.keep_trace) summary.trace = std::move(trace);
  return summary;
}

/// `unit` is the length of a working unit in the user's.
LLEC_DETAIL_SHARED inline Summary summarize(Index distinct_points, Trace trace,
                                            const Polished& polished, double unit,
                                            const Options& options) {
  Summary summary = summarize(distinct_points, std::move(trace), options);
  summary.iterations = static_cast<int>(polished.distortions.size()) - 1;
  summary.converged = polished.converged;
  summary.distortions = polished.distortions;
  for (double& value : summary.distortions) value *= unit * unit;
  return summary;
}

}  // namespace llec::detail
