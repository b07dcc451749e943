#pragma once

#include <cstddef>
#include <vector>

#include <llec/core/column_math.hpp>
#include <llec/core/dense.hpp>
#include <llec/manifold/tree/joins.hpp>

namespace llec::detail {

/// The cost of merging two groups that do not touch.
inline constexpr double never = 1e300;

/// The links between pieces, from those between their nodes.
LLEC_DETAIL_LAZY Matrix<double> summed_links(const Matrix<double>& links,
                                             const Eigen::VectorXi& pieces) {
  const Index count = pieces.maxCoeff() + 1;
  Matrix<double> sums = zeros<double>(count, count);
  for (Index j = 0; j < links.cols(); ++j) {
    for (Index i = 0; i < links.rows(); ++i) sums(pieces[i], pieces[j]) += links(i, j);
  }
  return sums;
}

LLEC_DETAIL_LAZY void merge_links(Matrix<double>& links, Index into, Index from) {
  for (Index i = 0; i < links.cols(); ++i) links(into, i) = links(i, into) += links(i, from);
}

/// Merges the cheapest two groups until one is left. A merge's `score` is its cost.
///
/// \param groups One for each piece at first. It has `cost(a, b)` and `merge(into, from)`.
template <class Groups>
ClusterTree merge_pieces_to_root(Groups groups, const Eigen::VectorXi& pieces) {
  const int count = pieces.maxCoeff() + 1;
  std::vector<int> left;
  Matrix<double> costs(count, count);
  for (int b = 0; b < count; ++b) {
    for (const int a : left) costs(a, b) = costs(b, a) = groups.cost(a, b);
    left.push_back(b);
  }
  Joins<> joins(count);
  while (left.size() > 1) {
    std::size_t first = 0;
    std::size_t second = 1;
    for (std::size_t j = 1; j < left.size(); ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        if (costs(left[i], left[j]) >= costs(left[first], left[second])) continue;
        first = i;
        second = j;
      }
    }
    const int into = left[first];
    const int from = left[second];
    joins.add(into, from).score = costs(into, from);
    groups.merge(into, from);
    left.erase(left.begin() + static_cast<Index>(second));
    for (const int other : left) {
      if (other != into) costs(into, other) = costs(other, into) = groups.cost(into, other);
    }
  }
  return joins.tree(pieces);
}

/// The number of groups that are left when the first merge costs more than `limit`.
inline Index count_at_cost(const ClusterTree& tree, double limit) {
  Index count = tree.leaf_count();
  while (count > 1 && tree.merge_of(count).score <= limit) --count;
  return count;
}

}  // namespace llec::detail
