#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

#include <llec/core/execution.hpp>
#include <llec/core/random.hpp>
#include <llec/core/types.hpp>
#include <llec/segmentation/sweep.hpp>

// A rule has `next()`, the seed among the remaining points, and `remove(ids, count)`.
namespace llec::detail {

LLEC_DETAIL_LAZY class RandomSeeds {
 public:
  RandomSeeds(Sweep<>& points, std::uint64_t seed)
      : points_(points), random_(seed), undrawn_(static_cast<std::size_t>(points.size())) {
    std::iota(undrawn_.begin(), undrawn_.end(), 0);
  }

  int next() {
    for (;;) {
      const Index place = random_.below(static_cast<Index>(undrawn_.size()));
      const int id = std::exchange(undrawn_[static_cast<std::size_t>(place)], undrawn_.back());
      undrawn_.pop_back();
      if (points_.contains(id)) return id;
    }
  }

  void remove(const int* ids, Index count) { points_.remove(ids, count); }

 private:
  Sweep<>& points_;
  Random random_;
  std::vector<int> undrawn_;
};

/// Removing points never brings a b-th neighbour nearer, so an old distance is a lower bound.
/// Only the point with the least bound is measured again, until that is a fresh distance.
LLEC_DETAIL_LAZY class BthNeighborSeeds {
 public:
  BthNeighborSeeds(Sweep<>& points, int rank, const Execution& execution)
      : points_(points),
        execution_(execution),
        total_(points.size()),
        wanted_rank_(rank),
        nearest_(points.size()) {}

  int next() {
    const Index size = points_.size();
    const Index rank = std::min(size > wanted_rank_ ? wanted_rank_ : (size + 1) / 2, size - 1);
    if (rank != rank_) restart(rank);
    for (;;) {
      Entry top = heap_.front();
      if (!points_.contains(top.id)) {
        top = heap_.back();
        heap_.pop_back();
      } else if (rank == 0 || top.measured_at == size) {
        return top.id;
      } else {
        top.distance2 = points_.neighbor_distance2(top.id, rank, nearest_.data());
        top.measured_at = static_cast<int>(size);
        if (++measurements_ % 4096 == 0) {
          report(execution_, Stage::segmentation,
                 1 - static_cast<double>(size) / static_cast<double>(total_));
        }
      }
      replace_top(top);
    }
  }

  void remove(const int* ids, Index count) { points_.remove(ids, count); }

 private:
  struct Entry {
    double distance2;
    int id;
    int measured_at;  // How many points remained then.

    bool operator>(const Entry& other) const {
      return (distance2 > other.distance2) | ((distance2 == other.distance2) & (id > other.id));
    }
  };

  void restart(Index rank) {
    rank_ = rank;
    heap_.clear();
    heap_.reserve(static_cast<std::size_t>(points_.size()));
    points_.bound_neighbor_distances(rank, [&](int id, double bound) {
      heap_.push_back({bound, id, 0});
    });
    std::make_heap(heap_.begin(), heap_.end(), std::greater<>());
  }

  void replace_top(const Entry& entry) {
    std::size_t hole = 0;
    for (std::size_t child = 1; child < heap_.size(); child = 2 * hole + 1) {
      if (child + 1 < heap_.size()) child += heap_[child] > heap_[child + 1];
      if (!(entry > heap_[child])) break;
      heap_[hole] = heap_[child];
      hole = child;
    }
    heap_[hole] = entry;
  }

  Sweep<>& points_;
  const Execution& execution_;
  Index total_;
  Index wanted_rank_;
  Index rank_ = -1;
  Index measurements_ = 0;
  Vector<double> nearest_;
  std::vector<Entry> heap_;
};

}  // namespace llec::detail
