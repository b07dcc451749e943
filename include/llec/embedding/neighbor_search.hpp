#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <stdexcept>
#include <vector>

#include <llec/core/simd/distance_screen.hpp>
#include <llec/embedding/neighbor_index.hpp>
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
/// screened by matrix products instead. Both ways give the same neighbours.
LLEC_DETAIL_LAZY class NeighborSearch {
 public:
  /// For the index's own groups, each without itself.
  NeighborSearch(const NeighborIndex<>& index, NeighborRule rule)
      : index_(index), rule_(rule), queries_(index.distinct()) {
    choose_method();
  }

  /// For other points, which are already multiplied by the index's `scale()`.
  NeighborSearch(const NeighborIndex<>& index, NeighborRule rule, const Matrix<double>& queries)
      : index_(index), rule_(rule), queries_(queries) {
    if (largest_magnitude<double>(queries) < 1e15) choose_method();
  }

  /// The number of queries to hand to `run` at a time.
  [[nodiscard]] Index grain() const {
    return screen_ ? tuned::screened_per_task : tuned::points_per_task(queries_.rows());
  }

  /// Calls `take` for queries [begin, end), in order.
  void run(Index begin, Index end, const TakeNeighbors& take) const {
    const std::vector<Shortlist<>> lists = screen_ ? screen(begin, end) : decltype(lists){};
    std::vector<FoundNeighbor> found;
    std::vector<int> groups;
    for (Index i = begin; i < end; ++i) {
      if (screen_) {
        lists[static_cast<std::size_t>(i - begin)].list(groups);
        index_.search_among(groups, &queries_(0, i), rule_, found);
      } else {
        search_tree(i, found);
      }
      take(i, found);
    }
  }

 private:
  [[nodiscard]] bool searches_itself() const { return &queries_ == &index_.distinct(); }

  Index search_tree(Index query, std::vector<FoundNeighbor>& found) const {
    return searches_itself() ? index_.search_group(query, rule_, found)
                             : index_.search(&queries_(0, query), rule_, found);
  }

  /// By how many points the tree has to measure for a few of the queries.
  void choose_method() {
    const Index count = queries_.cols();
    if (queries_.rows() <= tuned::most_tree_dimensions || count < tuned::screened_per_task) return;
    std::vector<FoundNeighbor> found;
    double measured = 0;
    for (Index probe = 0; probe < tuned::tree_probes; ++probe) {
      measured += static_cast<double>(search_tree(probe * count / tuned::tree_probes, found));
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
    screen_.emplace(index_.distinct());
  }

  [[nodiscard]] std::vector<Shortlist<>> screen(Index begin, Index end) const {
    const Index count = end - begin;
    DistanceScreen<double>::Queries queries;
    screen_->prepare(&queries_(0, begin), count, queries);
    std::vector<Shortlist<>> storage(static_cast<std::size_t>(count),
                                     Shortlist<>(rule_, rule_.radius * index_.scale()));
    Shortlist<>* lists = storage.data();
    BoundTile tile;
    for (Index step = 0; step < screen_->panels(); ++step) {
      // Points in spatial order meet their neighbours first, which tightens the limits early.
      const Index panel = (begin / BoundTile::references + step) % screen_->panels();
      for (Index first = 0; first < count; first += BoundTile::queries) {
        const Index height = std::min(BoundTile::queries, count - first);
        std::transform(lists + first, lists + first + height, tile.limits.begin(),
                       [](const Shortlist<>& list) { return list.limit(); });
        screen_->bound(queries, first, panel, tile);
        for (Index q = 0; q < height; ++q) {
          const float* lower = tile.lower.data() + q * BoundTile::references;
          std::uint64_t bits = tile.within[static_cast<std::size_t>(q)];
          for (; bits != 0; bits &= bits - 1) {
            const Index group = panel * BoundTile::references + lowest_bit(bits);
            if (group >= index_.distinct().cols()) break;
            if (searches_itself() && group == begin + first + q) continue;
            const float bound = lower[lowest_bit(bits)];
            lists[first + q].offer(group, bound, bound + screen_->slack(queries, first + q, group));
          }
        }
      }
    }
    return storage;
  }

  const NeighborIndex<>& index_;
  NeighborRule rule_;
  const Matrix<double>& queries_;
  std::optional<DistanceScreen<double>> screen_;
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
  const NeighborSearch<> search(index, rule, queries);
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
