#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include <llec/manifold/affinity.hpp>
#include <llec/manifold/graph_landmarks.hpp>
#include <llec/pipeline/manifold_clusters.hpp>

// Manifold clustering of points that are known only by their distances.
namespace llec::detail {

LLEC_DETAIL_LAZY void check_options_for_distances(Options options) {
  options.mode = Mode::manifold;
  options.validate();
  require(options.metric == Metric::euclidean, "metric", "spectral_angle",
          "be euclidean for given distances, which are taken as they are");
  require(options.embedding.radius == 0, "embedding.radius", options.embedding.radius,
          "be 0 for given distances");
  const CustomStages& stages = options.stages;
  require(!stages.neighbors && !stages.embedding && !stages.segmentation, "stages", "set",
          "be empty for given distances, as its functions take points");
}

/// With too few neighbours a graph falls apart by chance, and joining components takes time with
/// the square of their number.
LLEC_DETAIL_LAZY void check_connection(const NeighborGraph& graph, const Options& options) {
  const double usual =
      median_of(graph.size(), [&](Index i) { return static_cast<double>(graph.of(i).size()); });
  const Index least = std::min<Index>(options.embedding.neighbors, (graph.size() - 1) / 2);
  require(usual >= static_cast<double>(least), "the usual number of a point's neighbours", usual,
          "be at least ", least, "; give each point more neighbours, ten besides its copies");
  const int most = options.manifold.landmarks;
  const Eigen::VectorXi firsts = undirected_components(graph);
  Index count = 0;
  for (Index i = 0; i < firsts.size(); ++i) count += firsts[i] == i;
  require(count <= most, "the number of the graph's components", count,
          "be at most manifold.landmarks, ", most, "; give each point more neighbours");
}

/// Without `given_weights`, each is 1.
template <class Scalar>
Result<Scalar> fit_given(const GivenDistances& given, const VectorRef<Scalar>& given_weights,
                         const Options& options) {
  StageClock clock(Stage::neighbors);
  check_options_for_distances(options);
  if (given_weights.size() > 0) check_weights<Scalar>(given_weights, given.size);
  const Plan plan = resolve(options);
  Vector<double> weights = filled(given.size, 1.0);
  std::copy_n(given_weights.data(), given_weights.size(), weights.data());
  const GraphLandmarks<> landmarks(
      given, weights, with_outer_neighbors(options.embedding).neighbors, plan.execution);
  const NeighborGraph graph = landmarks.graph();
  check_connection(graph, options);

  clock.enter(Stage::weights);
  const Length length = [&landmarks](int a, int b) { return landmarks.length(a, b); };
  LinkedLandmarks linked{landmarks.sample(weights, plan.clusters), {}, {}};
  linked.affinity = affinity_of(graph, length, linked.sample.weights, options.embedding.neighbors,
                                equal_weights<>);
  linked.terrain = survey(linked.sample, linked.affinity, length, landmarks.size());
  if (given.between) {
    linked.geometry.between = length;
  } else {
    linked.geometry.path_neighbors = static_cast<int>(
        std::clamp<Index>(landmarks.listed_neighbors(), 1, tuned::full_neighborhood));
  }
  EmbeddedTree embedded = cluster_landmarks(linked, plan, options, clock);

  clock.enter(Stage::neighbors);
  LabelerState model = model_of(linked.terrain, embedded.tree, options);
  model.data_dimension = given.size;
  model.landmark_of = landmarks.landmark_of();
  model.distance_scale = landmarks.scale();
  const auto labeler = std::make_shared<const LandmarkVote<>>(std::move(model));
  // A point with weight is a landmark, and votes for itself.
  const auto read = [&](Index point, std::vector<Ranked>& known) {
    if (weights[point] == 0) return given.read(point, known);
    known.emplace_back(0, point);
  };
  Votes votes = votes_on(*labeler, {given.size, given.size, read, nullptr}, plan.execution);
  Result<Scalar> result = result_of_tree<Scalar>(std::move(linked.sample), std::move(embedded),
                                                 labeler, std::move(votes), options);
  result.centers.resize(0, result.tree.best_count);
  result.summary.seconds = clock.read();
  return result;
}

}  // namespace llec::detail
