#pragma once

#include <llec/core/types.hpp>

// The tuned numbers of segmenting. They were chosen by the mean adjusted Rand index on the tuning
// photographs of docs/segmenting.md, and on generated pictures of shaded materials and of small
// flowers. Colours differ by logarithms, so 0.1 is about a tenth of a channel's value. A length is
// a share of the square root of the picture's area.
namespace llec::detail::tuned {

// What a pixel looks like. Saved classes are written in these terms, so changing one of this group
// needs a new version of their format.

/// Added to a channel, of 255, before its logarithm. More keeps noise in the dark from counting.
inline constexpr double dark_offset = 24;
/// Of lightness against hue. More divides a material into more tones by its shading.
inline constexpr double lightness_weight = 0.4;
/// Of roughness against hue. More tells smooth sky from leaves of its colour, but blurs hues.
inline constexpr double roughness_weight = 0.15;
/// Roughness and regions are found at no more than this many pixels, whatever the camera's.
inline constexpr Index working_pixels = 1 << 18;
/// In those pixels, how far roughness is averaged.
inline constexpr double roughness_reach = 2;
/// A smaller step between neighbours is as smooth as none.
inline constexpr double least_step = 0.01;

// The tones and their graph.

/// A look counts by this power of its pixels. Less gives rare colours more tones.
inline constexpr double rarity_power = 0.5;
/// The distance between the two pixels of a pair. More joins the colours of coarser patterns.
inline constexpr double pair_reach = 0.015;
/// Neighbouring pixels of hues this far apart are linked 1/e as strongly as those of one hue.
inline constexpr double neighbor_hue_reach = 0.35;
/// The same for lightness, which is the usual difference within a material.
inline constexpr double neighbor_lightness_reach = 0.8;
/// Shades of one hue are linked wherever they lie: this strongly, and over this difference in hue.
/// More joins sun and hard shadow, and also black, grey and white things.
inline constexpr double shade_link = 1;
inline constexpr double shade_hue_reach = 0.05;
/// The difference in lightness or roughness over which any link fades.
inline constexpr double far_reach = 2;
/// The strength of the LLE weights between tones. More follows gradients from colour to colour.
inline constexpr double lle_link = 0.3;

// Merging.

/// The fewest coordinates of the embedding. More gives more and purer pieces, and takes longer.
inline constexpr Index material_coordinates = 32;
inline constexpr Index region_coordinates = 64;
/// A material with less of the pixels must be the more distinct, the smaller it is.
inline constexpr double small_share = 0.002;
/// Without a given count, merging stops at these costs. More gives fewer classes.
inline constexpr double material_cost_limit = 2.1;
inline constexpr double region_cost_limit = 0.04;
/// A region with less of the pixels merges before all others.
inline constexpr double least_region = 0.002;
/// The regions are made of about this many superpixels.
inline constexpr Index superpixels = 600;
/// The difference in colour that weighs as much as a superpixel's width. More makes them rounder.
inline constexpr double compactness = 0.25;
/// Of hue against lightness, at the edges between regions.
inline constexpr double edge_hue_weight = 2;
/// The powers in the cost of merging two regions, of their size, of the edge between them, and of
/// how short that edge is. More of the first makes regions of more equal size.
inline constexpr double size_power = 0.8;
inline constexpr double edge_power = 1.5;
inline constexpr double neck_power = 0.6;
/// How firmly a class's strokes hold what they cover, as a share of all the graph's links. Less
/// forgives a stroke that strays, and lets a large class swallow a small one.
inline constexpr double stroke_strength = 0.5;

// Labelling.

/// Tones this close share their classes, so that the surroundings decide between those.
inline constexpr double tone_reach = 0.1;
/// How far the surroundings vote, and how often. More gives calmer maps.
inline constexpr double vote_reach = 0.03;
inline constexpr int vote_rounds = 4;
/// The votes that a class has where it is absent. Less lets it lose its outlying pixels.
inline constexpr double least_vote = 0.01;
/// How far colours may move the edge of a region.
inline constexpr double place_reach = 0.012;
/// An exposure is corrected only if the colours then overlap the first picture's by this much, and
/// by this much more than before. Less takes a change of the scene for one of the light.
inline constexpr double least_overlap = 0.7;
inline constexpr double least_overlap_gain = 0.02;

}  // namespace llec::detail::tuned
