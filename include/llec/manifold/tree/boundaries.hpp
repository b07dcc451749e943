#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include <llec/manifold/cluster_tree.hpp>
#include <llec/manifold/terrain.hpp>
#include <llec/manifold/tuning.hpp>

// Moves landmarks between the leaves of a tree, whose cuts therefore stay nested.
namespace llec::detail {

/// The landmarks in the leaves from `begin` to before `end`.
LLEC_DETAIL_LAZY std::vector<int> landmarks_in(const ClusterTree& tree, int begin, int end) {
  std::vector<int> members;
  for (int i = 0; i < tree.leaves.size(); ++i) {
    if (tree.leaves[i] >= begin && tree.leaves[i] < end) members.push_back(i);
  }
  return members;
}

/// Gives each of `movers` the leaf of its strongest link among the leaves from `begin` to before
/// `end`, or among the movers that have arrived there. One that has no such link keeps its leaf.
LLEC_DETAIL_LAZY void move_into(const Terrain& terrain, Eigen::VectorXi& leaves,
                                std::vector<int> movers, int begin, int end) {
  Eigen::VectorXi settled = leaves;
  for (const int i : movers) settled[i] = -1;
  for (std::size_t before = 0; before != movers.size();) {
    before = movers.size();
    std::vector<int> waiting;
    std::vector<int> arrived;
    for (const int i : movers) {
      double strongest = 0;
      for (const Link& link : terrain[i].links) {
        const int leaf = settled[link.to];
        if (leaf < begin || leaf >= end || link.strength <= strongest) continue;
        strongest = link.strength;
        leaves[i] = leaf;
      }
      (strongest > 0 ? arrived : waiting).push_back(i);
    }
    for (const int i : arrived) settled[i] = leaves[i];
    movers = std::move(waiting);
  }
}

/// Per leaf and for the end, how many of the leaves before it hold a landmark.
LLEC_DETAIL_LAZY Eigen::VectorXi used_leaves_before(const Eigen::VectorXi& leaves, Index count) {
  Eigen::VectorXi before = filled(count + 1, 0);
  for (const int leaf : leaves) before[leaf + 1] = 1;
  std::partial_sum(before.data(), before.data() + before.size(), before.data());
  return before;
}

/// Renumbers the leaves without the empty ones, and drops the merges that are left with one side.
LLEC_DETAIL_LAZY void drop_empty_leaves(ClusterTree& tree) {
  const Eigen::VectorXi before = used_leaves_before(tree.leaves, tree.leaf_count());
  for (int& leaf : tree.leaves) leaf = before[leaf];
  for (ClusterTree::Merge merge : std::exchange(tree.merges, {})) {
    for (int* place : {&merge.begin, &merge.middle, &merge.end}) *place = before[*place];
    if (merge.begin < merge.middle && merge.middle < merge.end) tree.merges.push_back(merge);
  }
}

/// The links among the landmarks of one branch, for dividing it in two. A division has 0 or 1 for
/// each of them. A link counts by the root of its strength: with links as unequal as they come, a
/// boundary sticks at any few weak ones, and where it ends depends on the seed.
LLEC_DETAIL_LAZY class Branch {
 public:
  Branch(const Terrain& terrain, const std::vector<int>& members)
      : degrees_(static_cast<Index>(members.size())) {
    Eigen::VectorXi place_of = filled(terrain.size(), -1);
    int place = 0;
    for (const int i : members) place_of[i] = place++;
    for (const int i : members) {
      const int own = place_of[i];
      // The faint part keeps a landmark without other links in its place.
      degrees_[own] = terrain[i].self_link + tuned::faint * tuned::faint * terrain[i].mass;
      links_.push_back({own, own, degrees_[own]});
      for (const Link& link : terrain[i].links) {
        if (place_of[link.to] < 0) continue;
        links_.push_back({own, place_of[link.to], std::sqrt(link.strength)});
        degrees_[own] += links_.back().strength;
      }
    }
  }

  /// The shares of each side's links that cross to the other, added up.
  [[nodiscard]] double normalized_cut(const Vector<double>& sides) const {
    std::array<double, 2> volumes{};
    double cut = 0;
    for (const Step& link : links_) {
      volumes[sides[link.from] > 0] += link.strength;
      if (sides[link.from] > sides[link.to]) cut += link.strength;
    }
    if (volumes[0] == 0 || volumes[1] == 0) return std::numeric_limits<double>::max();
    return cut / volumes[0] + cut / volumes[1];
  }

  /// Finds how likely a short random walk from each landmark is to end on side 1, and divides anew
  /// halfway between the two sides' means of that. In few dimensions the walk stays near, and only
  /// smooths the boundary. In many it crosses the branch, and finds its first eigenvector.
  [[nodiscard]] Vector<double> smoothed(const Vector<double>& sides) const {
    Vector<double> chances = sides;
    for (int step = 0; step < tuned::walk_steps; ++step) {
      Vector<double> sums = filled(sides.size(), 0.0);
      for (const Step& link : links_) sums[link.from] += link.strength * chances[link.to];
      for (Index i = 0; i < sides.size(); ++i) chances[i] = sums[i] / degrees_[i];
    }
    std::array<double, 2> volumes{};
    std::array<double, 2> sums{};
    for (Index i = 0; i < sides.size(); ++i) {
      volumes[sides[i] > 0] += degrees_[i];
      sums[sides[i] > 0] += degrees_[i] * chances[i];
    }
    const double halfway = (sums[0] / volumes[0] + sums[1] / volumes[1]) / 2;
    for (double& chance : chances) chance = chance > halfway;
    return chances;
  }

 private:
  struct Step {
    int from;
    int to;
    double strength;
  };

  std::vector<Step> links_;
  Vector<double> degrees_;
};

/// The leaves after smoothing the boundary of `merge` for as long as that lowers its normalized
/// cut. Both of its sides hold landmarks.
LLEC_DETAIL_LAZY Eigen::VectorXi with_finer_boundary(const Terrain& terrain,
                                                     const ClusterTree& tree,
                                                     const ClusterTree::Merge& merge) {
  const std::vector<int> members = landmarks_in(tree, merge.begin, merge.end);
  const Branch<> branch(terrain, members);
  Vector<double> sides(static_cast<Index>(members.size()));
  Index place = 0;
  for (const int i : members) sides[place++] = tree.leaves[i] >= merge.middle;
  for (double cut = branch.normalized_cut(sides);;) {
    Vector<double> trial = branch.smoothed(sides);
    const double lower = branch.normalized_cut(trial);
    if (lower >= cut) break;
    sides = std::move(trial);
    cut = lower;
  }
  std::array<std::vector<int>, 2> movers;
  place = 0;
  for (const int i : members) {
    const bool is_right = sides[place++] > 0;
    if (is_right != (tree.leaves[i] >= merge.middle)) movers[is_right].push_back(i);
  }
  Eigen::VectorXi leaves = tree.leaves;
  move_into(terrain, leaves, movers[0], merge.begin, merge.middle);
  move_into(terrain, leaves, movers[1], merge.middle, merge.end);
  return leaves;
}

/// Places each boundary more finely than the pieces did, from the root down, but keeps at least
/// `least_leaves`.
LLEC_DETAIL_LAZY void refine_boundaries(const Terrain& terrain, ClusterTree& tree,
                                        Index least_leaves) {
  const Index count = tree.leaf_count();
  Eigen::VectorXi used = used_leaves_before(tree.leaves, count);
  for (auto merge = tree.merges.rbegin(); merge != tree.merges.rend(); ++merge) {
    const int middle = used[merge->middle];
    if (used[merge->begin] == middle || middle == used[merge->end]) continue;
    Eigen::VectorXi leaves = with_finer_boundary(terrain, tree, *merge);
    Eigen::VectorXi still_used = used_leaves_before(leaves, count);
    if (still_used[count] < std::min(least_leaves, count)) continue;
    tree.leaves = std::move(leaves);
    used = std::move(still_used);
  }
  drop_empty_leaves(tree);
}

/// The lighter side of a merge, and the other.
struct Imbalance {
  std::vector<int> light;
  std::vector<int> heavy;
  double light_mass = 0;
  int heavy_begin = 0;  ///< The range of the heavy side's leaves.
  int heavy_end = 0;
};

LLEC_DETAIL_LAZY Imbalance imbalance_of(const Terrain& terrain, const ClusterTree& tree,
                                        const ClusterTree::Merge& merge) {
  std::vector<int> left = landmarks_in(tree, merge.begin, merge.middle);
  std::vector<int> right = landmarks_in(tree, merge.middle, merge.end);
  const double left_mass = mass_of(terrain, left);
  const double right_mass = mass_of(terrain, right);
  if (right_mass < left_mass) {
    return {std::move(right), std::move(left), right_mass, merge.begin, merge.middle};
  }
  return {std::move(left), std::move(right), left_mass, merge.middle, merge.end};
}

/// Counts the landmarks of a clump, in ascending order, as no denser than the way there. So a far
/// one has a low confidence in the cluster that it joins, and can be noise.
LLEC_DETAIL_LAZY void set_apart(Terrain& terrain, const std::vector<int>& clump) {
  double pass = std::numeric_limits<double>::max();
  for (const int i : clump) {
    for (const Link& link : terrain[i].links) {
      if (std::binary_search(clump.begin(), clump.end(), link.to)) continue;
      pass = std::min(pass, pass_of(terrain, i, link));
    }
  }
  for (const int i : clump) terrain[i].spacing = std::max(terrain[i].spacing, pass);
}

/// From the root down, gives the lighter side of a merge to the other if its mass is below `least`.
LLEC_DETAIL_LAZY void dissolve_small_branches(Terrain& terrain, ClusterTree& tree, double least) {
  for (auto merge = tree.merges.rbegin(); merge != tree.merges.rend(); ++merge) {
    const Imbalance sides = imbalance_of(terrain, tree, *merge);
    if (sides.light.empty() || sides.light_mass >= least) continue;
    set_apart(terrain, sides.light);
    // This leaf is for any that refinement has left without a link to the other side.
    for (const int i : sides.light) tree.leaves[i] = tree.leaves[sides.heavy.front()];
    move_into(terrain, tree.leaves, sides.light, sides.heavy_begin, sides.heavy_end);
  }
  drop_empty_leaves(tree);
}

/// Sets apart the minor clusters that valleys prove, but for which the best cut has no label.
LLEC_DETAIL_LAZY void set_clumps_apart(Terrain& terrain, const ClusterTree& tree) {
  const Index proved = tree.proved_count();
  const double minor =
      tuned::minor_share * static_cast<double>(terrain.size()) / static_cast<double>(proved);
  for (Index count = proved; count > tree.best_count; --count) {
    const Imbalance sides = imbalance_of(terrain, tree, tree.merge_of(count));
    if (sides.light_mass < minor) set_apart(terrain, sides.light);
  }
}

}  // namespace llec::detail
