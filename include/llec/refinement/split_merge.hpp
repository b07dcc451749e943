#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <llec/core/execution.hpp>
#include <llec/core/random.hpp>
#include <llec/refinement/lbg_rounds.hpp>
#include <llec/refinement/merge.hpp>
#include <llec/refinement/refinement_options.hpp>
#include <llec/refinement/tuning.hpp>

namespace llec::detail {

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
    rank[cell] = error[cell] * (1 + tuned::split_noise * random.uniform());
    until_drawn[cell] = error[cell] * random.uniform();
  }
  Buffer<Index> drawn(cells, -1);
  for (Index i = 0; i < partition.size(); ++i) {
    double& left = until_drawn[labels[i]];
    if (left >= 0 && partition.error(i) > 0) drawn[labels[i]] = i;
    left -= partition.error(i);
  }
  const std::vector<Ranked> order = ranked_by(cells, [&](Index cell) { return -rank[cell]; });
  count = std::min<Index>(count, cells - std::count(drawn.begin(), drawn.end(), -1));

  centers.positions = with_columns(centers.positions, cells + count);
  for (Index i = 0; i < count; ++i) {
    const Index cell = order[static_cast<std::size_t>(i)].second;
    for (Index axis = 0; axis < partition.dimension(); ++axis) {
      double& center = centers.positions(axis, cell);
      const double added =
          center + tuned::split_reach * (partition.coordinate(axis, drawn[cell]) - center);
      centers.positions(axis, cells + i) = added;
      if (cell >= centers.pinned) center += center - added;
    }
  }
  return count;
}

/// See `resize_centers`.
template <class Scalar>
void split_or_merge(Partition<Scalar>& partition, Centers& centers, Index count, Random& random) {
  if (centers.count() == count) return;
  partition.assign(centers.positions);
  merge_cheapest(partition, centers, count);
  while (centers.count() < count) {
    report(partition.execution(), Stage::refinement, 0);
    const Index wanted = std::min(count - centers.count(), centers.count() / 2 + 1);
    if (split_worst(partition, centers, wanted, random) == 0) return;
    run_lbg(partition, centers, tuned::rounds_after_split, 0);
  }
}

/// A few LBG rounds after a split or a merge. Returns the distortion.
template <class Scalar>
double settle(Partition<Scalar>& partition, Centers& centers, int rounds,
              const RefinementOptions& options) {
  return run_lbg(partition, centers, std::min(rounds, options.iterations), tuned::settle_tolerance,
                 tuned::overshoot)
      .distortions.back();
}

/// See `swap_centers`.
template <class Scalar>
void run_swap_rounds(Partition<Scalar>& partition, Centers& centers,
                     const RefinementOptions& options, Random& random) {
  if (options.swap_rounds == 0 || options.iterations == 0) return;
  double best = settle(partition, centers, 2 * tuned::rounds_after_merge, options);
  const Index count = centers.count();
  double swaps =
      std::max(2.0, tuned::first_swap_share * static_cast<double>(count - centers.pinned));
  const Index rounds = Index{options.swap_rounds} * (count <= tuned::few_centers ? 2 : 1);
  for (int round = 0; round < rounds && count > centers.pinned; ++round) {
    report(partition.execution(), Stage::refinement, round, rounds);
    Centers trial = centers;
    if (split_worst(partition, trial, static_cast<Index>(std::ceil(swaps)), random) == 0) break;
    const int extra = round / tuned::swaps_per_extra_round;
    settle(partition, trial, tuned::rounds_after_split + extra / 2, options);
    merge_cheapest(partition, trial, count);
    const double distortion = settle(partition, trial, tuned::rounds_after_merge + extra, options);
    if (distortion < best) {
      centers = std::move(trial);
      best = distortion;
    } else {
      swaps = std::max(1.0, swaps * tuned::swap_shrink);
      partition.assign(centers.positions);
    }
  }
}

}  // namespace llec::detail
