#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <numeric>
#include <vector>

#include <Eigen/SparseCore>

#include <llec/core/column_math.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/parallel.hpp>
#include <llec/embedding/neighbor_graph.hpp>
#include <llec/manifold/tuning.hpp>

namespace llec::detail {

/// For each point, the first point of its component; edges count both ways.
LLEC_DETAIL_LAZY Eigen::VectorXi undirected_components(const NeighborGraph& graph) {
  Eigen::VectorXi parent(graph.size());
  std::iota(parent.data(), parent.data() + parent.size(), 0);
  const auto root = [&parent](int point) {
    while (parent[point] != point) point = parent[point] = parent[parent[point]];
    return point;
  };
  for (int point = 0; point < graph.size(); ++point) {
    for (int edge = graph.offsets[point]; edge < graph.offsets[point + 1]; ++edge) {
      const int own = root(point);
      const int other = root(graph.indices[edge]);
      parent[std::max(own, other)] = std::min(own, other);
    }
  }
  for (int point = 0; point < graph.size(); ++point) parent[point] = root(point);
  return parent;
}

struct Gap {
  int from;
  int to;
  double distance2;
};

/// The shortest gaps that join all components: Prim's spanning tree, on a sample of their points.
LLEC_DETAIL_LAZY std::vector<Gap> spanning_gaps(const Matrix<double>& points,
                                                const Eigen::VectorXi& component) {
  const Index stride = ceil_div(points.cols(), tuned::gap_sample_size);
  std::vector<Gap> outside;  // To each point that is not yet in the tree, from the nearest that is.
  for (int i = 0; i < points.cols(); ++i) {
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
        const double distance2 =
            column_distance2(&points(0, member->to), &points(0, gap->to), points.rows());
        if (distance2 < gap->distance2) *gap = {member->to, gap->to, distance2};
      }
    }
    outside.erase(entering, outside.end());
    tree.push_back(
        *std::min_element(outside.begin(), outside.end(),
                          [](const Gap& a, const Gap& b) { return a.distance2 < b.distance2; }));
  }
}

/// Moves the ends of a gap along the graph's edges for as long as that narrows it.
inline Gap narrowed(Gap gap, const Matrix<double>& points, const NeighborGraph& graph) {
  const auto consider = [&](int from, int to) {
    const double distance2 = column_distance2(&points(0, from), &points(0, to), points.rows());
    if (distance2 < gap.distance2) gap = {from, to, distance2};
  };
  for (;;) {
    const Gap before = gap;
    for (const int from : graph.of(gap.from)) consider(from, gap.to);
    for (const int to : graph.of(gap.to)) consider(gap.from, to);
    if (gap.distance2 == before.distance2) return gap;
  }
}

using LinkList = std::vector<Eigen::Triplet<double, int>>;

inline void add_link(LinkList& links, int from, int to, double strength) {
  links.emplace_back(from, to, strength);
  links.emplace_back(to, from, strength);
}

/// What T does in the paper: faint links that leave one component. They weaken with the square of
/// the gap, so where there are more components than clusters, the nearest stay together.
LLEC_DETAIL_LAZY void join_components(const Matrix<double>& points, const Vector<double>& masses,
                                      const NeighborGraph& graph, LinkList& links) {
  std::vector<Gap> gaps = spanning_gaps(points, undirected_components(graph));
  for (Gap& gap : gaps) gap = narrowed(gap, points, graph);
  double narrowest = std::numeric_limits<double>::max();
  for (const Gap& gap : gaps) narrowest = std::min(narrowest, gap.distance2);
  for (const Gap& gap : gaps) {
    const double share = gap.distance2 > narrowest ? narrowest / gap.distance2 : 1;
    add_link(links, gap.from, gap.to,
             tuned::joining_strength * std::max(share, tuned::least_joining_share) *
                 std::min({masses[gap.from], masses[gap.to], 1.0}));
  }
}

}  // namespace llec::detail
