#pragma once

#include <cstddef>

// The numbers by which the tool guesses, from strips of rows, which rendering will make the smaller
// file. A wrong guess costs a few bytes, and a missed one the time to encode both.
namespace llec::tool::tuned {

/// Higher: a strip shows more of what rows copy from above, in more time.
inline constexpr std::ptrdiff_t strip_rows = 4;
/// Of the image. Higher: fewer strips, and a quicker, rougher guess.
inline constexpr std::ptrdiff_t rows_per_strip = 80;
/// Higher: more of the small images are compared in full.
inline constexpr std::ptrdiff_t least_strips = 4;
/// Higher: a surer and slower guess on tall images.
inline constexpr std::ptrdiff_t most_strips = 12;

/// Strips speak for a file only from this many bytes a pixel. That is less grain than it takes for
/// the photographs' deflate to pay (`io::least_photograph_bytes`). Higher: more full comparisons.
inline constexpr double least_grain_bytes = 0.2;
/// How much larger a rival's sample must be to lose. Higher: more full comparisons.
inline constexpr double rival_margin = 1.01;
/// Where a filter takes a sample below this share, it may gain more from a new order of the
/// palette. Higher: more full comparisons.
inline constexpr double filtered_share = 0.8;

}  // namespace llec::tool::tuned
