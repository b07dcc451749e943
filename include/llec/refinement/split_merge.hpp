#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include <llec/core/execution.hpp>
#include <llec/core/random.hpp>
#include <llec/refinement/lbg_rounds.hpp>
#include <llec/refinement/merge.hpp>
#include <llec/refinement/refinement_options.hpp>

namespace llec::detail {

inline constexpr double overshoot = 1.8;  ///< The step of `move_to_means`.
inline constexpr double split_reach =
    0.4;  ///< How far the halves of a split start towards the member.

/// The share of the centres that the first round swaps, and its factor after a round that fails.
inline constexpr double first_swap_share = 0.2;
inline constexpr double swap_shrink = 0.7;

/// A few LBG rounds are enough to tell a good swap from a bad one.
inline constexpr int rounds_after_split = 2;
inline constexpr int rounds_after_merge = 3;
inline constexpr double settle_tolerance = 5e-4;

/// Splits up to `count` of the cells with the largest errors, each along the line to a member
/// drawn by its error. Returns how many were split.
template <class Scalar>
Index split_worst(const Partition<Scalar>& partition, Centers& centers, Index count,
                  Random& random) {
  const Index cells = centers.count();
  const auto labels = partition.labels();
  Buffer<double> error(cells, 0);
  for (Index i = 0; i < partition.size(); ++i) error[labels[i]] += partition.error(i);

  // The noise lets a round that follows a failed one try other cells.
  Buffer<double> rank(cells);
  Buffer<double> until_drawn(cells);
  for (Index cell = 0; cell < cells; ++cell) {
    rank[cell] = error[cell] * (1 + random.uniform() / 2);
    until_drawn[cell] = error[cell] * random.uniform();
  }
  Buffer<Index> drawn(cells, -1);
  for (Index i = 0; i < partition.size(); ++i) {
    double& left = until_drawn[labels[i]];
    if (left >= 0 && partition.error(i) > 0) drawn[labels[i]] = i;
    left -= partition.error(i);
  }
  Buffer<Index> order(cells);
  std::iota(order.begin(), order.end(), Index{0});
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return rank[a] > rank[b]; });
  count = std::min<Index>(count, cells - std::count(drawn.begin(), drawn.end(), -1));

  centers.positions.conservativeResize(Eigen::NoChange, cells + count);
  for (Index i = 0; i < count; ++i) {
    auto center = centers.positions.col(order[i]);
    auto added = centers.positions.col(cells + i);
    added = center + split_reach * (partition.point(drawn[order[i]]) - center);
    if (order[i] >= centers.pinned) center += center - added;
  }
  return count;
}

/// Splits or merges until there are `count` centres, or every point lies on one.
template <class Scalar>
void resize_centers(Partition<Scalar>& partition, Centers& centers, Index count, Random& random,
                    const Execution& execution = {}) {
  partition.assign(centers.positions);
  merge_cheapest(partition, centers, count);
  while (centers.count() < count) {
    report(execution, Stage::refinement, 0);
    const Index wanted = std::min(count - centers.count(), centers.count() / 2 + 1);
    if (split_worst(partition, centers, wanted, random) == 0) return;
    run_lbg(partition, centers, rounds_after_split, 0);
  }
}

/// Escapes LBG's local minima: adds centres where the error is, lets them settle, takes as many
/// away where they are missed least, and keeps the outcome if it is better. Returns the
/// distortion at the start and after each gain.
template <class Scalar>
std::vector<double> swap_centers(Partition<Scalar>& partition, Centers& centers,
                                 const RefinementOptions& options, Random& random,
                                 const Execution& execution) {
  const auto settle = [&](Centers& these, int rounds) {
    return run_lbg(partition, these, std::min(rounds, options.iterations), settle_tolerance,
                   overshoot)
        .distortions;
  };
  std::vector<double> distortions = settle(centers, 2 * rounds_after_merge);
  const Index count = centers.count();
  double swaps = std::max(2.0, first_swap_share * static_cast<double>(count - centers.pinned));
  const Index rounds = Index{options.swap_rounds} * (count <= 64 ? 2 : 1);
  for (int round = 0; round < rounds && count > centers.pinned; ++round) {
    report(execution, Stage::refinement, static_cast<double>(round) / static_cast<double>(rounds));
    Centers trial = centers;
    if (split_worst(partition, trial, static_cast<Index>(std::ceil(swaps)), random) == 0) break;
    const int patience = round / 4;  // Late gains are small, and show only once settled.
    settle(trial, rounds_after_split + patience / 2);
    merge_cheapest(partition, trial, count);
    const double distortion = settle(trial, rounds_after_merge + patience).back();
    if (distortion < distortions.back()) {
      centers = trial;
      distortions.push_back(distortion);
    } else {
      swaps = std::max(1.0, swaps * swap_shrink);
      partition.assign(centers.positions);
    }
  }
  return distortions;
}

}  // namespace llec::detail
