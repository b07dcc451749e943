#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include <llec/core/simd/distance_screen.hpp>
#include <llec/embedding/search/neighbor_index.hpp>
#include <llec/embedding/search/projected_screen.hpp>
#include <llec/embedding/tuning.hpp>

namespace llec::detail {

/// Receives a query's index and its neighbours, nearest first, which it may change.
using TakeNeighbors = std::function<void(Index query, std::vector<FoundNeighbor>& found)>;

/// The references that may be among a query's neighbours, given bounds on their distances.
LLEC_DETAIL_LAZY class Shortlist {
 public:
  /// `radius` is that of `rule`, at the scale of the bounds.
  Shortlist(NeighborRule rule, double radius)
      : capacity_(radius > 0 ? 0 : static_cast<std::size_t>(rule.count)) {
    if (radius > 0 && radius < 1e18) limit_ = static_cast<float>(radius * radius * (1 + 1e-6));
  }

  /// No reference whose lower bound is above this can be a neighbour.
  [[nodiscard]] float limit() const { return limit_; }

  void offer(Index reference, float lower, float upper) {
    if (lower > limit_) return;
    entries_.push_back({lower, static_cast<int>(reference)});
    if (capacity_ == 0 || upper >= limit_) return;
    uppers_.insert(std::upper_bound(uppers_.begin(), uppers_.end(), upper), upper);
    if (uppers_.size() > capacity_) uppers_.pop_back();
    if (uppers_.size() == capacity_) limit_ = uppers_.back();
  }

  void list(std::vector<int>& references) const {
    references.clear();
    for (const FoundNeighbor& entry : entries_) {
      if (entry.distance2 <= double{limit_}) references.push_back(entry.index);
    }
  }

 private:
  std::size_t capacity_;  // 0: no bound.
  float limit_ = std::numeric_limits<float>::max();
  std::vector<FoundNeighbor> entries_;
  std::vector<float> uppers_;  // The least, ascending.
};

/// Many searches of one index. Where its tree prunes little, as in many dimensions, every pair is
/// screened by matrix products instead. All ways give the same neighbours.
LLEC_DETAIL_LAZY class NeighborSearch {
 public:
  /// For the index's own groups, each without itself.
  NeighborSearch(const NeighborIndex<>& index, NeighborRule rule, const Execution& execution)
      : index_(index), rule_(rule), queries_(index.distinct()) {
    choose_method(execution);
  }

  /// For other points, which are already multiplied by the index's `scale()`.
  NeighborSearch(const NeighborIndex<>& index, NeighborRule rule, const Matrix<double>& queries,
                 const Execution& execution)
      : index_(index), rule_(rule), queries_(queries) {
    if (largest_magnitude<double>(queries) < 1e15) choose_method(execution);
  }

  /// The number of queries to hand to `run` at a time.
  [[nodiscard]] Index grain() const {
    return is_screened() ? tuned::screened_per_task : tuned::points_per_task(queries_.rows());
  }

  /// Calls `take` for queries [begin, end), in order.
  void run(Index begin, Index end, const TakeNeighbors& take) const {
    std::vector<Shortlist<>> lists;
    if (screen_) lists = shortlists(*screen_, begin, end);
    if (projected_) lists = shortlists(*projected_, begin, end);
    std::vector<FoundNeighbor> found;
    std::vector<int> groups;
    for (Index i = begin; i < end; ++i) {
      if (is_screened()) {
        lists[static_cast<std::size_t>(i - begin)].list(groups);
        index_.search_among(groups, &queries_(0, i), rule_, found);
      } else {
        search_tree(i, found);
      }
      take(i, found);
    }
  }

 private:
  /// A few of the queries, each with the distance to its last neighbour.
  using Probes = std::array<FoundNeighbor, tuned::tree_probes>;

  [[nodiscard]] bool is_screened() const { return screen_ || projected_; }
  [[nodiscard]] bool searches_itself() const { return &queries_ == &index_.distinct(); }

  Index search_tree(Index query, std::vector<FoundNeighbor>& found) const {
    return searches_itself() ? index_.search_group(query, rule_, found)
                             : index_.search(&queries_(0, query), rule_, found);
  }

  /// By how many points the tree has to measure for a few of the queries.
  void choose_method(const Execution& execution) {
    const Index count = queries_.cols();
    if (queries_.rows() <= tuned::most_tree_dimensions || count < tuned::screened_per_task) return;
    std::vector<FoundNeighbor> found;
    Probes probes{};
    double measured = 0;
    for (Index i = 0; i < tuned::tree_probes; ++i) {
      const Index query = fraction_of(count, i, tuned::tree_probes);
      measured += static_cast<double>(search_tree(query, found));
      probes.data()[i] = {found.empty() ? 0 : found.back().distance2, static_cast<int>(query)};
    }
    const auto references = static_cast<double>(index_.distinct().cols());
    if (measured / tuned::tree_probes * tuned::screen_advantage < references) return;
    const double products = references * static_cast<double>(queries_.size());
    if (products > tuned::most_screen_products) {
      throw std::runtime_error(message(
          "the neighbours of ", count, " points in ", queries_.rows(), " dimensions would take ",
          products, " multiplications, and the limit is ", tuned::most_screen_products,
          "; embed a sample and transform the rest in parts, or reduce the dimensions first"));
    }
    project_if_it_pays(probes, execution);
    if (!projected_) screen_.emplace(index_.distinct());
  }

  /// By how many keys are as near to the probes' keys as their neighbours are to them.
  void project_if_it_pays(const Probes& probes, const Execution& execution) {
    const Index rows = queries_.rows();
    if (rows < tuned::least_projected_rows || queries_.cols() < tuned::least_projected_queries)
      return;
    Projection<> projection(index_.distinct());
    const Matrix<double> keys = projection.keys_of(index_.distinct(), execution);
    Vector<double> key(keys.rows());
    double passed = 0;
    for (const auto& [reach2, query] : probes) {
      projection.project(&queries_(0, query), 1, key.data());
      for (Index i = 0; i < keys.cols(); ++i) {
        passed += column_distance2(key.data(), &keys(0, i), keys.rows()) <= reach2 ? 1 : 0;
      }
    }
    const double share = passed / static_cast<double>(tuned::tree_probes * keys.cols());
    if (share * tuned::pair_disadvantage * static_cast<double>(rows) <
        static_cast<double>(rows - keys.rows())) {
      projected_.emplace(index_.distinct(), std::move(projection), keys, execution);
    }
  }

  template <class Screen>
  [[nodiscard]] std::vector<Shortlist<>> shortlists(const Screen& screen, Index begin,
                                                    Index end) const {
    const Index count = end - begin;
    typename Screen::Queries queries;
    screen.prepare(&queries_(0, begin), count, queries);
    std::vector<Shortlist<>> storage(static_cast<std::size_t>(count),
                                     Shortlist<>(rule_, rule_.radius * index_.scale()));
    Shortlist<>* lists = storage.data();
    BoundTile tile;
    for (Index step = 0; step < screen.panels(); ++step) {
      // Points in spatial order meet their neighbours first, which tightens the limits early.
      const Index panel = (begin / BoundTile::references + step) % screen.panels();
      for (Index first = 0; first < count; first += BoundTile::queries) {
        const Index height = std::min(BoundTile::queries, count - first);
        std::transform(lists + first, lists + first + height, tile.limits.begin(),
                       [](const Shortlist<>& list) { return list.limit(); });
        screen.bound(queries, first, panel, tile);
        for (Index q = 0; q < height; ++q) {
          const float* lower = tile.lower.data() + q * BoundTile::references;
          std::uint64_t bits = tile.within[static_cast<std::size_t>(q)];
          for (; bits != 0; bits &= bits - 1) {
            const Index group = panel * BoundTile::references + lowest_bit(bits);
            if (group >= index_.distinct().cols()) break;
            if (searches_itself() && group == begin + first + q) continue;
            const float bound = lower[lowest_bit(bits)];
            lists[first + q].offer(group, bound, bound + screen.slack(queries, first + q, group));
          }
        }
      }
    }
    return storage;
  }

  const NeighborIndex<>& index_;
  NeighborRule rule_;
  const Matrix<double>& queries_;
  std::optional<DistanceScreen<double>> screen_;  // At most one of the two.
  std::optional<ProjectedScreen<>> projected_;
};

/// Searches for the neighbours of `points`, which are in the data's units. Calls
/// `visit_run(search, queries, begin, end)` in parallel for runs of `queries`, the scaled points.
template <class VisitRun>
void search_others(const NeighborIndex<>& index, NeighborRule rule, const MatrixRef<double>& points,
                   const Execution& execution, const VisitRun& visit_run) {
  const double size = largest_magnitude<double>(points) * index.scale();
  require(size < 1e150, "the points' size relative to the training data", size, "be below 1e150");
  const Matrix<double> queries =
      scaled(columns_of<double>(points, 0, points.cols()), index.scale());
  const NeighborSearch<> search(index, rule, queries, execution);
  parallel_stage(Stage::neighbors, queries.cols(), search.grain(), execution,
                 [&](Index begin, Index end) { visit_run(search, queries, begin, end); });
}

/// Calls `take` in parallel with the nearest `neighbors` of each of `points`.
LLEC_DETAIL_LAZY void for_each_with_neighbors(const NeighborIndex<>& index, int neighbors,
                                              const MatrixRef<double>& points,
                                              const Execution& execution,
                                              const TakeNeighbors& take) {
  search_others(index, {neighbors, 0}, points, execution,
                [&](const NeighborSearch<>& search, const Matrix<double>& /*queries*/, Index begin,
                    Index end) { search.run(begin, end, take); });
}

}  // namespace llec::detail
