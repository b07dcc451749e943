#pragma once

#include <llec/core/types.hpp>
#include <llec/refinement/refinement_options.hpp>

// The tuned numbers of manifold clustering. They were chosen by the mean adjusted Rand index on the
// sets of docs/manifold.md, on subsamples of those, and on generated moons, rings and blobs with
// and without outliers.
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
inline constexpr int direction_starts = 4;  ///< Of LBG; the best is kept.

/// Enough to judge a count by.
inline constexpr RefinementOptions quick_refinement{20, 1e-3, 1};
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
