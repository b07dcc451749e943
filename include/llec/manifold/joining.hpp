#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>
#include <vector>

#include <Eigen/SparseCore>

#include <llec/core/dense.hpp>
#include <llec/core/parallel.hpp>
#include <llec/embedding/neighbor_graph.hpp>
#include <llec/manifold/distance_graph.hpp>
#include <llec/manifold/tree/parts.hpp>
#include <llec/manifold/tuning.hpp>

namespace llec::detail {

/// For each point, the first point of its component; edges count both ways.
LLEC_DETAIL_LAZY Eigen::VectorXi undirected_components(const NeighborGraph& graph) {
  DisjointSets components(graph.size());
  for (int point = 0; point < graph.size(); ++point) {
    for (const int neighbor : graph.of(point)) components.join(point, neighbor);
  }
  Eigen::VectorXi firsts(graph.size());
  for (int point = 0; point < graph.size(); ++point) firsts[point] = components.first_of(point);
  return firsts;
}

struct Gap {
  int from;
  int to;
  double width;
};

/// The shortest gaps that join all components: Prim's spanning tree, on a sample of their points.
LLEC_DETAIL_LAZY std::vector<Gap> spanning_gaps(const Length& length,
                                                const Eigen::VectorXi& component) {
  const Index stride = ceil_div(component.size(), tuned::probe_count);
  std::vector<Gap> outside;  // To each point that is not yet in the tree, from the nearest that is.
  for (int i = 0; i < component.size(); ++i) {
    if (i % stride == 0 || component[i] == i) {
      outside.push_back({0, i, std::numeric_limits<double>::max()});
    }
  }
  std::vector<Gap> tree;
  for (int joined = 0;; joined = component[tree.back().to]) {
    const auto entering =
        std::stable_partition(outside.begin(), outside.end(),
                              [&](const Gap& gap) { return component[gap.to] != joined; });
    if (entering == outside.begin()) return tree;
    for (auto gap = outside.begin(); gap != entering; ++gap) {
      for (auto member = entering; member != outside.end(); ++member) {
        const double width = length(member->to, gap->to);
        if (width < gap->width) *gap = {member->to, gap->to, width};
      }
    }
    outside.erase(entering, outside.end());
    tree.push_back(*std::min_element(outside.begin(), outside.end(),
                                     [](const Gap& a, const Gap& b) { return a.width < b.width; }));
  }
}

/// Moves the ends of a gap along the graph's edges for as long as that narrows it.
inline Gap narrowed(Gap gap, const Length& length, const NeighborGraph& graph) {
  const auto consider = [&](int from, int to) {
    const double width = length(from, to);
    if (width < gap.width) gap = {from, to, width};
  };
  for (;;) {
    const Gap before = gap;
    for (const int from : graph.of(gap.from)) consider(from, gap.to);
    for (const int to : graph.of(gap.to)) consider(gap.from, to);
    if (gap.width == before.width) return gap;
  }
}

using LinkList = std::vector<Eigen::Triplet<double, int>>;

inline void add_link(LinkList& links, int from, int to, double strength) {
  links.emplace_back(from, to, strength);
  links.emplace_back(to, from, strength);
}

/// What T does in the paper: faint links that leave one component. They weaken with the square of
/// the gap, so where there are more components than clusters, the nearest stay together.
LLEC_DETAIL_LAZY void join_components(const Length& length, const Vector<double>& masses,
                                      const NeighborGraph& graph, LinkList& links) {
  std::vector<Gap> gaps = spanning_gaps(length, undirected_components(graph));
  for (Gap& gap : gaps) gap = narrowed(gap, length, graph);
  double narrowest = std::numeric_limits<double>::max();
  for (const Gap& gap : gaps) narrowest = std::min(narrowest, gap.width);
  for (const Gap& gap : gaps) {
    const double share = gap.width > narrowest ? std::pow(narrowest / gap.width, 2) : 1;
    add_link(links, gap.from, gap.to,
             tuned::faint * std::max(share, std::sqrt(tuned::faint)) *
                 std::min({masses[gap.from], masses[gap.to], 1.0}));
  }
}

}  // namespace llec::detail
