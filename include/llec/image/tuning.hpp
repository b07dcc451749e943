#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

// The image stages' tuned numbers. Unless said otherwise they were chosen on the 24 Kodak
// photographs at 16, 32 and 256 colours, by SSIMULACRA, Butteraugli and the colour shift of regions
// (docs/benchmarks.md defines them), and then checked by eye on icons, screenshots and sprites.
// Distances between pixels are on 0..255, summed over the channels.
namespace llec::detail::tuned {

// The working space.

/// Light added to every colour before Oklab's cube root, as a screen's flare adds it. Without it
/// the slope at black is infinite and the darkest shades take entries that nobody can see.
inline constexpr double flare = 0.01;

/// The share of the colour axes that comes straight from the stored values. Oklab alone hardly sees
/// the weak channels of a saturated colour. Chosen on a sheet of shaded balls of 24 hues.
inline constexpr double stored_chroma_share = 0.35;

/// The stretch of the two colour axes. Oklab is fitted to small differences; across the large ones
/// of a small palette, a wrong hue shows more than a wrong lightness. Dither makes up for missing
/// steps of lightness but not for a missing hue, so it calls for more, up to a lower limit.
inline double chroma_gain(std::ptrdiff_t palette_size, double dither) {
  const double fewness = 13 / static_cast<double>(palette_size);
  return std::min(1.08 + fewness * fewness * fewness + 0.675 * dither * fewness,
                  1.9 - 0.3 * dither);
}

// The fit.

/// LBG's tolerance is this much wider for colours: rounding to 8 bits wipes out finer gains.
inline constexpr double color_tolerance_factor = 20;

/// A large palette does without one in so many of the swap rounds, coarse points and landmarks.
/// That costs 0.5% of the error and saves an eighth of the time.
inline constexpr int large_palette_saving = 3;

/// How far the outer centres move outwards for dithering, in deviations of their cells: fully up to
/// 32 entries, and not at all from 128. "Outer" is judged by the nearest `widening_neighbors`.
inline double widening(std::ptrdiff_t palette_size) {
  return 1.8 * std::clamp(std::log2(128 / static_cast<double>(palette_size)) / 2, 0.0, 1.0);
}
inline constexpr std::ptrdiff_t widening_neighbors = 6;

// Texture. A pixel's activity is its mean distance to its eight neighbours.

/// An error's visibility is floor + (1 - floor) / (1 + (activity / masking_activity)^2).
inline constexpr float masking_activity = 16.0F;
inline constexpr float masking_floor = 0.2F;

/// What is added to every visibility. Texture hides noise, but not the wrong mean colour that a
/// small palette gives it. Without dither, smooth areas need their entries from 24 up.
inline double unmasking(std::ptrdiff_t palette_size, double dither) {
  const auto size = static_cast<double>(palette_size);
  return std::min(320 / (size * size), 2.0) * std::clamp((24 - size) / 8, dither, 1.0);
}

/// A pixel is coherent, part of a patch or a line, when two neighbours are at most this far away.
inline constexpr int coherent_distance = 48;

// Rare patches; also looked at on a 10-megapixel meadow. All at `rare_colors` = 1, in the working
// space.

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

/// How many of the free entries may go to patches: a quarter, less four that the regions of a small
/// palette cannot spare. And the rounds in which they are given.
inline double rescue_budget(double entries) {
  return std::max(entries / 4 - 4, std::min(entries / 4, 4.0));
}
inline constexpr int rescue_rounds = 6;
/// Each entry given away makes the rest dearer: by the last, a patch must be this much further out.
inline constexpr double rescue_bar_rise = 1.5;

// Greys; chosen on grey ramps with the web-safe palette and with seven inks.

/// A pixel is grey if its channels are within this many levels, and an entry is visibly not if its
/// chroma, unstretched, is above `visible_tint`. The excess counts `tint_weight` times against it.
inline constexpr int grey_spread = 6;
inline constexpr float visible_tint = 0.03F;
inline constexpr float tint_weight = 4;
/// How far beyond the palette's darkest and lightest grey that holds, in the working space.
inline constexpr float grey_overhang = 0.15F;

// Dithering. The spacing is the usual distance from an entry to the next, in levels.

/// Palettes are fine up to the first spacing, and coarse from the second.
inline constexpr float fine_spacing = 40;
inline constexpr float coarse_spacing = 140;

/// The share of the owed error that moves a pixel of a smooth area, with a fine palette; and how
/// much of that for an error of colour, as coloured grain shows.
inline constexpr float smooth_share = 0.55F;
inline constexpr float dither_chroma = 0.75F;
/// The texture that halves that share. Coarser palettes make steps that take more to hide.
constexpr float hiding_bend(float spacing) {
  return 24 + 0.24F * spacing;
}

/// Owed error fades by this share per pixel, so that nearly flat areas stay clean; but never so
/// fast that a tone is off by over about `dither_fade_levels`.
inline constexpr float dither_fade = 0.03F;
inline constexpr float dither_fade_levels = 1;
/// The most that a pixel is owed along an axis, in spacings: enough to reach the next entry,
/// too little to call in distant ones as speckle.
inline constexpr float dither_reach = 1.25F;
/// Where a pixel's hue overruns that by the first amount, lightness starts to be owed beyond it, up
/// to the second. Both in levels; chosen on photographs with the palettes of others.
inline constexpr float missing_hue = 16;
inline constexpr float most_extra_grey = 96;

/// An entry this far from all others, in spacings and in levels, is not mixed in.
inline constexpr float outlying_spacings = 2;
inline constexpr float least_outlying_gap = 100;

/// Grain that bends by `grain_bend` hides banding, so that errors of lightness and of colour up to
/// these shares of the spacing, and `most_hidden` levels, are not passed on.
inline constexpr float grain_bend = 4;
inline constexpr float hidden_grey = 0.09F;
inline constexpr float hidden_tint = 0.04F;
inline constexpr float most_hidden = 2;

/// A band starts this many rows early, so that its errors have built up and no seam shows.
inline constexpr std::ptrdiff_t dither_run_in = 8;

/// An ordered dither mixes so many entries that its tones are at most this many levels apart.
inline constexpr float ordered_tone_step = 3;
inline constexpr int shortest_ordered_list = 8;
inline constexpr int longest_ordered_list = 64;

// Flat areas; chosen by eye, on generated shapes and a screenshot.

inline constexpr std::ptrdiff_t flat_shortest_run = 8;
/// A colour fades if the `fade_length` pixels after it stay within `fade_distance` of it. Fewer
/// would not do: the first pixels of an antialiased edge can be close as well.
inline constexpr int fade_distance = 18;
inline constexpr int fade_length = 3;
/// How far above and below a run its end is looked for: in its lengths, and in pixels.
inline constexpr std::ptrdiff_t fade_search_lengths = 4;
inline constexpr std::ptrdiff_t fade_search_pixels = 256;

// Lossy remapping; chosen on four Kodak photographs and eight graphics, by bytes at equal error.

/// The squared error in the working space that is accepted to save a bit.
inline float bit_price(double lossy) {
  return static_cast<float>(0.0018 * lossy * lossy / (255 * 255));
}

/// With a fine palette an error this small, in levels, is never dithered away: the pixels were
/// rounded by as much, and the dots would be larger. Chosen on screenshots.
inline constexpr float rounding_error = 0.4F;

/// The error, in levels, that is not worth the bytes of dithering it away.
inline float unseen_for(double lossy) {
  return static_cast<float>(0.12 * std::pow(lossy, 0.6));
}

/// What deflate takes for a lone pixel, as a share of log2(entries); and in bits for the rest of a
/// run, a copy from straight above, and a slanted one.
inline constexpr float single_share = 0.8F;
inline constexpr float run_bits = 7;
inline constexpr float copy_bits = 15;
inline constexpr float slanted_bits = 16;

/// A pixel's weight is floor + (1 - floor) / (1 + (bend / repeat_masking_bend)^2).
inline constexpr float repeat_masking_floor = 0.1F;
inline constexpr float repeat_masking_bend = 12;

/// The changes above a pixel fade by row and spread along it. They pull its aim the other way by
/// drift_pull / (weight + drift_damping); without the damping, texture would oscillate.
inline constexpr float drift_fade = 0.8F;
inline constexpr float drift_spread = 0.5F;
inline constexpr float drift_pull = 0.2F;
inline constexpr float drift_damping = 0.4F;

inline constexpr std::ptrdiff_t shortest_segment = 32;

/// An entry's colour, alpha and code length in a PNG.
inline constexpr double bits_per_entry = 32;

// Quality.

/// A colour counts for at most this many times the usual number of pixels.
inline constexpr double content_ratio = 60;
/// Puts the Kodak photographs, on average, at 100 less half their squared RGB error.
inline constexpr double error_per_quality_point = 1.63 / (255 * 255);

/// The error goes about as the palette's size to the minus this.
inline constexpr double error_exponent = 0.8;
/// The search for the size ends this close below the allowed error; or after `usual_trials` if one
/// has passed and they are not cheap; or else after `most_trials`.
inline constexpr double error_slack = 0.08;
inline constexpr int usual_trials = 3;
inline constexpr int most_trials = 6;
inline constexpr std::ptrdiff_t cheap_trial_size = 32;
inline constexpr int trial_swap_rounds = 2;

// Speed; also timed on the meadow.

/// The search grid gets a cell for this many lookups, and none for a palette this small.
inline constexpr std::ptrdiff_t lookups_per_grid_cell = 128;
inline constexpr std::ptrdiff_t most_grid_cells = 32768;
inline constexpr std::ptrdiff_t grid_cells_per_task = 256;
inline constexpr std::ptrdiff_t most_entries_without_grid = 24;

/// The histogram is counted in parts of at least this many pixels. Each costs a table and a merge.
inline constexpr std::ptrdiff_t histogram_part_pixels = 65536;
inline constexpr std::ptrdiff_t most_histogram_parts = 8;
inline constexpr std::ptrdiff_t histogram_stripe_rows = 32;

/// The remap is cut into bands of about this size, within these bounds.
inline constexpr std::ptrdiff_t band_pixels = 131072;
inline constexpr std::ptrdiff_t least_band_pixels = 16384;
inline constexpr std::ptrdiff_t least_band_rows = 56;
inline constexpr std::ptrdiff_t most_bands = 32;

/// Colours that are worth a task of their own.
inline constexpr std::ptrdiff_t lookups_per_task = 8192;

}  // namespace llec::detail::tuned
