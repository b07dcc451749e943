#pragma once

#include <algorithm>
#include <numeric>
#include <utility>
#include <vector>

#include <llec/core/timing.hpp>
#include <llec/manifold/coarsening.hpp>
#include <llec/manifold/confidence.hpp>
#include <llec/manifold/lines.hpp>
#include <llec/manifold/spectrum.hpp>
#include <llec/manifold/tree_building.hpp>
#include <llec/pipeline/custom.hpp>
#include <llec/pipeline/method.hpp>
#include <llec/result.hpp>

// `Mode::manifold` from the landmarks' graph on, for points and for given distances alike:
// spectrum, pieces, tree, levels.
namespace llec::detail {

/// The landmarks as a graph. `sample` has no points if only distances were given.
struct LinkedLandmarks {
  ManifoldSample sample;
  SparseColumns affinity;
  Terrain terrain;
  Geometry geometry{};
};

/// The landmarks' tree, and an embedding in which the clusters of its best cut lie along lines.
struct EmbeddedTree {
  ClusterTree tree;
  Matrix<double> coordinates;
  Segmentation lines;
};

LLEC_DETAIL_LAZY EmbeddedTree with_lines(ClusterTree tree, Matrix<double> coordinates) {
  Segmentation lines = lines_through(coordinates, tree.cut(tree.best_count));
  return {std::move(tree), std::move(coordinates), std::move(lines)};
}

LLEC_DETAIL_LAZY Segmentation read_lines(const Matrix<double>& coordinates, Index count,
                                         const ManifoldSample& sample, const Plan& plan,
                                         const Options& options) {
  const Vector<double>& weights = sample.weights;
  if (plan.stages.segmentation) {
    Segmentation lines = custom_segmentation<double>(coordinates, sample.points, count, plan);
    if (plan.clusters == 0 || static_cast<Index>(lines.subspaces.size()) == count) return lines;
    return resize_lines(lines, unit_columns<double>(coordinates), weights, count, plan.seed,
                        plan.execution);
  }
  return options.manifold.reading == Reading::peeling
             ? peel_lines(coordinates, weights, count, plan.segmentation, plan.seed, plan.execution)
             : fit_lines(coordinates, weights, count, plan.refinement, plan.seed, plan.execution);
}

/// For stages of the user's own, whose clusters are the answer as they stand, and so the leaves.
LLEC_DETAIL_LAZY EmbeddedTree tree_of_lines(const LinkedLandmarks& linked,
                                            Matrix<double> coordinates, Index count,
                                            const Plan& plan, const Options& options) {
  const Segmentation lines = read_lines(coordinates, count, linked.sample, plan, options);
  ClusterTree tree = merged_to_root(linked.terrain, lines.labels);
  tree.best_count = tree.leaf_count();
  tree.is_count_given = true;
  score_cuts(linked.terrain, probe(linked.terrain, plan.execution), tree,
             ManifoldOptions::cluster_limit, plan.execution);
  return with_lines(std::move(tree), std::move(coordinates));
}

/// Twice as many pieces as there are coordinates, and never fewer than the `given` count.
LLEC_DETAIL_LAZY Eigen::VectorXi pieces_of(const Matrix<double>& coordinates, Index given,
                                           const Vector<double>& weights, const Plan& plan,
                                           const Options& options) {
  const Index count = std::min(2 * coordinates.rows(), weights.size());
  Eigen::VectorXi pieces =
      options.manifold.reading == Reading::peeling
          ? peel_lines(coordinates, weights, count, plan.segmentation, plan.seed, plan.execution)
                .labels
          : cut_into_pieces(coordinates, weights, count, plan.seed, plan.execution);
  if (pieces.maxCoeff() + 1 < given) std::iota(pieces.data(), pieces.data() + pieces.size(), 0);
  return pieces;
}

LLEC_DETAIL_LAZY EmbeddedTree cluster_landmarks(LinkedLandmarks& linked, const Plan& plan,
                                                const Options& options, StageClock& clock) {
  const ManifoldSample& sample = linked.sample;
  const Index size = sample.weights.size();
  const Index given = std::min(plan.clusters, size);
  clock.enter(Stage::eigensolve);
  if (plan.stages.embedding) {
    Matrix<double> coordinates = custom_embedding<double>(sample.points, plan);
    clock.enter(Stage::segmentation);
    return tree_of_lines(linked, std::move(coordinates), given, plan, options);
  }
  // Points were thinned to landmarks already, but given distances were not.
  const CoarseGraph cells =
      coarsened(linked.affinity, sample.weights,
                linked.geometry.points ? size : landmark_limit(options.manifold, given));
  const Index embedded = cells.weights.size();
  // The pieces are twice as many as the coordinates, so those need serve only half the clusters.
  const Index expected = given > 0 ? given : options.manifold.most_clusters / 2;
  // Unless the given count is large, it changes nothing here, and so cuts the same tree.
  const Index many = std::max(coordinate_count(embedded, sample.observations.sum(), expected),
                              std::min(given, embedded));
  const Eigenpairs spectrum = affinity_spectrum(cells.affinity, many, plan.execution);

  clock.enter(Stage::segmentation);
  const Eigen::VectorXi cell_pieces =
      pieces_of(cluster_coordinates(spectrum, many), given, cells.weights, plan, options);
  Eigen::VectorXi pieces = cells.cell_of;
  for (int& piece : pieces) piece = cell_pieces[piece];
  ClusterTree tree =
      grown_tree(linked.terrain, linked.geometry, pieces, given, options.manifold, plan.execution);
  const Index count = tree.best_count;
  Matrix<double> coordinates = pick_columns<double>(
      cluster_coordinates(spectrum, std::min(count, spectrum.values.size())), cells.cell_of);
  if (!plan.stages.segmentation) return with_lines(std::move(tree), std::move(coordinates));
  return tree_of_lines(linked, std::move(coordinates), count, plan, options);
}

/// What a labeler needs for the tree's best cut and its levels, but for the landmarks' places.
LLEC_DETAIL_LAZY LabelerState model_of(const Terrain& terrain, const ClusterTree& tree,
                                       const Options& options) {
  LabelerState model =
      model_of(terrain, tree.cut(tree.best_count), options.embedding.neighbors, options.manifold);
  model.levels.clear();
  for (const Index count : level_counts(tree)) {
    const Eigen::VectorXi labels = tree.cut(count);
    model.levels.insert(model.levels.end(), labels.data(), labels.data() + labels.size());
  }
  return model;
}

/// All of a `Result` that does not need the points.
template <class Scalar>
Result<Scalar> result_of_tree(ManifoldSample sample, EmbeddedTree embedded,
                              const std::shared_ptr<const Labeler>& labeler, Votes votes,
                              const Options& options) {
  Result<Scalar> result;
  const ClusterTree& tree = result.tree = std::move(embedded.tree);
  for (const Index count : level_counts(tree)) {
    const auto level = static_cast<Index>(result.levels.size());
    const ClusterTree::Merge merge = count > 1 ? tree.merge_of(count) : ClusterTree::Merge{};
    if (count == tree.best_count) result.best_level = level;
    result.levels.push_back(
        {count, merge.score, merge.is_proved, labels_of(*labeler, votes.voters, level)});
  }
  result.labels = labels_of(*labeler, std::move(votes.voters));
  result.confidence = std::move(votes.confidence);
  result.metric = options.metric;
  result.labeler = labeler;
  result.summary = summarize(sample.distinct_points,
                             {std::move(sample.points), std::move(sample.weights),
                              std::move(embedded.coordinates), std::move(embedded.lines)},
                             options);
  return result;
}

}  // namespace llec::detail
