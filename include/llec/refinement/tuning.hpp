#pragma once

#include <algorithm>

#include <llec/core/types.hpp>

// The refinement's tuned numbers. They were chosen on the 24 Kodak photographs at 32 and 256
// colours, by final error against time; those for blends on the Samson and Jasper Ridge cubes.
namespace llec::detail::tuned {

/// LBG moves each centre this many times the way to its mean, which needs about half the rounds.
inline constexpr double overshoot = 1.8;

/// How far the halves of a split start towards the drawn member, and away from it.
inline constexpr double split_reach = 0.4;
/// Cells are ranked by their error times 1 to 1 + this, so that a failed round is not repeated.
inline constexpr double split_noise = 0.5;

/// The share of the centres that the first round swaps, and its factor after a round that fails.
inline constexpr double first_swap_share = 0.2;
inline constexpr double swap_shrink = 0.7;
/// Up to this many centres one misplaced counts for more, so the swap rounds are doubled.
inline constexpr Index few_centers = 64;

/// A few LBG rounds are enough to tell a good swap from a bad one. Late gains are small and show
/// only once settled, so one more round is granted after every `swaps_per_extra_round` swaps.
inline constexpr int rounds_after_split = 2;
inline constexpr int rounds_after_merge = 3;
inline constexpr int swaps_per_extra_round = 4;
inline constexpr double settle_tolerance = 5e-4;

/// A task of the nearest-centre search must outlast handing it to a worker: this many products of a
/// block's axis and a centre. Pruning leaves a block some `usual_candidates` centres at most.
inline constexpr Index search_task_cost = 1024;
inline constexpr Index usual_candidates = 32;
/// The cells' sums are updated in parts of at least so many points, side by side. Higher: less
/// overhead, fewer threads in use.
inline constexpr Index least_moved_part = 6144;
inline constexpr Index most_moved_parts = 16;

/// From this many dimensions up, bounds from matrix products beat the blocks' boxes if those leave
/// `wide_centers` to compare with, as judged by `box_probes` blocks. A centre's bounds are computed
/// afresh once it has drifted by `stale_drift` of the distance from a typical point to its centre.
/// Timed on Fashion-MNIST, 8x8 digits, patches of photographs and the Jasper Ridge cube.
inline constexpr Index wide_dimensions = 48;
constexpr Index wide_centers(Index dimension) {
  return std::clamp<Index>(16384 / dimension, 24, 96);
}
inline constexpr Index box_probes = 8;
inline constexpr double stale_drift = 0.5;
inline constexpr Index wide_points_per_batch = 24;  ///< They stay in the cache beside the centres.
inline constexpr Index wide_points_per_task = 16 * wide_points_per_batch;
inline constexpr Index most_kept_bounds = Index{1} << 26;  ///< 256 MB.

/// From `wide_dimensions` up, the merging keeps the distances between this many centres: 128 MB.
inline constexpr Index most_kept_gaps = 4096;
inline constexpr Index searches_per_report = 1024;

/// Up to this many centres, comparing a point with all costs less than ordering the points.
inline constexpr Index most_streamed_centers = 64;
inline constexpr Index most_summed_parts = 32;  ///< Each takes a thread and the centres' memory.

/// The fit of blends tries this many new centres per swap round, each to a tolerance this much
/// wider than the last fit's.
inline constexpr Index blend_trials_per_round = 2;
inline constexpr double blend_trial_tolerance = 10;

}  // namespace llec::detail::tuned
