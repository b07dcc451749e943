#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include <llec/core/types.hpp>
#include <llec/image/color/texture.hpp>
#include <llec/image/palette/color_counts.hpp>
#include <llec/image/tuning.hpp>

// What colours count for in a small palette, beyond their weight in the histogram.
namespace llec::detail {

/// Divides the weight of each colour by that of all with about its hue and saturation, to the
/// `power`. Dither can mix the missing shades of a common hue, but no hue that the palette lacks.
/// By pixels alone, the greys of a screenshot would take the entries that a small portrait needs.
LLEC_DETAIL_LAZY void even_out_hues(const ColorCount* colors, double power,
                                    Vector<float>& weights) {
  // Bins on the plane of red less green, and blue less both; grey is in the middle of one.
  constexpr int side = 1 << tuned::color_bin_bits;
  constexpr int half = 255 / side + 1;
  constexpr int across = 2 * half + 1;
  Buffer<std::int32_t> bins(weights.size());
  Buffer<double> sums(std::ptrdiff_t{across} * across);
  for (Index i = 0; i < weights.size(); ++i) {
    const Rgba c = unpack_pixel(colors[i].color());
    const auto along = [&](int excess) { return (excess * c.a / 255 + across * side / 2) / side; };
    bins[i] = along(c.r - c.g) * across + along(c.b - (c.r + c.g) / 2);
    sums[bins[i]] += weights[i];
  }
  const double most = *std::max_element(sums.begin(), sums.end());
  Buffer<float> factors(sums.size());
  for (std::ptrdiff_t bin = 0; bin < sums.size(); ++bin) {
    if (sums[bin] > 0) factors[bin] = static_cast<float>(std::pow(most / sums[bin], power));
  }
  for (Index i = 0; i < weights.size(); ++i) weights[i] *= factors[bins[i]];
}

/// Multiplies a `share` of each colour's weight by the mean visibility of its pixels. Texture hides
/// the grain of dither, as it hides errors. A low importance passes for texture here.
LLEC_DETAIL_LAZY void favor_smooth_colors(const ColorCount* colors, double share,
                                          Vector<float>& weights) {
  for (Index i = 0; i < weights.size(); ++i) {
    const double most = static_cast<double>(full_visibility * full_importance) * colors[i].pixels;
    const double visibility = static_cast<double>(colors[i].weight()) / most;
    weights[i] *= static_cast<float>(1 - share + share * visibility);
  }
}

}  // namespace llec::detail
