#pragma once

#include <llec/core/types.hpp>
#include <llec/refinement/refinement_options.hpp>

// The tuned numbers of manifold clustering. They were chosen by the mean adjusted Rand index on the
// tuning sets of docs/manifold.md, and on generated shapes and single clouds, with and without
// noise.
namespace llec::detail::tuned {

// The landmarks.

/// Remote points are looked for in a pool of this many per landmark, and one landmark in this many
/// is a remote one. More finds smaller groups, at the price of a neighbour search for each.
inline constexpr Index pool_per_landmark = 16;
/// Up to this many landmarks can be copies of one point. Larger clumps are few enough to be the
/// clusters. A pile of copies never counts as more observations than this, so that it proves an
/// empty gap but no dip inside a cluster.
inline constexpr int largest_clump = 64;
/// A difference below this share of a length is none: between near-duplicates, or between the
/// distances to a grid's neighbours.
inline constexpr double negligible_length = 0.02;
/// The fewest points that can prove a group.
inline constexpr int least_group = 8;
/// Ratings have so many values. A feature with fewer holds categories, and is not taken for
/// rounded.
inline constexpr Index least_rounded_values = 5;
/// The most landmarks whose distances are all measured: for the gaps between components, the
/// scores and the cloud test. The time of these grows with its square.
inline constexpr Index probe_count = 512;

// The affinity and the embedding.

/// Density is measured over this many neighbours. Fewer keep classes apart in many dimensions, but
/// fall to pieces by chance in few. So all of these are linked as well, at a share of the strength.
inline constexpr int full_neighborhood = 10;
inline constexpr double outer_link_share = 0.03;
/// A link's strength goes as this power of the closeness of the points around it, which in two or
/// three dimensions is about their density, within a factor of `most_crowding` of the median's.
inline constexpr double crowding_power = 2.5;
inline constexpr double most_crowding = 100;
/// The strength of the link between two components, and the least share of the mean weight that a
/// point counts for. It is far below any cut within a component, yet the eigensolver resolves it.
inline constexpr double faint = 1e-6;
/// The embedding has this many coordinates unless the data is small. The eigensolve's time grows
/// with the square, and fewer leave pieces that straddle two clusters.
inline constexpr Index usual_coordinates = 100;
/// For a known count it has up to this many coordinates more than clusters.
inline constexpr Index most_spare_coordinates = 64;
/// Enough to cut pieces.
inline constexpr RefinementOptions quick_refinement{20, 1e-3, 1};
/// `fit_lines` keeps the best of this many runs of LBG.
inline constexpr int line_starts = 12;

// The test of a boundary.

/// A valley must be proved sparser than this share of its sides. Nearer 1, a large sample proves
/// the slight waists of a long shape.
inline constexpr double valley_depth = 0.85;
/// Unless it is a whole group, a side counts as at least 1 / this of the valley's width, so that a
/// few points prove nothing however remote they are. Higher finds smaller groups, and cuts thin
/// curves by chance.
inline constexpr double widest_valley = 2.5;
/// Scales the width of the gaps that are put down to chance; see `slack_of`. Less cuts large blobs.
inline constexpr double chance_gap = 4.5;
/// However even the points, some noise comes from where the strips' edges fall.
inline constexpr double least_dispersion = 0.12;
/// Both a valley and a crowd are searched for, so more is taken off than for one search. Lower cuts
/// more thin rings, and higher joins more small groups.
inline constexpr double search_penalty = 1.9;
/// Past a few clusters, the evidence that a boundary needs sinks by so much with the logarithm of
/// the count. More cuts long shapes by chance.
inline constexpr double few_clusters = 4;
inline constexpr double bar_decline = 0.8;

// The tree and its cuts.

/// In the order of merging, the spacing at a boundary counts to this power over the dimension. Less
/// joins blobs that touch, and more joins faces.
inline constexpr double pass_power = 6;
/// A part below this share of its like is minor: a boundary beside its region's strongest, or a
/// region beside the mean cluster. From a third up, chance gaps cut thin curves.
inline constexpr double minor_share = 0.25;
/// The steps of the random walks that place a boundary and measure confidence. With 4, boundaries
/// in 20 dimensions stay where the pieces left them; from 10 to 30 little changes.
inline constexpr int walk_steps = 10;
/// Clusters below this dimension, as seen along their paths, are curves or strips.
inline constexpr double thin_dimension = 1.8;
/// The cloud test sees wider data in this many principal axes.
inline constexpr Index cloud_axes = 50;
/// By how much a single cloud of 100 points may have nearer neighbours than its imitations, and by
/// how much fewer links between its halves; see `Texture`. Lower splits some clouds.
inline constexpr double cloud_spacing_margin = 0.05;
inline constexpr double cloud_cut_margin = 1.3;
/// The spacing of noise is above exp(this / sqrt(dimension)) times that of its cluster's core. In a
/// plane that is a tenth of the density.
inline constexpr double noise_deviations = 1.6;

}  // namespace llec::detail::tuned
