#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include <llec/image/color/palette_index.hpp>

namespace llec::detail {

/// The coordinates in which dithering averages colours: the stored values, or light. Each channel
/// is on 0..255, less mid-grey and times alpha; the fourth is alpha.
struct MixingSpace {
  static constexpr float middle = 127.5F;

  bool linear = false;
  std::array<float, 256> value_of{};  ///< Of a stored level.
  std::array<float, 256> level_at{};  ///< Of the light i^2 / 255, which spreads the levels evenly.
  Buffer<float> entries{std::ptrdiff_t{4} * 256};  ///< 256 values per axis, by position.
  std::array<Pixel, 256> colors{};                 ///< By position.
  float spacing = 0;                  ///< The usual distance from an entry to the nearest other.
  std::array<float, 256> outlying{};  ///< By position: 1 for an entry far from all others.
  bool has_outliers = false;
  int darkest_grey = 256;  ///< The levels that grey entries alone can mix.
  int lightest_grey = -1;

  /// 0 for a palette whose steps are small, and up to 1 for one like the inks of a printer.
  [[nodiscard]] float coarseness() const {
    return std::clamp(
        (spacing - tuned::fine_spacing) / (tuned::coarse_spacing - tuned::fine_spacing), 0.0F,
        1.0F);
  }
};

/// The squared distance from each entry to the nearest other. `axes` holds 256 values for each of
/// four axes.
LLEC_DETAIL_SHARED inline std::array<float, 256> squared_gaps(const Buffer<float>& axes,
                                                              std::ptrdiff_t count) {
  std::array<float, 256> nearest{};
  nearest.fill(255.0F * 255.0F * 3);  // Black to white, for an entry that is alone.
  const float* values = axes.data();
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    const float own = nearest.data()[i];
    const std::array<float, 4> at{values[i], values[256 + i], values[512 + i], values[768 + i]};
    for (std::size_t j = 0; j < nearest.size(); ++j) {
      const auto square = [&](std::size_t d) {
        return (values[256 * d + j] - at[d]) * (values[256 * d + j] - at[d]);
      };
      const float distance = square(0) + square(1) + square(2) + square(3);
      nearest[j] = distance < nearest[j] ? distance : nearest[j];
    }
    nearest.data()[i] = own;
  }
  return nearest;
}

/// The spacing is the squared mean root of the gaps, which a few outlying entries hardly move.
inline void measure_gaps(std::ptrdiff_t count, MixingSpace& space) {
  std::array<float, 256> gaps = squared_gaps(space.entries, count);
  float sum = 0;
  for (std::ptrdiff_t i = 0; i < count; ++i)
    sum += std::sqrt(gaps.data()[i] = std::sqrt(gaps.data()[i]));
  const float mean_root = sum / static_cast<float>(count);
  space.spacing = std::max(mean_root * mean_root, 1.0F);
  const float far_out =
      std::max(tuned::outlying_spacings * space.spacing, tuned::least_outlying_gap);
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    space.outlying.data()[i] = gaps.data()[i] > far_out ? 1 : 0;
    space.has_outliers = space.has_outliers || gaps.data()[i] > far_out;
  }
}

LLEC_DETAIL_SHARED inline MixingSpace mixing_space(const PaletteIndex& index,
                                                   const Buffer<Pixel>& palette, bool linear) {
  MixingSpace space;
  space.linear = linear;
  for (std::size_t i = 0; i < 256; ++i) {
    const double v = static_cast<double>(i) / 255;
    space.value_of[i] = static_cast<float>(255 * (linear ? light_of(v) : v));
    if (linear) space.level_at[i] = static_cast<float>(255 * encoded(v * v));
  }
  for (std::ptrdiff_t position = 0; position < palette.size(); ++position) {
    const Rgba color =
        unpack_pixel(space.colors.data()[position] = palette[index.entry_at.data()[position]]);
    const float alpha = color.a;
    std::ptrdiff_t d = 0;
    for (const std::uint8_t level : {color.r, color.g, color.b}) {
      space.entries[256 * d++ + position] =
          (space.value_of[level] - MixingSpace::middle) * (alpha / 255);
    }
    space.entries[256 * d + position] = alpha;
    if (index.model.perceptual && color.a == 255 && index.tinted.data()[position] == 0) {
      space.darkest_grey = std::min<int>(space.darkest_grey, color.g);
      space.lightest_grey = std::max<int>(space.lightest_grey, color.g);
    }
  }
  measure_gaps(palette.size(), space);
  return space;
}

}  // namespace llec::detail
