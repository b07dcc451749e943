#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include <llec/core/types.hpp>
#include <llec/refinement/refinement_options.hpp>

// The tuned numbers of manifold clustering. They were chosen by the mean adjusted Rand index on the
// tuning sets of docs/manifold.md, and on generated shapes and single blobs, with and without
// noise.
namespace llec::detail::tuned {

/// Few neighbours keep classes apart in many dimensions, but fall to pieces by chance in few. So
/// this many times as many are linked as well, at this share of the strength.
inline constexpr double outer_neighbor_ratio = 2.5;
inline constexpr double outer_link_share = 0.03;

/// A link's strength goes as this power of the closeness of the points around it, which in two or
/// three dimensions is about their density, within a factor of `most_crowding` of the median's.
inline constexpr double crowding_power = 2.5;
inline constexpr double most_crowding = 100;

/// No link fades below this, so that a far outlier still follows its neighbours.
inline constexpr double least_fading = 1e-4;
/// No point counts for less than this share of the mean weight.
inline constexpr double least_mass = 1e-6;

/// The strength of the link over the narrowest gap between components, far below any cut within
/// one. Wider gaps get down to `least_joining_share` of it, which the eigensolver still resolves.
inline constexpr double joining_strength = 1e-6;
inline constexpr double least_joining_share = 1e-3;
inline constexpr Index gap_sample_size = 768;  ///< The points between which gaps are measured.

inline constexpr Index least_landmarks_per_cluster = 16;
/// The embedding has up to this many coordinates more than clusters, and at most twice as many.
inline constexpr Index most_spare_coordinates = 64;
/// LBG starts afresh this often for `count` lines, and the best is kept. With 4 starts the score on
/// 40 faces still moved by 0.1 with the seed; very many lines cannot afford more.
constexpr Index direction_starts(Index count) {
  return std::clamp<Index>(512 / count, 4, 12);
}

/// Remote points are looked for in a pool of this many per landmark. More finds smaller groups,
/// at the price of a neighbour search for each.
inline constexpr Index pool_per_landmark = 16;
inline constexpr Index landmarks_per_remote_one = 16;
/// Density is measured over this many neighbours.
inline constexpr int full_neighborhood = 10;

/// Up to this many landmarks are near-duplicates if they lie within this share of the distance to
/// the next. Larger clumps are few enough to be the clusters.
inline constexpr int largest_clump = 64;
inline constexpr double clump_width = 0.02;
/// The fewest points that can prove a group. A pile of copies counts for at most the second number,
/// so that it proves an empty gap but no dip inside a cluster.
inline constexpr int least_group = 8;
inline constexpr double most_pile_observations = 32;
/// Ratings have so many values. A feature with fewer holds categories, and is not taken for
/// rounded.
inline constexpr Index least_rounded_values = 5;

/// The pieces that are merged: so many, unless they would have fewer points than `least_piece`.
inline constexpr Index usual_pieces = 100;
inline constexpr double least_piece = 8;
/// Enough to cut pieces, or to judge a count by.
inline constexpr RefinementOptions quick_refinement{20, 1e-3, 1};
/// How much the density at a boundary counts, beside its links, in the order of merging. At 2,
/// pictures of turning objects ran together; from 4 to 8 little changes.
inline constexpr double pass_power = 4;

/// A valley must be proved sparser than this share of its sides. Nearer 1, a large sample proves
/// the slight waists of a long shape.
inline constexpr double valley_depth = 0.85;
/// A side counts as at least 1 / this of the valley's width, so that a few points prove nothing
/// however remote they are. Higher finds smaller groups, and cuts thin curves by chance.
inline constexpr double widest_valley = 2.5;
inline constexpr double strip_growth = 1.5;  ///< Each strip that is tried has so many more points.
inline constexpr double no_evidence = -10;   ///< Below every bar.

/// How wide a void is put down to chance beside a point, given the distances to its nearest and its
/// fourth neighbour. That is some spacings along a curve, one in a plane, and none in many
/// dimensions, where the two distances are alike. Less cuts large blobs.
inline constexpr std::size_t chance_void_rank = 4;
constexpr double chance_void(double nearest, double fourth) {
  const double unlike = 1 - nearest / fourth;
  return 4.5 * fourth * unlike * unlike * unlike * unlike;
}

/// Weighing points by their density makes their sums vary this much more than plain counts do.
inline constexpr double emphasis_noise = 1.35;
/// However even the points, some noise comes from where the strips' edges fall.
inline constexpr double least_dispersion = 0.12;
/// In a grid, most points' second neighbour is less than this many times as far as the first.
inline constexpr double tied_length = 1.01;

/// Both a void and a crowd are searched for, so more is taken off than for one search. At 1, with a
/// bar to match, small moons were joined.
inline constexpr double search_penalty = 1.5;
/// The evidence that parts two clusters, in standard deviations, and how it sinks with the
/// logarithm of the count. Lower cuts more thin rings, and higher joins more small groups.
inline constexpr double first_bar = 1;
inline constexpr double bar_decline = 0.7;
inline constexpr double few_clusters = 4;  ///< Up to here the bar stays.
/// The bar may sink by these to reach a known count. Lower still, the lines do better.
inline constexpr std::array<double, 2> leniences{0.4, 0.8};
/// When clusters must go: more evidence than `ample_evidence` counts no further, and differences
/// below `like_evidence` are ties.
inline constexpr double ample_evidence = 5;
inline constexpr double like_evidence = 0.5;
/// A region below this share of the mean cluster is a clump. It stands as a boundary would that
/// has up to 1 more than `clump_evidence`: about as one that has only just passed.
inline constexpr double clump_share = 0.2;
inline constexpr double clump_evidence = 0.4;
/// By this much the weakest boundary of merged pieces must beat that of the lines. Among many
/// boundaries one is weak by chance, and giving up the lines for it spoils the others.
inline double decisive_evidence(Index count) {
  return 1 + 0.7 * std::log(static_cast<double>(count) / 2);
}

inline constexpr int agreement_steps = 4;  ///< More spread doubt farther from a boundary.
/// Noise lies this many quartile ranges above the upper quartile. But it is at least
/// `least_noise_thinning` times sparser than the lower, or the corners of an even square would be
/// noise. And noise that fills the upper quartile cannot push the fence past
/// `most_noise_deviations` times the root of the dimension, in the logarithm of the density.
inline constexpr double noise_fence = 1.5;
inline constexpr double least_noise_thinning = 5;
inline constexpr double most_noise_deviations = 1.8;

// For `count_clusters` alone.

/// Leaks below this are alike: they are those of the links that join components.
inline constexpr double negligible_leak = 1e-7;
/// An eigenvalue below this belongs to a piece that is all but separate.
inline constexpr double separate_eigenvalue = 1e-5;
/// A count whose gap is `clear_contrast` times its leak plus `clear_margin` is beyond doubt, and
/// the largest such is taken. The margin rules out the arcs that a thin curve breaks into by
/// chance.
inline constexpr double clear_contrast = 2;
inline constexpr double clear_margin = 1e-3;
/// One blob, cut anywhere, stays below this contrast, and by Weyl's law its K-th eigenvalue is
/// followed by one within `usual_gap` / K of it.
inline constexpr double chance_contrast = 0.12;
inline constexpr double usual_gap = 5;

}  // namespace llec::detail::tuned
