#pragma once

#include <algorithm>
#include <cstddef>

// The image stages' tuned numbers. They were chosen on the 24 Kodak photographs at 32 and 256
// colours, by SSIMULACRA and Butteraugli, unless said otherwise. Distances between pixels are on
// 0..255, summed over the channels; other distances are in the working space.
namespace llec::detail::tuned {

// The working space.

/// Light added to every colour before Oklab's cube root, as a screen's flare adds it. Without it
/// the slope at black is infinite and the darkest shades take entries that nobody can see.
inline constexpr double flare = 0.01;

/// The stretch of Oklab's two colour axes. Oklab is fitted to small differences; across the large
/// ones of a small palette, a wrong hue shows more than a wrong lightness.
inline double chroma_gain(std::ptrdiff_t palette_size) {
  const double fewness = 13 / static_cast<double>(palette_size);
  return std::min(1.08 + fewness * fewness * fewness, 1.9);
}

/// LBG's tolerance is this much wider for colours: rounding to 8 bits wipes out finer gains.
inline constexpr double color_tolerance_factor = 20;

// Texture. A pixel's activity is its mean distance to its eight neighbours.

/// An error's visibility is floor + (1 - floor) / (1 + (activity / masking_activity)^2).
inline constexpr float masking_activity = 16.0F;
inline constexpr float masking_floor = 0.2F;

/// A pixel is coherent, part of a patch or a line, when two neighbours are at most this far away.
inline constexpr int coherent_distance = 48;

// Rare patches; also looked at on a 10-megapixel meadow. All at `rare_colors` = 1.

/// A patch is this many times further from its entry than the usual error, within bounds that keep
/// the difference plain to see. In RGB the aim is the least error, so it must be further still.
inline constexpr double patch_error_ratio = 5;
inline constexpr double patch_least_distance = 0.12;
inline constexpr double patch_most_distance = 0.3;
inline constexpr double patch_rgb_factor = 1.4;
/// How the axes count in that: a flower of the wrong hue is lost, a dimmed highlight is not.
inline constexpr float patch_lightness_stretch = 0.5F;
inline constexpr float patch_hue_stretch = 1.3F;

/// Its coherent pixels: at least this many, and one for each `patch_side_per_pixel` of the image's
/// side.
inline constexpr double patch_least_pixels = 6;
inline constexpr double patch_side_per_pixel = 256;
/// A colour is stray unless one in so many of its pixels is coherent; a few touch by chance.
inline constexpr int stray_ratio = 8;
/// Patches are looked for among this many of the worst served colours.
inline constexpr std::ptrdiff_t most_outliers = 2048;

/// The share of the entries that may go to patches, and the rounds in which they are given.
inline constexpr double rescue_share = 0.25;
inline constexpr int rescue_rounds = 6;
/// Each entry given away makes the rest dearer: by the last, a patch must be this much further out.
inline constexpr double rescue_bar_rise = 1.5;

// Dithering.

/// Below 1, so that a small error fades before it flips a pixel and nearly flat areas stay clean.
inline constexpr float dither_strength = 0.97F;
/// Oklab's colour axes take this share of the error that lightness takes, as coloured grain shows.
inline constexpr float dither_chroma = 0.75F;
/// The most that diffused error moves a pixel along an axis, in the palette's spacings: enough to
/// reach the next entry, too little to call in distant ones as speckle.
inline constexpr float dither_reach = 0.65F;

/// The texture that halves the strength. Coarser palettes make steps that take more to hide.
constexpr float hiding_bend(float spacing) {
  return 12 + 60 * spacing;
}

/// A band starts this many rows early, so that its errors have built up and no seam shows.
inline constexpr std::ptrdiff_t dither_run_in = 8;

// Flat areas; chosen by eye, on generated shapes and a screenshot.

/// With entries further apart than this, a flat area has its tone from the dither alone.
inline constexpr float flat_most_spacing = 0.5F;
inline constexpr std::ptrdiff_t flat_shortest_run = 8;
/// A colour fades if the `fade_length` pixels after it stay within `fade_distance` of it. Fewer
/// would not do: the first pixels of an antialiased edge can be close as well.
inline constexpr int fade_distance = 18;
inline constexpr int fade_length = 3;
/// How far above and below a run its end is looked for: in its lengths, and in pixels.
inline constexpr std::ptrdiff_t fade_search_lengths = 4;
inline constexpr std::ptrdiff_t fade_search_pixels = 256;

// Speed; also timed on the meadow.

/// The search grid gets a cell for this many lookups, and none for a palette this small.
inline constexpr std::ptrdiff_t lookups_per_grid_cell = 128;
inline constexpr std::ptrdiff_t most_grid_cells = 32768;
inline constexpr std::ptrdiff_t most_entries_without_grid = 24;

/// The histogram is counted in parts of at least this many pixels. Each costs a table and a merge.
inline constexpr std::ptrdiff_t histogram_part_pixels = 65536;
inline constexpr std::ptrdiff_t most_histogram_parts = 8;

/// Pixels or colours that are worth a task of their own.
inline constexpr std::ptrdiff_t lookups_per_task = 32768;

}  // namespace llec::detail::tuned
