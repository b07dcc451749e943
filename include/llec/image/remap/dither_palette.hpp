#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <llec/core/column_math.hpp>
#include <llec/core/ranking.hpp>
#include <llec/image/color/palette_index.hpp>
#include <llec/image/remap/gamut.hpp>
#include <llec/image/remap/mixing.hpp>

namespace llec::detail {

/// A palette arranged for search in the mixing space, at the positions of its `index`.
struct DitherPalette {
  const PaletteIndex& index;
  MixingModel model;
  GamutMap gamut;
  EntryGrid grid{};
  float spacing = 0;        ///< The distance to the next entry, where the palette is sparse.
  float reach = 0;          ///< The longest error that a pixel passes on.
  float grey_reach = 0;     ///< The same for greys that are mixed from greys; 0 if none is.
  float foreign_reach = 0;  ///< The same for foreign colours; 0 if none is.
  std::array<float, 256> is_mixed_from_greys{};  ///< By level: 1 or 0.

  [[nodiscard]] float longest_reach() const { return std::max({reach, grey_reach, foreign_reach}); }

  /// A level as leaks are measured. In the shadows, a level of light is 12.92 stored levels.
  [[nodiscard]] float leak_unit() const {
    return model.linear_light ? one_level / 12.92F : one_level;
  }
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/remap/dither_palette_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// The distance from an entry to the nearest other that `tuned::spacing_quantile` of them keep.
LLEC_DETAIL_SHARED inline float spacing_of(const Matrix<float>& entries) {
  const Index count = entries.cols();
  std::array<std::array<float, 256>, 4> axes{};
  for (Index i = 0; i < entries.size(); ++i) axes.data()[i % 4].data()[i / 4] = entries.data()[i];
  std::array<float, 256> nearest{};
  nearest.fill(3);  // Squared, from black to white: for an entry that is alone.
  for (Index i = 0; i < count; ++i) {
    const float* at = &entries(0, i);
    for (std::size_t j = 0; j < nearest.size(); ++j) {  // A fixed length vectorizes at -O2.
      const auto square = [&](std::size_t d) {
        return (axes[d][j] - at[d]) * (axes[d][j] - at[d]);
      };
      const float distance = square(0) + square(1) + square(2) + square(3);
      // Neither the entry itself counts, nor a copy of it.
      const float gap = distance > 0 ? distance : 3;
      nearest[j] = gap < nearest[j] ? gap : nearest[j];
    }
  }
  return std::sqrt(static_cast<float>(
      quantile_of(count, tuned::spacing_quantile, [&](Index i) { return nearest.data()[i]; })));
}

/// The distance between two entries, or 0 if some entry is much nearer to their midpoint than they.
inline float unbridged_gap(const Matrix<float>& entries, Index one, Index other) {
  std::array<float, 4> middle{};
  for (Index d = 0; d < 4; ++d) middle.data()[d] = (entries(d, one) + entries(d, other)) / 2;
  const auto distance_to = [&](Index entry) {
    return static_cast<float>(std::sqrt(column_distance2(&entries(0, entry), middle.data(), 4)));
  };
  const float half = distance_to(one);
  for (Index entry = 0; entry < entries.cols(); ++entry) {
    if (tuned::grey_detour * distance_to(entry) < half) return 0;
  }
  return 2 * half;
}

/// Greys are mixed from grey entries alone, as coloured grain shows on them, wherever two of those
/// serve about as well as any. Returns the widest gap between such two.
inline float find_mixed_greys(const Matrix<float>& entries, DitherPalette& palette) {
  const PaletteIndex& index = palette.index;
  const auto level_of = [&](Index position) { return unpack_pixel(index.colors[position]).g; };
  float widest = 0;
  Index below = -1;
  for (const Ranked& rank : ranked_by(index.grid.opaque, level_of)) {
    const Index above = rank.second;
    if (index.tinted.data()[above] != 0) continue;
    const float gap = below < 0 ? 0 : unbridged_gap(entries, below, above);
    // Greys that are nearer than most entries mix with each other of their own accord.
    if (gap > palette.spacing) {
      widest = std::max(widest, gap);
      for (std::size_t level = level_of(below); level <= level_of(above); ++level)
        palette.is_mixed_from_greys[level] = 1;
    }
    below = above;
  }
  return widest;
}

LLEC_DETAIL_LAZY DitherPalette dither_palette(const PaletteIndex& index, const ImageView& image,
                                              const ImageOptions& options,
                                              const Execution& execution) {
  DitherPalette palette{index, mixing_model(index.model.perceptual, options.linear_light),
                        GamutMap(index, image, options, execution)};
  const Matrix<float> entries = mixing_coordinates(index.set, palette.model, index.colors);
  palette.spacing = spacing_of(entries);
  const float spacing = palette.spacing / one_level;
  palette.reach = one_level * tuned::dither_reach(spacing);
  if (palette.gamut.is_needed())
    palette.foreign_reach = std::max(palette.reach, one_level * tuned::foreign_reach);
  const float grey_gap = index.model.perceptual ? find_mixed_greys(entries, palette) : 0;
  if (grey_gap > 0) {
    // An error must be able to carry a grey halfway to the next.
    const float needed =
        (grey_gap / 2 + one_level * tuned::most_leak) / tuned::dither_strength(spacing);
    palette.grey_reach = std::max(palette.reach, needed);
  }
  const SearchLoad load{mixing_coordinates(index.set, palette.model, cube_corners()),
                        palette.longest_reach(),
                        image.width * image.height * tuned::lookups_per_dithered_pixel};
  palette.grid = grid_entries(index.colors, entries, load, index.set, execution);
  return palette;
}

}  // namespace llec::detail
