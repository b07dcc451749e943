#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <llec/manifold/cluster_tree.hpp>

namespace llec::detail {

/// Records how parts join, two groups at a time, and numbers them as a `ClusterTree` needs. A group
/// is named by its lowest part.
LLEC_DETAIL_LAZY class Joins {
 public:
  explicit Joins(Index parts) : next_(filled(parts, -1)), sizes_(filled(parts, 1)) {}

  /// `left` is below `right`. Returns the merge, for the caller to fill in what it knows of it.
  ClusterTree::Merge& add(int left, int right) {
    merges_.push_back({0, sizes_[left], sizes_[left] + sizes_[right]});
    firsts_.push_back(left);
    sizes_[left] += sizes_[right];
    while (next_[left] >= 0) left = next_[left];
    next_[left] = right;
    return merges_.back();
  }

  /// Once one group is left. `parts` has the part of each landmark.
  [[nodiscard]] ClusterTree tree(Eigen::VectorXi parts) const {
    ClusterTree tree{std::move(parts), merges_};
    Eigen::VectorXi leaf_of(next_.size());
    for (int part = 0, leaf = 0; part >= 0; part = next_[part]) leaf_of[part] = leaf++;
    for (int& leaf : tree.leaves) leaf = leaf_of[leaf];
    for (std::size_t i = 0; i < firsts_.size(); ++i) {
      ClusterTree::Merge& merge = tree.merges[i];
      merge.begin = leaf_of[firsts_[i]];
      merge.middle += merge.begin;
      merge.end += merge.begin;
    }
    return tree;
  }

 private:
  Eigen::VectorXi next_;  // A group's parts form a chain, which starts at its lowest.
  Eigen::VectorXi sizes_;
  std::vector<ClusterTree::Merge> merges_;
  std::vector<int> firsts_;
};

}  // namespace llec::detail
