#pragma once

#include <llec/core/types.hpp>

// The segmentation's tuned numbers. They were chosen on the landmarks of the 24 Kodak photographs,
// by the error of the seeds; docs/experiments.md has the comparison.
namespace llec::detail::tuned {

/// Subspaces aimed at per wanted centre: merging seeds keeps what LLEC found, while splitting must
/// guess. A peeling that comes within this factor of the aim is accepted.
inline constexpr double seed_surplus = 1.3;
inline constexpr int most_peelings = 3;

/// About how many subspaces the default tolerances give. The number goes roughly as their inverse
/// square.
inline constexpr double usual_subspaces = 20;

/// From this many centres up, thin lines through wide colour balls leave more to the embedding and
/// give better seeds. The lines are narrowed by the root of the excess, up to `most_narrowing`.
inline constexpr double narrowing_from = 64;
inline constexpr double most_narrowing = 2;

/// Distances per task when balls are measured: enough to be worth a thread.
inline constexpr Index ball_pairs_per_task = Index{1} << 21;

}  // namespace llec::detail::tuned
