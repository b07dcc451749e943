#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <llec/core/ranking.hpp>
#include <llec/manifold/cluster_tree.hpp>
#include <llec/manifold/cuts/scores.hpp>
#include <llec/manifold/terrain.hpp>
#include <llec/manifold/tree/boundaries.hpp>
#include <llec/manifold/tuning.hpp>

// Noise is what lies far sparser than the core of its cluster, be it a point or a whole branch.
namespace llec::detail {

/// For each cluster, the spacing in its core: the lower quartile, by mass. Piles and strays do not
/// count, and a cluster of nothing else has 0.
LLEC_DETAIL_LAZY Vector<double> core_spacings(const Terrain& terrain,
                                              const Eigen::VectorXi& labels) {
  Vector<double> to_come = filled(checked_label_count(labels, terrain.size()), 0.0);
  Vector<double> cores = to_come;
  const auto counted = [&](Index i) {
    return terrain[i].spacing > 0 && !terrain[i].is_stray ? terrain[i].mass : 0;
  };
  for (Index i = 0; i < terrain.size(); ++i) to_come[labels[i]] += counted(i) / 4;
  for (const auto& [spacing, i] :
       ranked_by(terrain.size(), [&](Index j) { return terrain[j].spacing; })) {
    if (to_come[labels[i]] > 0) cores[labels[i]] = spacing;
    to_come[labels[i]] -= counted(i);
  }
  return cores;
}

/// How many times the spacing of a core that of noise is. The logarithm of the spacing varies less
/// in more dimensions.
inline double noise_ratio(const Terrain& terrain, double strength) {
  return std::exp(tuned::noise_deviations / (strength * std::sqrt(terrain.dimension)));
}

/// For each cluster, the spacing past which a point is an outlier.
LLEC_DETAIL_LAZY Vector<double> noise_fences(const Terrain& terrain, const Eigen::VectorXi& labels,
                                             double strength) {
  Vector<double> fences = scaled(core_spacings(terrain, labels), noise_ratio(terrain, strength));
  // A pile has no spacing, but its near-duplicates belong to it.
  for (Index i = 0; i < terrain.size(); ++i) {
    if (terrain[i].spacing > 0 || terrain[i].links.empty()) continue;
    fences[labels[i]] =
        std::max(fences[labels[i]], tuned::negligible_length * terrain[i].links.front().length);
  }
  return fences;
}

/// The landmarks of those of `count` clusters that are only scattered points. Most of such a
/// cluster is noise beside the densest one, and fills many dimensions, unlike a ring or a shell.
/// And its points are no nearer to each other than to another cluster.
LLEC_DETAIL_LAZY std::vector<int> scattered_landmarks(const Terrain& terrain, const Probes& probes,
                                                      const Eigen::VectorXi& labels, Index count) {
  double densest = std::numeric_limits<double>::max();
  for (const double core : core_spacings(terrain, labels)) {
    if (core > 0) densest = std::min(densest, core);
  }
  std::vector<Mean> sparse(static_cast<std::size_t>(count));
  for (Index i = 0; i < terrain.size(); ++i) {
    const Site& site = terrain[i];
    // Past three dimensions, the nearest neighbour is over half as far as the tenth.
    const bool is_sparse =
        site.spacing / noise_ratio(terrain, 1) > densest && 2 * site.nearest > site.reach;
    if (!site.is_stray) sparse[static_cast<std::size_t>(labels[i])].add(is_sparse, site.mass);
  }
  const std::vector<Mean> cohesion =
      silhouettes(terrain, probes, probes_by_label(terrain, probes, labels, count));
  std::vector<int> scattered;
  for (int i = 0; i < terrain.size(); ++i) {
    const auto label = static_cast<std::size_t>(labels[i]);
    if (2 * sparse[label].value() > 1 && cohesion[label].value() < 0) scattered.push_back(i);
  }
  return scattered;
}

/// Marks the scattered clusters of the best cut as strays, and gives their landmarks to their
/// neighbours, unless fewer than `least_leaves` would be left. Returns whether it did.
LLEC_DETAIL_LAZY bool dissolve_scattered(Terrain& terrain, const Probes& probes, ClusterTree& tree,
                                         Index least_leaves) {
  const std::vector<int> strays =
      scattered_landmarks(terrain, probes, tree.cut(tree.best_count), tree.best_count);
  ClusterTree rest = tree;
  move_into(terrain, rest.leaves, strays, 0, static_cast<int>(tree.leaf_count()));
  drop_empty_leaves(rest);
  if (rest.leaf_count() == tree.leaf_count() || rest.leaf_count() < least_leaves) return false;
  tree = std::move(rest);
  for (const int i : strays) terrain[i].is_stray = true;
  return true;
}

}  // namespace llec::detail
