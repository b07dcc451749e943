#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include <llec/core/timing.hpp>
#include <llec/embedding/neighbors.hpp>
#include <llec/manifold/affinity.hpp>
#include <llec/manifold/count.hpp>
#include <llec/manifold/lines.hpp>
#include <llec/manifold/spectrum.hpp>
#include <llec/manifold/vote.hpp>
#include <llec/pipeline/custom.hpp>
#include <llec/pipeline/method.hpp>
#include <llec/pipeline/point_data.hpp>
#include <llec/result.hpp>
#include <llec/sampling/representatives.hpp>

// `Mode::manifold`: landmarks, neighbours, affinity, spectrum, count, lines, vote.
namespace llec::detail {

struct ClusterEmbedding {
  Matrix<double> coordinates;
  Index count;  ///< Of the clusters that it is for.
};

LLEC_DETAIL_LAZY ClusterEmbedding embed_for_clusters(const Matrix<double>& points,
                                                     const Vector<double>& weights, Plan plan,
                                                     const Options& options, StageClock& clock) {
  const Index size = points.cols();
  Index count = std::min(plan.clusters, size);
  if (plan.stages.embedding) {
    clock.enter(Stage::eigensolve);
    return {custom_embedding<double>(points, plan), count};
  }
  clock.enter(Stage::neighbors);
  plan.embedding = with_outer_neighbors(plan.embedding);
  const NeighborGraph graph = plan.stages.neighbors
                                  ? custom_neighbors<double>(points, plan)
                                  : find_neighbors(points, plan.embedding, plan.execution);
  clock.enter(Stage::weights);
  const SparseColumns affinity = manifold_affinity(points, weights, graph, options.embedding,
                                                   options.manifold, plan.execution);
  const auto solve = [&](Index pairs) {
    clock.enter(Stage::eigensolve);
    return affinity_spectrum(affinity, std::min(pairs, size), plan.execution);
  };
  if (count == 0) {
    const Eigenpairs survey = solve(options.manifold.most_clusters + 1);
    clock.enter(Stage::segmentation);
    count = count_clusters(affinity, survey, weights, plan.seed, plan.execution);
  }
  // Solving again makes the labels exactly those that asking for this count gives.
  return {cluster_coordinates(solve(spectrum_size(count, size)), count), count};
}

LLEC_DETAIL_LAZY Segmentation read_lines(const ClusterEmbedding& embedded,
                                         const Matrix<double>& points,
                                         const Vector<double>& weights, const Plan& plan,
                                         const Options& options) {
  const auto& [coordinates, count] = embedded;
  if (plan.stages.segmentation) {
    Segmentation parts = custom_segmentation<double>(coordinates, points, count, plan);
    if (plan.clusters == 0 || static_cast<Index>(parts.subspaces.size()) == count) return parts;
    return resize_lines(parts, unit_columns<double>(coordinates), weights, count, plan.seed,
                        plan.execution);
  }
  if (options.manifold.reading == Reading::peeling) {
    return peel_lines(coordinates, weights, count, plan.segmentation, plan.seed, plan.execution);
  }
  return fit_lines(coordinates, weights, count, plan.refinement, plan.seed, plan.execution);
}

/// All of a `Result` but its distortion and times.
template <class Scalar>
Result<Scalar> cluster_manifolds(const PointData<Scalar>& data, const Options& options,
                                 StageClock& clock) {
  const Plan plan = resolve(options);
  const Index most = std::max<Index>(options.manifold.landmarks,
                                     tuned::least_landmarks_per_cluster * options.clusters);
  Representatives<Scalar> sample =
      select_representatives(data.points, data.weights, most, plan.execution);
  Matrix<double> landmarks = converted<double, Scalar>(sample.points);

  ClusterEmbedding embedded = embed_for_clusters(landmarks, sample.weights, plan, options, clock);
  clock.enter(Stage::segmentation);
  Segmentation lines = read_lines(embedded, landmarks, sample.weights, plan, options);

  clock.enter(Stage::neighbors);
  auto vote = std::make_shared<const NeighborVote<>>(MatrixRef<double>(landmarks), lines.labels,
                                                     options.embedding.neighbors);
  Segmentation all{labels_from<Scalar>(*vote, data.points, plan.execution), lines.subspaces};

  clock.enter(Stage::refinement);
  // The seeds are still the landmarks'. Only a cluster without weight would use its seed.
  Matrix<double> means = subspace_means(all, data.points, data.weights);
  if (data.on_sphere) means = unit_columns<double>(means);
  Trace trace{std::move(landmarks), std::move(sample.weights), std::move(embedded.coordinates),
              std::move(lines)};
  return {converted<Scalar, double>(means),
          std::move(all.labels),
          0,
          options.metric,
          summarize(sample.distinct_points, std::move(trace), options),
          std::move(vote)};
}

}  // namespace llec::detail
