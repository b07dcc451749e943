#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <llec/image/color/palette_index.hpp>
#include <llec/image/color/texture.hpp>
#include <llec/image/remap/exact_entries.hpp>
#include <llec/image/remap/flat_areas.hpp>
#include <llec/image/remap/mixing.hpp>

namespace llec::detail {

/// What all bands of one image share. Distances are in the mixing space.
struct DitherPlan {
  const PaletteIndex& index;
  MixingSpace mixing;
  const ExactEntries& exact;
  float level;         ///< `ImageOptions::dither`.
  float kept;          ///< The share of its owed error that a pixel passes on.
  float strength;      ///< The share that moves it, in a smooth area.
  float chroma_share;  ///< How far an error of colour moves it, beside one of lightness.
  float reach;         ///< The most that it is owed along an axis.
  float unseen;        ///< An error along an axis that is too small to be worth passing on.
  float hidden_grey;   ///< How much more of an error in lightness is hidden where there is grain.
  float hidden_tint;   ///< The same for an error in colour.
  float hiding_bend;   ///< The texture that halves the strength.
  bool spares_flat_areas;
};

LLEC_DETAIL_COLD inline DitherPlan plan_dither(const PaletteIndex& index,
                                               const Buffer<Pixel>& palette,
                                               const ExactEntries& exact,
                                               const ImageOptions& options) {
  MixingSpace mixing = mixing_space(index, palette, options.linear_light);
  const float spacing = mixing.spacing;
  const float coarseness = mixing.coarseness();
  // With a coarse palette, tone and hue come from the dither alone, and nothing is held back.
  const auto unless_coarse = [&](float fine, float coarse) {
    return fine + coarseness * (coarse - fine);
  };
  // In linear light a small error is a large one in the shadows.
  const float leniency = options.linear_light ? 0 : 1;
  const auto hidden = [&](float share) {
    return leniency * unless_coarse(std::min(share * spacing, tuned::most_hidden), 0);
  };
  const auto level = static_cast<float>(options.dither);
  const float kept =
      level * (1 - std::min(tuned::dither_fade, tuned::dither_fade_levels / spacing));
  return {index,
          std::move(mixing),
          exact,
          level,
          kept,
          kept * unless_coarse(tuned::smooth_share, 1),
          index.model.perceptual ? unless_coarse(tuned::dither_chroma, 1) : 1,
          tuned::dither_reach * spacing,
          leniency *
              std::max(tuned::unseen_for(options.lossy), unless_coarse(tuned::rounding_error, 0)),
          hidden(tuned::hidden_grey),
          hidden(tuned::hidden_tint),
          tuned::hiding_bend(spacing),
          coarseness == 0};
}

/// The rows that are diffused together, one per lane, with a margin at both ends.
struct DitherRows {
  static constexpr std::ptrdiff_t margin = 2 * max_lanes;
  static constexpr float settled =
      -1;  ///< The strength of margins, and of pixels that equal entries.

  DitherRows(std::ptrdiff_t image_width, std::ptrdiff_t rows)
      : width(image_width),
        pitch((pad_to_lanes(width) + 2 * margin) | max_lanes),  // Odd in cache lines: no aliasing.
        pixels(rows * pitch, opaque_bits),
        aims(rows * pitch),
        strengths(rows * pitch, settled),
        entries(rows * pitch),
        carried(4 * pitch) {}

  [[nodiscard]] std::ptrdiff_t start(std::ptrdiff_t row) const { return row * pitch + margin; }

  std::ptrdiff_t width;
  std::ptrdiff_t pitch;
  Buffer<Pixel> pixels;
  Buffer<Pixel> aims;
  Buffer<float> strengths;
  Buffer<std::uint8_t> entries;
  Buffer<float> carried;  ///< Per pixel and axis, the error from the row above these.
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/remap/dither_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// Dithers rows [begin, end).
inline void dither_band(const DitherPlan& plan, const ImageView& image, std::ptrdiff_t begin,
                        std::ptrdiff_t end, const RowSink& emit) {
  const InstructionSet set = plan.index.set;
  const std::ptrdiff_t first = std::max<std::ptrdiff_t>(0, begin - tuned::dither_run_in);
  // Offsets into the rows are 32-bit lanes.
  const std::ptrdiff_t together =
      image.width < (1 << 26) ? dispatch(set, [](auto target) { return rows_at_once(target); }) : 1;
  DitherRows rows(image.width, std::min(together, end - first));
  RowWindow window(image);
  for (std::ptrdiff_t top = first; top < end; top += together) {
    const std::ptrdiff_t count = std::min(together, end - top);
    for (std::ptrdiff_t row = 0; row < count; ++row) {
      window.move_to(top + row);
      const Pixel* pixels = window.row();
      float* strengths = &rows.strengths[rows.start(row)];
      std::copy_n(pixels, image.width, &rows.pixels[rows.start(row)]);
      std::copy_n(pixels, image.width, &rows.aims[rows.start(row)]);
      measure_smoothness(set, window, plan.strength, plan.hiding_bend, strengths);
      std::fill(strengths + image.width, strengths + pad_to_lanes(image.width),
                DitherRows::settled);
      plan.exact.settle(pixels, image.width, DitherRows::settled, &rows.entries[rows.start(row)],
                        strengths);
      if (plan.spares_flat_areas) spare_flat_areas(image, top + row, pixels, strengths);
    }
    dispatch(set, [&](auto target) { diffuse_rows(target, plan, count, rows); });
    for (std::ptrdiff_t row = std::max<std::ptrdiff_t>(0, begin - top); row < count; ++row) {
      const std::ptrdiff_t at = rows.start(row);
      emit({top + row, &rows.pixels[at], &rows.aims[at], &rows.entries[at]});
    }
  }
}

}  // namespace llec::detail
