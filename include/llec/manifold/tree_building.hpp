#pragma once

#include <algorithm>

#include <Eigen/SparseCore>

#include <llec/manifold/cluster_tree.hpp>
#include <llec/manifold/cuts/levels.hpp>
#include <llec/manifold/manifold_options.hpp>
#include <llec/manifold/sample.hpp>
#include <llec/manifold/terrain.hpp>
#include <llec/manifold/tree/boundaries.hpp>
#include <llec/manifold/tree/merge_order.hpp>
#include <llec/manifold/tree/noise.hpp>

namespace llec {
namespace detail {

/// See `build_cluster_tree`. It marks strays and remote clumps in `terrain`.
LLEC_DETAIL_LAZY ClusterTree grown_tree(Terrain& terrain, const Geometry& geometry,
                                        const Eigen::VectorXi& pieces, Index clusters,
                                        const ManifoldOptions& options,
                                        const Execution& execution) {
  ClusterTree tree = merged_to_root(terrain, connected_parts(terrain, pieces));
  report(execution, Stage::segmentation, 0);
  refine_boundaries(terrain, tree, clusters);
  if (options.least_size > 0) {
    // The sum of the masses is rounded, and a cluster of just that size must stay.
    const double least = options.least_size * (1 - tuned::faint) / terrain.weight_of_unit_mass;
    dissolve_small_branches(terrain, tree, least);
  }
  const Probes probes = probe(terrain, execution);
  tree.is_count_given = clusters > 0;
  do {
    score_cuts(terrain, probes, tree, std::max<Index>(options.most_clusters, clusters), execution);
    tree.best_count = clusters > 0
                          ? std::min(clusters, tree.leaf_count())
                          : found_count(terrain, geometry, probes, tree, options, execution);
  } while (dissolve_scattered(terrain, probes, tree, clusters));
  set_clumps_apart(terrain, tree);
  return tree;
}

/// See `piece_count`.
inline Index coordinate_count(Index landmarks, double observations, Index clusters) {
  const Index wanted =
      std::max<Index>(tuned::usual_coordinates, spectrum_size(clusters, landmarks));
  const auto filled = static_cast<Index>(2 * observations / tuned::least_group);
  return std::clamp<Index>(std::min(wanted, filled), 1, landmarks);
}

}  // namespace detail

/// In how many coordinates to cut the embedding into pieces, so that none straddles two of up to
/// `clusters`. It takes at least as many pieces; `fit` cuts twice as many.
inline Index piece_count(const ManifoldSample& sample, Index clusters) {
  return detail::coordinate_count(sample.points.cols(), sample.observations.sum(), clusters);
}

/// Merges pieces to one cluster, and chooses a cut of that tree.
///
/// The most tightly linked regions merge first, but those with a valley in the density between them
/// only when no others are left. Each boundary is then smoothed, and branches that are too small or
/// only scattered points are dissolved. The count is the one that valleys prove if those clusters
/// are curves or single clouds, and otherwise the one with the best score.
///
/// \param affinity The sample's, as from `manifold_affinity`.
/// \param pieces   A label per landmark, from 0 and with none left out, as from `cut_into_pieces`.
/// \param clusters The count, if it is known; otherwise 0.
/// \param options  `most_clusters`, `least_size` and `proved_only` are used.
LLEC_DETAIL_LAZY ClusterTree build_cluster_tree(const ManifoldSample& sample,
                                                const Eigen::SparseMatrix<double>& affinity,
                                                const Eigen::VectorXi& pieces, Index clusters = 0,
                                                const ManifoldOptions& options = {},
                                                const Execution& execution = {}) {
  options.validate();
  detail::require_at_least("clusters", clusters, 0);
  detail::Terrain terrain = detail::survey(sample, affinity);
  return detail::grown_tree(terrain, {&sample.points}, pieces, clusters, options, execution);
}

}  // namespace llec
