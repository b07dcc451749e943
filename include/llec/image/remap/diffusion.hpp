#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <llec/image/color/texture.hpp>
#include <llec/image/remap/dither_palette.hpp>
#include <llec/image/remap/exact_entries.hpp>
#include <llec/image/remap/mapped_row.hpp>

// Error diffusion. With all colours in the mixing space, a pixel p does this:
//
//     owed  = the weighted mean of the errors of its earlier neighbours
//     entry = the one nearest to p + strength * owed
//     error = p + owed - entry, shortened by a leak, and to at most the reach
//
// A mean of errors is no longer than the longest, so nothing can run away. Until the reach cuts in,
// an area's mean colour is off by no more than the leak. Pixels that equal an entry keep it and
// take no part in that mean, so a thin line on such a ground passes its whole error along itself.
namespace llec::detail {

/// The weight of a pixel's error for each of its later neighbours. They add up to 1.
struct DiffusionWeights {
  float right;
  float second_right;
  float below_left;
  float below;
  float below_right;
  float second_below;
};

inline constexpr DiffusionWeights floyd_steinberg_weights{7.0F / 16, 0,         3.0F / 16,
                                                          5.0F / 16, 1.0F / 16, 0};
inline constexpr DiffusionWeights atkinson_weights{1.0F / 6, 1.0F / 6, 1.0F / 6,
                                                   1.0F / 6, 1.0F / 6, 1.0F / 6};

/// A number that goes with a pixel's smoothness.
struct ByTexture {
  float smooth;
  float rough;
};

/// What all bands of one image share.
struct DiffusionPlan {
  const DitherPalette& palette;
  const ExactEntries& exact;
  DiffusionWeights weights;
  float passed;  ///< The share of an error that is passed on, before the leak.
  ByTexture strength;
  ByTexture fade;  ///< The leak, as a share of the error.
  float least_leak;
  float most_leak;

  [[nodiscard]] float shift_step() const {
    return strength.smooth * palette.longest_reach() / most_shift_steps;
  }
};

LLEC_DETAIL_COLD inline DiffusionPlan plan_diffusion(const DitherPalette& palette,
                                                     const ExactEntries& exact,
                                                     const ImageOptions& options) {
  const auto level = static_cast<float>(options.dither);
  if (options.pattern == DitherPattern::atkinson)
    return {palette, exact, atkinson_weights, 0.75F * level, {1, 1}, {0, 0}, 0, 0};
  const float strength = tuned::dither_strength(palette.spacing / one_level);
  const float unit = palette.leak_unit();
  return {palette,
          exact,
          floyd_steinberg_weights,
          level,
          {strength, strength * strength * strength},
          {tuned::smooth_fade, tuned::rough_fade},
          unit * tuned::least_leak(palette.index.size()),
          unit * tuned::most_leak};
}

/// The rows that are diffused together, one per lane, with a margin at both ends.
struct DiffusionRows {
  static constexpr std::ptrdiff_t margin = 2 * max_lanes;
  static constexpr float margin_smoothness = 1 - settled_mark;
  /// An error is passed on as its four axes and its weight.
  static constexpr std::ptrdiff_t debt_size = 5;

  DiffusionRows(std::ptrdiff_t image_width, std::ptrdiff_t rows)
      : width(image_width),
        pitch((pad_to_lanes(width) + 2 * margin) | max_lanes),  // Odd in cache lines: no aliasing.
        pixels(rows * pitch, opaque_bits),
        smoothness(rows * pitch, margin_smoothness),
        shifts(rows * pitch),
        entries(rows * pitch),
        for_first_row(debt_size * pitch),
        for_second_row(debt_size * pitch) {}

  [[nodiscard]] std::ptrdiff_t start(std::ptrdiff_t row) const { return row * pitch + margin; }

  std::ptrdiff_t width;
  std::ptrdiff_t pitch;
  Buffer<Pixel> pixels;
  Buffer<float> smoothness;
  Buffer<float> foreignness;  ///< Empty if no colour is foreign.
  Buffer<Shift> shifts;
  Buffer<std::uint8_t> entries;
  Buffer<float> for_first_row;  ///< Per pixel, what the rows above these pass on to it.
  Buffer<float> for_second_row;
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/remap/diffusion_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// Dithers rows [begin, end).
inline void dither_band(const DiffusionPlan& plan, const ImageView& image, std::ptrdiff_t begin,
                        std::ptrdiff_t end, const RowSink& emit) {
  const InstructionSet set = plan.palette.index.set;
  const std::ptrdiff_t first = std::max<std::ptrdiff_t>(0, begin - tuned::dither_run_in);
  const std::ptrdiff_t together = dispatch(set, [](auto target) { return rows_at_once(target); });
  DiffusionRows rows(image.width, std::min(together, end - first));
  RowWindow window(image);
  const bool moves = plan.palette.gamut.is_needed();
  if (moves) rows.foreignness.resize(rows.pixels.size(), 0);
  Buffer<Pixel> unmoved(moves ? image.width : 0);
  for (std::ptrdiff_t top = first; top < end; top += together) {
    const std::ptrdiff_t count = std::min(together, end - top);
    for (std::ptrdiff_t row = 0; row < count; ++row) {
      const std::ptrdiff_t at = rows.start(row);
      float* smoothness = &rows.smoothness[at];
      window.move_to(top + row);
      std::copy_n(window.row(), image.width, &rows.pixels[at]);
      if (moves) plan.palette.gamut.move(&rows.pixels[at], image.width, &rows.foreignness[at]);
      std::fill_n(&rows.shifts[at], image.width, Shift{0});
      measure_smoothness(set, window, smoothness);
      std::fill(smoothness + image.width, smoothness + pad_to_lanes(image.width),
                DiffusionRows::margin_smoothness);
      std::uint8_t* entries = &rows.entries[at];
      plan.exact.find_all(window.row(), image.width, [=](std::ptrdiff_t x, std::uint8_t entry) {
        entries[x] = entry;
        smoothness[x] -= settled_mark;
      });
    }
    dispatch(set, [&](auto target) { diffuse_rows(target, plan, count, rows); });
    for (std::ptrdiff_t row = std::max<std::ptrdiff_t>(0, begin - top); row < count; ++row) {
      const std::ptrdiff_t at = rows.start(row);
      if (moves) read_pixels(image, top + row, 0, image.width, unmoved.data());
      emit({top + row, moves ? unmoved.data() : &rows.pixels[at], &rows.entries[at],
            &rows.pixels[at], &rows.shifts[at], &rows.smoothness[at]});
    }
  }
}

}  // namespace llec::detail
