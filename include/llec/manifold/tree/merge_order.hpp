#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <llec/manifold/cluster_tree.hpp>
#include <llec/manifold/regions.hpp>
#include <llec/manifold/terrain.hpp>
#include <llec/manifold/tree/joins.hpp>
#include <llec/manifold/tree/parts.hpp>
#include <llec/manifold/tuning.hpp>

// Merges pieces to the root. Boundaries without a valley go first, so that the clusters which
// valleys prove are a cut of the tree.
namespace llec::detail {

/// The evidence that a boundary needs among `count` clusters: one standard deviation for a few.
/// Where many have passed, the next is less likely to be a fluke, so the bar sinks with the count,
/// as in Benjamini and Hochberg's procedure.
inline double evidence_bar(Index count) {
  const double many = std::max(static_cast<double>(count) / tuned::few_clusters, 1.0);
  return 1 - tuned::bar_decline * std::log(many);
}

/// Cuts each piece into the parts that hang together through neighbours. Separate groups are all
/// at right angles in the embedding, so one piece may have taken parts of several.
LLEC_DETAIL_LAZY Eigen::VectorXi connected_parts(const Terrain& terrain,
                                                 const Eigen::VectorXi& pieces) {
  checked_label_count(pieces, terrain.size());
  return linked_parts(pieces, [&terrain](int from, const auto& take) {
    for (const Link& link : terrain[from].links) {
      if (link.length <= std::max(terrain[from].reach, terrain[link.to].reach)) take(link.to);
    }
  });
}

/// The tightest boundary that has no valley. A minor one does not count: if a chance gap cuts a
/// fragment off its curve, the fragment must not join another curve that it barely touches.
LLEC_DETAIL_LAZY std::optional<Boundary> tightest_unproved(Regions<>& regions) {
  for (const auto& entry : regions.tightest_first()) {
    if (regions.relative_strength(entry.second) < tuned::minor_share) continue;
    if (regions.evidence(entry.second) < evidence_bar(regions.count())) return entry.second;
  }
  return std::nullopt;
}

/// The tightest boundary of a region that is minor beside the mean cluster to come, or else of any.
/// So an outlying clump, however remote, takes no label from larger groups.
LLEC_DETAIL_LAZY Boundary tightest_of_proved(Regions<>& regions, double total_mass) {
  const double clump = tuned::minor_share * total_mass / static_cast<double>(regions.count() - 1);
  for (const auto& entry : regions.tightest_first()) {
    if (regions.lesser_mass(entry.second) < clump) return entry.second;
  }
  return regions.tightest_first().begin()->second;
}

/// The tree whose leaves are `parts`, without scores.
LLEC_DETAIL_LAZY ClusterTree merged_to_root(const Terrain& terrain, const Eigen::VectorXi& parts) {
  Regions<> regions(terrain, parts);
  Joins<> joins(regions.count());
  for (bool is_proved = false; regions.count() > 1;) {
    require(!regions.tightest_first().empty(), "the number of components of affinity",
            regions.count(), "be 1");
    const std::optional<Boundary> unproved = is_proved ? std::nullopt : tightest_unproved(regions);
    is_proved = !unproved;
    const Boundary boundary =
        unproved ? *unproved : tightest_of_proved(regions, static_cast<double>(terrain.size()));
    ClusterTree::Merge& merge = joins.add(boundary.first, boundary.second);
    merge.evidence = regions.evidence(boundary);
    merge.is_proved = is_proved;
    regions.merge(boundary);
  }
  return joins.tree(parts);
}

}  // namespace llec::detail
