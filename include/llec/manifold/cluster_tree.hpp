#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

#include <llec/core/dense.hpp>
#include <llec/core/errors.hpp>
#include <llec/core/types.hpp>

namespace llec {

/// How the pieces of a point set merge, two at a time, into one cluster. Every answer of manifold
/// mode is a cut of this tree. Its leaves are numbered from left to right, so that each branch is a
/// range of them.
struct ClusterTree {
  /// The leaves from `begin` to before `middle` join those from `middle` to before `end`.
  struct Merge {
    int begin = 0;
    int middle = 0;
    int end = 0;
    /// In standard deviations, how surely the density along the boundary is lower than on both
    /// sides. A valley is proved from about 1 on, or from less among many clusters.
    double evidence = 0;
    /// Whether valleys prove the clusters before this merge, or finer ones that these are made of.
    bool is_proved = false;
    /// Of the clusters before this merge, as `Level::score`. It is 0 if there are more of them than
    /// were looked for.
    double score = 0;
  };

  Eigen::VectorXi leaves;     ///< The leaf of each landmark. None is empty.
  std::vector<Merge> merges;  ///< In order: the last one makes the root.
  Index best_count = 1;       ///< The count that was given, or else the one that was found.
  bool is_count_given = false;

  [[nodiscard]] Index leaf_count() const { return static_cast<Index>(merges.size()) + 1; }

  /// The finest count that valleys prove; 1 if there is none.
  [[nodiscard]] Index proved_count() const {
    return 1 + std::count_if(merges.begin(), merges.end(),
                             [](const Merge& merge) { return merge.is_proved; });
  }

  /// The merge that leaves `count` - 1 clusters; `count` is from 2 to `leaf_count()`.
  [[nodiscard]] const Merge& merge_of(Index count) const {
    check_count(count, 2);
    return merges[static_cast<std::size_t>(leaf_count() - count)];
  }

  /// The label of each landmark among `count` clusters, in order of appearance. A cut with more
  /// clusters only divides those of a cut with fewer.
  [[nodiscard]] Eigen::VectorXi cut(Index count) const {
    check_count(count, 1);
    Eigen::VectorXi branch_of = detail::filled(leaf_count(), 0);
    for (Index above = 2; above <= count; ++above) branch_of[merge_of(above).middle] = 1;
    std::partial_sum(branch_of.data(), branch_of.data() + leaf_count(), branch_of.data());
    Eigen::VectorXi label_of = detail::filled(count, -1);
    Eigen::VectorXi labels(leaves.size());
    int used = 0;
    for (Index i = 0; i < leaves.size(); ++i) {
      int& label = label_of[branch_of[leaves[i]]];
      if (label < 0) label = used++;
      labels[i] = label;
    }
    return labels;
  }

 private:
  void check_count(Index count, int least) const {
    detail::require(count >= least && count <= leaf_count(), "count", count, "be from ", least,
                    " to the number of leaves, ", leaf_count());
  }
};

/// One of the answers that a fit offers.
struct Level {
  Index count = 1;  ///< Of clusters.
  /// From 0 to 1, for comparing the levels of one fit: the silhouette along the neighbour graph,
  /// times the graph's modularity. One cluster has 0.
  double score = 0;
  bool is_proved = false;  ///< Whether valleys in the density part the clusters. Never for one.
  Eigen::VectorXi labels;  ///< One per point. The same points are noise at every level.
};

}  // namespace llec
