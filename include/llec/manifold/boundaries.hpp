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

/// From the root down, gives the lighter side of a merge to the other if its mass is below `least`.
/// Its landmarks then count as no denser than the way there, so that a far clump can be noise.
LLEC_DETAIL_LAZY void dissolve_small_branches(Terrain& terrain, ClusterTree& tree, double least) {
  for (auto merge = tree.merges.rbegin(); merge != tree.merges.rend(); ++merge) {
    const std::array<int, 3> ends{merge->begin, merge->middle, merge->end};
    const std::array<std::vector<int>, 2> sides{landmarks_in(tree, ends[0], ends[1]),
                                                landmarks_in(tree, ends[1], ends[2])};
    const std::array<double, 2> masses{mass_of(terrain, sides[0]), mass_of(terrain, sides[1])};
    const std::size_t light = masses[1] < masses[0];
    if (sides[light].empty() || masses[light] >= least) continue;
    const std::size_t heavy = 1 - light;
    double pass = std::numeric_limits<double>::max();
    for (const int i : sides[light]) {
      for (const Link& link : terrain[i].links) {
        const int leaf = tree.leaves[link.to];
        if (leaf < ends[light] || leaf >= ends[light + 1]) {
          pass = std::min(pass, pass_of(terrain, i, link));
        }
      }
    }
    move_into(terrain, tree.leaves, sides[light], ends[heavy], ends[heavy + 1]);
    for (const int i : sides[light]) {
      terrain[i].spacing = std::max(terrain[i].spacing, pass);
      // Refinement may have left it without a link to the other side.
      if ((tree.leaves[i] >= ends[1]) == light) tree.leaves[i] = tree.leaves[sides[heavy].front()];
    }
  }
  drop_empty_leaves(tree);
}

}  // namespace llec::detail
