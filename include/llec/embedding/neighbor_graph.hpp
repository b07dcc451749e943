#pragma once

#include <algorithm>

#include <llec/core/dense.hpp>
#include <llec/core/errors.hpp>
#include <llec/core/types.hpp>

namespace llec {

/// A directed graph: point i's neighbours are `indices[offsets[i]]` up to, but not including,
/// `indices[offsets[i + 1]]`.
struct NeighborGraph {
  Eigen::VectorXi offsets;
  Eigen::VectorXi indices;

  /// The number of points.
  [[nodiscard]] Index size() const { return std::max<Index>(offsets.size() - 1, 0); }

  /// The neighbours of `point`.
  [[nodiscard]] Eigen::Map<const Eigen::VectorXi> of(Index point) const {
    return {indices.data() + offsets[point], offsets[point + 1] - offsets[point]};
  }
};

namespace detail {

LLEC_DETAIL_LAZY void check_graph(const NeighborGraph& graph) {
  const Index size = graph.size();
  require_at_least("graph.size()", size, 1);
  if (graph.offsets[0] != 0 || graph.offsets[size] != graph.indices.size() ||
      !std::is_sorted(graph.offsets.data(), graph.offsets.data() + size + 1)) {
    reject("graph.offsets must rise from 0 to graph.indices.size(), ", graph.indices.size());
  }
  Eigen::VectorXi listed_by = filled(size, -1);
  for (int point = 0; point < size; ++point) {
    listed_by[point] = point;
    for (int edge = graph.offsets[point]; edge < graph.offsets[point + 1]; ++edge) {
      const int neighbor = graph.indices[edge];
      require(neighbor >= 0 && neighbor < size && listed_by[neighbor] != point, "a neighbour",
              neighbor, "be below ", size, ", listed once and not point ", point, " itself");
      listed_by[neighbor] = point;
    }
  }
}

/// Strongly connected components that no edge leaves.
struct ClosedComponents {
  int count = 0;
  Eigen::VectorXi of;  ///< Per point, one point of its closed component, or -1.
};

/// Tarjan's algorithm, with an explicit stack because chains can be as long as the data.
/// `offsets` and `indices` are as in `NeighborGraph`; an edge from a point to itself does no harm.
LLEC_DETAIL_LAZY ClosedComponents closed_components(Index size, const int* offsets,
                                                    const int* indices) {
  ClosedComponents closed{0, filled(size, -1)};
  constexpr int unseen = -1;
  constexpr int finished = -2;
  Eigen::VectorXi place = filled(size, unseen);  // In `open`.
  Eigen::VectorXi lowest(size);
  Eigen::VectorXi next_edge(size);
  std::copy_n(offsets, size, next_edge.data());
  Eigen::VectorXi leaks = filled(size, 0);
  Eigen::VectorXi open(size);
  Eigen::VectorXi path(size);
  int open_size = 0;
  int depth = 0;
  const auto enter = [&](int point) {
    place[point] = lowest[point] = open_size;
    open[open_size++] = path[depth++] = point;
  };
  for (int start = 0; start < size; ++start) {
    if (place[start] == unseen) enter(start);
    while (depth > 0) {
      const int point = path[depth - 1];
      if (next_edge[point] < offsets[point + 1]) {
        const int neighbor = indices[next_edge[point]];
        if (place[neighbor] == unseen) {
          enter(neighbor);  // The edge is looked at again on the way back.
          continue;
        }
        ++next_edge[point];
        if (place[neighbor] == finished) {
          leaks[point] = 1;
        } else {
          lowest[point] = std::min(lowest[point], lowest[neighbor]);
          leaks[point] |= leaks[neighbor];
        }
        continue;
      }
      --depth;
      if (lowest[point] < place[point]) continue;
      const bool is_closed = leaks[point] == 0;
      closed.count += is_closed;
      while (open_size > lowest[point]) {
        const int member = open[--open_size];
        place[member] = finished;
        if (is_closed) closed.of[member] = point;
      }
    }
  }
  return closed;
}

}  // namespace detail

/// The dimension of the null space of M before the perturbation: the number of strongly connected
/// components that no edge leaves. It can exceed the number of components of the undirected graph.
inline int corank(const NeighborGraph& graph) {
  detail::check_graph(graph);
  return detail::closed_components(graph.size(), graph.offsets.data(), graph.indices.data()).count;
}

}  // namespace llec
