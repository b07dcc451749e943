#pragma once

#include <algorithm>
#include <cstddef>
#include <type_traits>
#include <vector>

#include <llec/core/checks.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/width.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/neighbor_graph.hpp>
#include <llec/embedding/search/neighbor_index.hpp>
#include <llec/embedding/search/neighbor_search.hpp>
#include <llec/embedding/tuning.hpp>

namespace llec {
namespace detail {

/// `NeighborSearch` for points in few dimensions, which the tree always serves.
LLEC_DETAIL_LAZY struct TreeSearch {
  const NeighborIndex<>& index;
  NeighborRule rule;
  const Execution& execution;  ///< Unused, but a `NeighborSearch` takes one.

  [[nodiscard]] Index grain() const { return tuned::points_per_task(index.distinct().rows()); }

  template <class Take>
  void run(Index begin, Index end, const Take& take) const {
    std::vector<FoundNeighbor> found;
    for (Index group = begin; group < end; ++group) {
      index.search_group(group, rule, found);
      take(group, found);
    }
  }
};

template <Width Expected = Width::any>
NeighborGraph neighbor_graph(const NeighborIndex<>& index, const EmbeddingOptions& options,
                             const Execution& execution) {
  using Search = std::conditional_t<Expected == Width::any, NeighborSearch<>, TreeSearch<>>;
  const Search search{index, {options.neighbors, options.radius}, execution};
  const Index groups = index.distinct().cols();
  const Index grain = search.grain();
  std::vector<std::vector<int>> lists(static_cast<std::size_t>(ceil_div(groups, grain)));
  std::vector<const int*> list_of(static_cast<std::size_t>(groups));
  Eigen::VectorXi sizes(groups);
  parallel_stage(Stage::neighbors, groups, grain, execution, [&](Index begin, Index end) {
    std::vector<int>& list = lists[static_cast<std::size_t>(begin / grain)];
    search.run(begin, end, [&](Index group, const std::vector<FoundNeighbor>& found) {
      for (const FoundNeighbor& neighbor : found) list.push_back(neighbor.index);
      sizes[group] = static_cast<int>(found.size());
    });
    const int* start = list.data();
    for (Index group = begin; group < end; ++group) {
      list_of[static_cast<std::size_t>(group)] = start;
      start += sizes[group];
    }
  });

  const Eigen::VectorXi& group_of = index.groups().group_of;
  Index edges = 0;
  for (Index i = 0; i < group_of.size(); ++i) edges += sizes[group_of[i]];
  require_int_indices("the number of neighbour pairs", edges);
  NeighborGraph graph{filled(group_of.size() + 1, 0), Eigen::VectorXi(edges)};
  for (Index i = 0; i < group_of.size(); ++i) {
    const int group = group_of[i];
    std::copy_n(list_of[static_cast<std::size_t>(group)], sizes[group],
                graph.indices.data() + graph.offsets[i]);
    graph.offsets[i + 1] = graph.offsets[i] + sizes[group];
  }
  return graph;
}

}  // namespace detail

/// The exact nearest neighbours of each point, at non-zero Euclidean distance.
///
/// \param points  D x p, a column per point.
/// \param options Takes the `neighbors` nearest (fewer if there are no more), or all within
///                `radius`.
/// \return Each point's neighbours, nearest first. Ties go to the lower index.
/// \throws std::runtime_error At once, if the search would take hours.
template <class Derived, detail::Width Expected = detail::Width::any>
NeighborGraph find_neighbors(const Eigen::MatrixBase<Derived>& points,
                             const EmbeddingOptions& options = {},
                             const Execution& execution = {}) {
  using Scalar = typename Derived::Scalar;
  const MatrixRef<Scalar> view(points);
  options.validate();
  detail::check_points<Scalar>("points", view);
  return detail::neighbor_graph<Expected>(detail::NeighborIndex<>(view, execution), options,
                                          execution);
}

}  // namespace llec
