#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

// The image stages' tuned numbers, each with what raising it does. They were chosen on photographs,
// wallpapers, icons, screenshots, sprites and drawn gradients: first by the worst single picture,
// then by the means (docs/benchmarks.md has the measures). A level is 1/255 of a channel, and a
// step of one grey is sqrt(3) levels long.
namespace llec::detail::tuned {

// The working space.

/// Light added to every colour before Oklab's cube root, whose slope at black is infinite. Higher:
/// the shadows get fewer entries.
inline constexpr double flare = 0.01;

/// The share of each axis that comes straight from the stored values, as Oklab hardly sees the weak
/// channels of a saturated colour. Higher: truer vivid gradients, coarser photographs.
inline constexpr double stored_share = 0.45;

/// The stretch of the two colour axes. Across the large errors of a small palette, a wrong hue
/// shows more than a wrong lightness, and dither can mix a missing shade but no missing hue.
/// Higher: more hues, fewer shades of each.
inline double chroma_gain(std::ptrdiff_t palette_size, double dither) {
  constexpr double few_entries = 13;
  constexpr double least_gain = 1.08;
  constexpr double most_gain = 1.9;
  const double fewness = few_entries / static_cast<double>(palette_size);
  return std::min(least_gain + fewness * fewness * fewness + dither * fewness / 2, most_gain);
}

// Texture.

/// The mean distance of a pixel to its eight neighbours, in levels summed over the channels, that
/// halves its weight in the fit. Higher: texture takes entries from smooth areas.
inline constexpr float masking_activity = 16;
/// The bend (see `measure_smoothness`) at which dither and loss treat a pixel as half rough.
/// Higher: truer colour in texture, for more noise and bytes.
inline constexpr float hiding_bend = 6;
/// What an error in the busiest texture counts for. Higher: truer texture, coarser skies.
inline constexpr float masking_floor = 0.2F;
/// A pixel is coherent, part of a patch or a line, when two neighbours are at most this far away.
/// Higher: noise passes for patches.
inline constexpr int coherent_distance = 48;

// The fit.

/// LBG's tolerance is this much wider for colours. Higher: sooner done, with more error.
inline constexpr double color_tolerance_factor = 20;
/// A large palette does without one in so many of the swap rounds, coarse points and landmarks.
/// Higher: up to 1% less error, in more time.
inline constexpr int large_palette_saving = 2;

/// Colours that agree above this many low bits count together, as one hue or one part of a patch.
/// Higher: faster, but a small thing is lost among its neighbours' colours.
inline constexpr unsigned color_bin_bits = 3;
/// How short of entries a palette is: 1 up to a quarter of the size at which that ends.
inline double scarcity(std::ptrdiff_t palette_size, double dither) {
  constexpr double undithered_end = 32;
  constexpr double dithered_end = 256;
  const double end = undithered_end + (dithered_end - undithered_end) * dither;
  return std::clamp(std::log2(end / static_cast<double>(palette_size)) / 2, 0.0, 1.0);
}
/// A few entries must first of all cover the hues. From 32 on, half of the care goes to smooth
/// areas instead, where dither shows as grain. Higher: a cleaner white ground, duller small things.
inline double care_for_grain(std::ptrdiff_t palette_size, double dither) {
  constexpr double all_for_hues = 24;
  constexpr double ample = 32;
  constexpr double most = 0.5;
  const double room = (static_cast<double>(palette_size) - all_for_hues) / (ample - all_for_hues);
  return dither * most * std::clamp(room, 0.0, 1.0);
}
/// The power of `even_out_hues`. Higher: small things keep their hue, and large ones get grainy.
inline double hue_evening(std::ptrdiff_t palette_size, double dither) {
  constexpr double full_power = 0.2;
  return full_power * scarcity(palette_size, dither) * (1 - care_for_grain(palette_size, dither));
}
/// The share of a colour's weight that is masked by texture a second time.
inline double grain_masking(std::ptrdiff_t palette_size, double dither) {
  return scarcity(palette_size, dither) * care_for_grain(palette_size, dither);
}

/// How far an outer centre moves for dithering, by its cell's deviation: to the cell's rim, less
/// what nobody would miss. Higher: truer vivid regions, more grain.
inline double widening(double deviation) {
  constexpr double deviations_to_rim = 1.8;
  constexpr double unmissed = 6.0 / 255;
  return std::max(deviations_to_rim * deviation - unmissed, 0.0);
}
/// The nearest centres that say which way is outwards: one at each end of each axis. Higher: inner
/// centres move too.
inline constexpr std::ptrdiff_t widening_neighbors = 6;

// Rare patches, at `rare_colors` = 1. Distances are in the working space.

/// The smallest patch lies this many times further from its entry than the usual error, and at
/// least that distance. Higher: fewer patches keep their colour, and the mean error falls.
inline constexpr double patch_error_ratio = 3.1;
inline constexpr double patch_least_distance = 0.085;
/// Nor need it lie further than this. Higher: a few colours all go to the regions.
inline constexpr double patch_most_distance = 0.42;
/// Its coherent pixels. Higher: small flowers are lost.
inline constexpr double patch_least_pixels = 6;
/// A patch shows as its distance times its size to this power. Higher: regions before specks.
inline constexpr double patch_size_power = 0.125;
/// No patch is nearer than this share of the smallest one's distance. Higher: faster, but large
/// dull things fade.
inline constexpr double patch_nearest_share = 0.75;
/// What lightness and alpha count for in Oklab, beside hue. Higher: highlights take the entries of
/// flowers.
inline constexpr float patch_lightness = 0.4F;
/// In RGB the aim is the least error, so a patch must be this much further. Higher: less mean
/// error.
inline constexpr double patch_rgb_factor = 2.3;
/// Patches are looked for among this many of the worst served bins. Higher: fewer are missed in
/// a large photograph, in a time that grows as the square.
inline constexpr std::ptrdiff_t most_outliers = 2048;
/// How many of the free entries may go to patches: a quarter, less four that the regions of a small
/// palette cannot spare. Higher: more patches, duller regions.
inline double rescue_budget(double entries) {
  constexpr double share = 0.25;
  constexpr double reserved = 4;
  return std::max(share * entries - reserved, std::min(share * entries, reserved));
}
/// For the last of those entries a patch must show this much more. Higher: fewer are given.
inline constexpr double rescue_bar_rise = 1;
/// Later rounds serve the patches that earlier ones robbed. Higher: a few more, in more time.
inline constexpr int rescue_rounds = 2;

// Greys; chosen on grey ramps with the web-safe palette and with seven inks.

/// A pixel is grey if its channels are within this many levels. Higher: faint tints are lost.
inline constexpr int grey_spread = 6;
/// An entry with more chroma than this, unstretched, is tinted. Higher: greys may take a cast.
inline constexpr float visible_tint = 0.03F;
/// How many times the excess counts against it. Higher: greys stay grey, at a worse tone.
inline constexpr float tint_weight = 4;
/// Greys are mixed from two unless an entry is this many times nearer to their midpoint. Higher:
/// black and white speckle where a tinted entry would do.
inline constexpr float grey_detour = 2;

// Dithering.

/// What red, green and blue count for in the mixing space. Higher: less grain in that channel, and
/// more in the others.
inline constexpr std::array<float, 3> channel_weights{0.28F, 0.53F, 0.19F};

/// The spacing is this quantile of the entries' distances to their nearest others; a quarter may be
/// rare patches. Higher: those show as speckle.
inline constexpr float spacing_quantile = 0.75F;
/// The longest error that is passed on, in levels as the spacing is. Among a few inks every entry
/// is in reach. Higher: no bands where entries are sparse, but distant ones as speckle.
inline float dither_reach(float spacing) {
  constexpr float least_reach = 40;
  constexpr float spacing_in_reach = 170;  // From here on, the next entry is.
  constexpr float most_spacings = 1.2F;
  return least_reach + spacing * std::min(spacing / spacing_in_reach, most_spacings);
}

/// The share of the owed error that moves a smooth pixel; a rough one takes its cube. It rises to
/// 1 for a palette like a few inks, where tone comes from the dither alone. Higher: finer and more
/// even grain, but more of it. The spacing is in levels.
inline float dither_strength(float spacing) {
  constexpr float least_strength = 0.7F;
  constexpr float rise = 0.3F;
  constexpr float ink_spacing = 220;
  return least_strength + rise * std::min(spacing * spacing / (ink_spacing * ink_spacing), 1.0F);
}

/// The share of an error that leaks away in a smooth area, and in a rough one. Higher: less grain
/// and fewer lone dots, but flat steps around each entry.
inline constexpr float smooth_fade = 0.1F;
inline constexpr float rough_fade = 0.55F;
/// The least leak, in levels: a large palette's small errors are less visible than their dither.
/// Higher: smaller files, and bands in slow gradients.
inline float least_leak(std::ptrdiff_t palette_size) {
  return static_cast<float>(palette_size) / 128;
}
/// The most, which bounds how far a mixture's mean is off. Higher: fewer lone dots, and a few inks
/// clip their highlights and shadows.
inline constexpr float most_leak = 8;

/// How foreign a colour is, from 0 to 1, by the levels to its nearest entry. Higher bounds: more
/// colours end up as one plain ink. Lower: a fitted palette's rare colours speckle.
inline double foreignness(double distance) {
  constexpr double served = 40;
  constexpr double foreign = 80;
  return std::clamp((distance - served) / (foreign - served), 0.0, 1.0);
}
/// A foreign colour whose channels are this far apart is matched by hue as much as any. Higher:
/// truer tones on a tinted palette, and duller pastels on inks.
inline constexpr double vivid_spread = 128;
/// The `chroma_gain` for a foreign grey. Higher: white is speckled to offset an entry's tint.
inline constexpr double grey_chroma_gain = 0.5;
/// The least reach of a foreign colour's error. Higher: a truer mean, from more distant entries.
inline constexpr float foreign_reach = 250;
/// A larger palette leaves few colours foreign, and they are not looked for. Higher: slower.
inline constexpr std::ptrdiff_t most_entries_for_gamut = 64;

/// A band starts this many rows early, for its errors to build up. Higher: slower. Lower: seams.
inline constexpr std::ptrdiff_t dither_run_in = 8;

// Lossy remapping.

/// The squared error that is accepted to save a bit. Higher: smaller and worse at each level.
inline float bit_price(double lossy) {
  return static_cast<float>(0.0012 * lossy * lossy / (255 * 255));
}
/// What deflate takes for a copy from above, beside log2(entries) for a lone pixel; the rest of a
/// run takes half of it. Higher: only longer repeats are made.
inline constexpr float copy_bits = 18;
/// The share of the changes above a pixel that pulls its aim the other way; the rest is kept for
/// the row below. Higher: finer ripples, which cost more bytes.
inline constexpr float drift_pull = 0.2F;
/// A change of entry costs at least this share of its square, even where it seems to add no error:
/// many such changes in a row turn a mixture into a streak. Higher: larger files.
inline constexpr float least_change_cost = 0.04F;
/// In an icon the palette is half of the file, so dropping entries saves more than repeats do, and
/// those get only this share of the price. Higher: icons that are nearly exact get streaks.
inline float share_for_repeats(std::ptrdiff_t pixels) {
  constexpr float full_side = 128;
  return std::min(std::sqrt(static_cast<float>(pixels)) / full_side, 1.0F);
}

// Frames.

/// Dither is compared with the background's in tiles of this side. Higher: more is redrawn around
/// what moves.
inline constexpr std::ptrdiff_t background_tile = 8;
/// Two ditherings of one picture differ by luck, so the background's may be this many times as
/// noisy and still stand. Higher: stiller frames, and traces of earlier ones.
inline constexpr double background_noise_ratio = 1.5;

// Quality.

/// A colour counts for at most this many times the usual number of pixels. Higher: a margin raises
/// the score.
inline constexpr double content_ratio = 60;
/// Puts the Kodak photographs, on average, at 100 less half their squared RGB error. Higher: fewer
/// colours for the same quality.
inline constexpr double error_per_quality_point = 1.67 / (255 * 255);
/// Where the scale leaves its line; it then follows libimagequant's on photographs. Higher: low
/// qualities get fewer colours.
inline constexpr double quality_knee = 25;
/// Colours this many levels apart are steps of one tone. Higher: pixel art and our own results are
/// taken for photographs.
inline constexpr int continuous_step = 2;
/// The search for the fewest entries ends this close below the allowed error. Higher: sooner, with
/// a few entries too many.
inline constexpr double error_slack = 0.08;

// Dropping entries. An error is a root mean square in the working space.

/// What dropped entries may add to the error, on edges and in texture: 0.4 levels at a loss of 16.
/// Higher: smaller icons and charts, with coarser antialiasing.
inline double unnoticed_error(double lossy) {
  return 0.025 * lossy / 255;
}
/// The search may leave this share of it unspent. Higher: sooner done, with more entries.
inline constexpr double unnoticed_slack = 0.35;
/// Beyond this many times that error, as in a photograph, too few entries could go to be worth the
/// search. Higher: slower, for a percent of the bytes.
inline constexpr double most_error_for_dropping = 7;
/// Nor is a search made for less than this share of the entries. Higher: quicker, with more
/// entries.
inline constexpr double least_dropped_share = 0.03;
/// The first guess: the error plus this offset goes as the palette's size to minus this power.
/// Trials correct the power, so these change only the time.
inline constexpr double size_law_offset = 0.25 / 255;
inline double size_law_slope(std::ptrdiff_t palette_size, std::ptrdiff_t colors) {
  constexpr double in_a_solid = 0.3;  // It is steeper among few colours, which lie along lines.
  constexpr double rise = 0.75;
  return in_a_solid +
         rise * std::sqrt(static_cast<double>(palette_size) / static_cast<double>(colors));
}

// Speed.

/// The search grid's cells, for so many lookups. Higher: quicker searches, a slower start.
inline float grid_cells(std::ptrdiff_t lookups) {
  return 4 * std::sqrt(static_cast<float>(lookups));
}
/// A search for dithered pixels serves many rows at once, and so many cells; it counts for this
/// many. Higher: likewise.
inline constexpr std::ptrdiff_t lookups_per_dithered_pixel = 3;
/// How far Oklab's gamut reaches past its corners, which the grid must cover. Higher: a coarser
/// grid.
inline constexpr float gamut_bulge = 0.04F;
/// With dither, the plain grid serves only the entries that were skipped, and is built as if for
/// one pixel in so many. Higher: a quicker start, and slower when an entry is skipped.
inline constexpr std::ptrdiff_t pixels_per_rare_lookup = 64;
/// The least work that is worth a task of its own. Higher: less overhead, fewer threads in use.
inline constexpr std::ptrdiff_t lookups_per_task = 8192;
inline constexpr std::ptrdiff_t pixels_per_task = 65536;
inline constexpr std::ptrdiff_t rows_per_task = 56;
/// Each band of the remap has its run-in, and a quarter as many parts of the histogram each have a
/// table. Higher: more threads in use, more time and memory on a few.
inline constexpr std::ptrdiff_t most_bands = 32;
/// The most columns that are worked on together. Higher: 120 bytes more for each, in every thread.
inline constexpr std::ptrdiff_t strip_width = 65536;
/// An image of at most this width, and over this height, is remapped on its side. Wider or lower:
/// more are quick, but the lossy pass saves less on them.
inline constexpr std::ptrdiff_t narrow_width = 32;
inline constexpr std::ptrdiff_t narrow_height = 8192;

}  // namespace llec::detail::tuned
