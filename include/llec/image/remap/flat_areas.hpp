#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>

#include <llec/image/color/pixels.hpp>
#include <llec/image/tuning.hpp>

// A button or a country on a map is one colour up to a sharp edge, and dither only speckles it.
// A band of a slow gradient is one colour too, but fades into the next, and needs the dither.

namespace llec::detail {

/// Whether the colour at (x, y), followed in direction (dx, dy) for at most `reach` pixels, gives
/// way to one that stays close to it.
LLEC_DETAIL_SHARED inline bool fades_towards(const ImageView& image, std::ptrdiff_t x,
                                             std::ptrdiff_t y, std::ptrdiff_t dx, std::ptrdiff_t dy,
                                             std::ptrdiff_t reach) {
  const Rgba color = image.pixel(x, y);
  int close = 0;
  for (std::ptrdiff_t step = 0; step < reach && close < tuned::fade_length; ++step) {
    x += dx;
    y += dy;
    if (x < 0 || x >= image.width || y < 0 || y >= image.height) break;
    const Rgba next = image.pixel(x, y);
    if (next == color && close == 0) continue;
    const int distance = std::abs(next.r - color.r) + std::abs(next.g - color.g) +
                         std::abs(next.b - color.b) + std::abs(next.a - color.a);
    if (distance > tuned::fade_distance) return false;
    ++close;
  }
  return close > 0;
}

/// Sets the dither strength to 0 along the runs of row `y` that lie in flat areas. One below 0
/// stays.
inline void spare_flat_areas(const ImageView& image, std::ptrdiff_t y, const Pixel* row,
                             float* strengths) {
  constexpr std::ptrdiff_t shortest = tuned::flat_shortest_run;
  for (std::ptrdiff_t x = 0; x + shortest <= image.width; x += shortest) {
    const Pixel color = row[x];
    if (strengths[x] < 0) continue;
    if (((row[x + 2] ^ color) | (row[x + 5] ^ color) | (row[x + shortest - 1] ^ color)) != 0)
      continue;
    std::ptrdiff_t begin = x;
    std::ptrdiff_t end = x;
    while (begin > 0 && row[begin - 1] == color) --begin;
    while (end < image.width && row[end] == color) ++end;
    if (end - begin < shortest) continue;
    x = std::max(x, end - shortest);
    const std::ptrdiff_t middle = (begin + end) / 2;
    const std::ptrdiff_t reach =
        std::min(tuned::fade_search_lengths * (end - begin), tuned::fade_search_pixels);
    if (strengths[middle] <= 0 || fades_towards(image, begin, y, -1, 0, tuned::fade_length) ||
        fades_towards(image, end - 1, y, 1, 0, tuned::fade_length) ||
        fades_towards(image, middle, y, 0, -1, reach) ||
        fades_towards(image, middle, y, 0, 1, reach)) {
      continue;
    }
    std::fill(strengths + begin, strengths + end, 0.0F);
  }
}

}  // namespace llec::detail
