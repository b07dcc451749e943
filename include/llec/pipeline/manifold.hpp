#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include <llec/core/timing.hpp>
#include <llec/embedding/neighbors.hpp>
#include <llec/manifold/affinity.hpp>
#include <llec/manifold/landmarks.hpp>
#include <llec/pipeline/manifold_clusters.hpp>
#include <llec/pipeline/point_data.hpp>

// `Mode::manifold` for points: landmarks, neighbours and affinity, then the tree, then the vote.
namespace llec::detail {

LLEC_DETAIL_LAZY SparseColumns link_landmarks(const ManifoldSample& sample, Plan plan,
                                              const Options& options, StageClock& clock) {
  clock.enter(Stage::neighbors);
  plan.embedding = with_outer_neighbors(plan.embedding);
  const NeighborGraph graph = plan.stages.neighbors && !plan.stages.embedding
                                  ? custom_neighbors<double>(sample.points, plan)
                                  : find_neighbors(sample.points, plan.embedding, plan.execution);
  clock.enter(Stage::weights);
  return manifold_affinity(sample.points, sample.weights, graph, options.embedding,
                           options.manifold, plan.execution);
}

/// The weighted mean of each cluster's points. One that no point has taken keeps its landmarks'.
template <class Scalar>
Matrix<double> cluster_means(const PointData<Scalar>& data, Eigen::VectorXi labels,
                             const ManifoldSample& sample, const Segmentation& lines) {
  Vector<Scalar> weights = near_one<Scalar>(data.weights);
  Eigen::VectorXi is_taken = filled(static_cast<Index>(lines.subspaces.size()), 0);
  for (Index i = 0; i < labels.size(); ++i) {
    if (labels[i] == noise_label) weights[i] = 0;
    labels[i] = std::max(labels[i], 0);
    is_taken[labels[i]] |= weights[i] > 0;
  }
  Matrix<double> means = subspace_means(lines, sample.points, sample.weights);
  if (is_taken.maxCoeff() > 0) {
    Segmentation all{std::move(labels), lines.subspaces};
    for (Subspace& subspace : all.subspaces) subspace.seed = 0;
    const Matrix<double> exact = subspace_means(all, data.points, weights);
    for (Index label = 0; label < means.cols(); ++label) {
      if (is_taken[label] != 0) std::copy_n(&exact(0, label), means.rows(), &means(0, label));
    }
  }
  return data.on_sphere ? unit_columns<double>(means) : means;
}

/// All of a `Result` but its distortion and times.
template <class Scalar>
Result<Scalar> cluster_manifolds(const PointData<Scalar>& data, const Options& options,
                                 const Plan& plan, StageClock& clock) {
  LinkedLandmarks linked;
  const ManifoldSample& sample = linked.sample = select_manifold_sample(
      data.points, data.weights, plan.clusters, options.manifold, plan.execution);
  linked.affinity = link_landmarks(sample, plan, options, clock);
  linked.terrain = survey(sample, linked.affinity);
  linked.geometry.points = &sample.points;
  EmbeddedTree embedded = cluster_landmarks(linked, plan, options, clock);

  clock.enter(Stage::neighbors);
  const auto labeler = std::make_shared<const LandmarkVote<>>(
      sample.points, model_of(linked.terrain, embedded.tree, options));
  Votes votes = votes_on<Scalar>(*labeler, data.points, plan.execution);

  clock.enter(Stage::refinement);
  const Matrix<double> means =
      cluster_means(data, labels_of(*labeler, votes.voters), sample, embedded.lines);
  Result<Scalar> result = result_of_tree<Scalar>(std::move(linked.sample), std::move(embedded),
                                                 labeler, std::move(votes), options);
  result.centers = converted<Scalar, double>(means);
  return result;
}

}  // namespace llec::detail
