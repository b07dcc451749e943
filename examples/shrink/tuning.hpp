#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

// The compressor's tuned numbers, each with what raising it does. They were chosen on icons,
// sprites, screenshots, charts and the Kodak photographs; docs/benchmarks.md says which.
namespace llec::shrinking::tuned {

/// The usual loss rises by this much for each point of quality that is given up. Higher: smaller
/// files at a quality, with ripples in gradients.
inline constexpr double lossy_per_quality_point = 0.5;

/// Quantizing pays if it saves this share of the smallest file with the same pixels: a fifth for
/// each level of root mean square error, up to a quarter. Higher: more icons stay exact.
inline double least_saving(double distortion) {
  constexpr double per_level = 0.2;
  constexpr double most = 0.25;
  return std::min(per_level * std::sqrt(distortion), most);
}

/// Below this many bytes a pixel a picture is smooth or flat, and a quality or a loss can cost more
/// than it saves. Higher: photographs are compressed without them too.
inline constexpr double most_regular_bytes = 0.2;

/// A pixel that the loss changes can break one long match, which costs about a byte. Below this
/// many for each byte of the file, the loss is taken to do no harm. Higher: quicker, but by about
/// this share a file may be larger than without the loss.
inline constexpr double most_harmless_changes = 0.06;

/// With so many pixels for each colour a picture is likely to be smooth or flat, and its rendering
/// without the loss is kept at hand. Higher: less memory, and more are rendered again.
inline constexpr std::ptrdiff_t least_flat_pixels_per_color = 32;

/// A candidate gets the thorough deflate if the usual one comes within this share of the best.
/// Higher: slower.
inline constexpr double most_thorough_gain = 0.1;
/// The same for a photograph's filtered indices, which have hardly any matches to search for.
inline constexpr double most_gain_on_filtered_grain = 0.02;

/// Exact colours are not tried if a sample says that their grain alone takes this many times the
/// bytes that would win. Higher: surer, and photographs are compressed in full for nothing.
inline constexpr double most_grain_overestimate = 1.5;

/// The rows on which the filters for exact colours are ranked. Higher: surer and slower.
inline constexpr std::ptrdiff_t filter_sample_bytes = 32 << 10;

/// A size limit is searched at each of these losses, the likeliest first. More: a closer fit, in
/// more time.
inline constexpr std::array<double, 3> budget_losses{40, 0, 100};

}  // namespace llec::shrinking::tuned
