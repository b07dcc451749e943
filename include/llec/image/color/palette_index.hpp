#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>

#include <llec/core/parallel.hpp>
#include <llec/core/simd/box_filter.hpp>
#include <llec/image/color/working_space.hpp>

namespace llec::detail {

/// One bit per palette entry.
struct alignas(32) EntrySet {
  std::array<std::uint64_t, 4> words{};
};

/// One axis of a grid over colour space. The two outer cells reach to the edge of the gamut.
struct GridAxis {
  float start = 0;
  float cells_per_unit = 0;
  std::int32_t cells = 1;
  float gamut_low = 0;
  float gamut_high = 0;

  [[nodiscard]] float edge(std::int32_t cell) const {
    if (cell == 0) return gamut_low;
    if (cell == cells) return gamut_high;
    return std::clamp(start + static_cast<float>(cell) / cells_per_unit, gamut_low, gamut_high);
  }
};

/// A palette arranged for search. Entries are at *positions*, the opaque ones first; a grid lists
/// for each of its cells the opaque entries that can be nearest there.
struct PaletteIndex {
  ColorModel model;
  InstructionSet set = InstructionSet::scalar;
  std::int32_t size = 0;
  std::int32_t opaque = 0;
  std::int32_t clear_position = -1;
  std::array<std::uint8_t, 256> entry_at{};
  Buffer<float> axes{std::ptrdiff_t{4} * 256};  ///< 256 values per axis.
  EntrySet every_entry;
  std::array<GridAxis, 3> grid;
  Buffer<EntrySet> candidates;

  bool guards_greys = false;               ///< Some grey is nearest to a tinted entry.
  std::array<std::int32_t, 256> tinted{};  ///< By position: 1 if it is visibly not grey.
  std::array<std::int32_t, 256>
      grey_position{};  ///< By level: a grey entry to take instead, or -1.
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/color/search_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// Row `y` of an image, with the entry of each pixel.
struct MappedRow {
  std::ptrdiff_t y;
  const Pixel* pixels;
  const Pixel* aims;  ///< The colours that the entries are nearest to: dithering moves the pixels.
  const std::uint8_t* entries;
};

using RowSink = std::function<void(const MappedRow& row)>;

LLEC_DETAIL_SHARED inline void nearest_entries(const PaletteIndex& index, const Pixel* pixels,
                                               std::ptrdiff_t count, std::uint8_t* entries) {
  dispatch(index.set, [&](auto target) { map_pixels(target, index, pixels, count, entries); });
}

struct Span {
  float low;
  float high;
};

inline Span span_of_row(const Matrix<float>& points, Index row) {
  Span span{points(row, 0), points(row, 0)};
  for (Index i = 1; i < points.cols(); ++i) {
    span = {std::min(span.low, points(row, i)), std::max(span.high, points(row, i))};
  }
  return span;
}

LLEC_DETAIL_LAZY std::array<GridAxis, 3> lay_out_grid(const Matrix<float>& entries,
                                                      const WorkingSpace& space,
                                                      std::ptrdiff_t lookups) {
  Buffer<Pixel> corners(8);
  for (Pixel i = 0; i < 8; ++i) {
    corners[i] = pack_pixel(255 * (i & 1U), 255 * (i >> 1U & 1U), 255 * (i >> 2U), 255);
  }
  const Matrix<float> gamut = space.coordinates(corners, 3);
  const std::array<Span, 3> spans{span_of_row(entries, 0), span_of_row(entries, 1),
                                  span_of_row(entries, 2)};
  const auto budget = static_cast<float>(
      entries.cols() <= tuned::most_entries_without_grid
          ? 0
          : std::min(lookups / tuned::lookups_per_grid_cell, tuned::most_grid_cells));
  float side = 0.004F;
  const auto cells_along = [&](std::size_t d) {
    return std::floor((spans[d].high - spans[d].low) / side) + 3;
  };
  while (side < 4 && cells_along(0) * cells_along(1) * cells_along(2) > budget) side *= 1.05F;

  std::array<GridAxis, 3> grid;
  for (std::size_t d = 0; d < 3; ++d) {
    // The gamut bulges a little past its corners.
    const Span reach = span_of_row(gamut, static_cast<Index>(d));
    const float margin = 0.02F * (reach.high - reach.low);
    grid[d] = {spans[d].low - side, 1 / side,
               side < 4 ? static_cast<std::int32_t>(cells_along(d)) : 1, reach.low - margin,
               reach.high + margin};
  }
  return grid;
}

/// The eye forgives a grey that is too light sooner than one that is teal. So a grey entry takes
/// the place of a tinted one if it is nearer with that tint counted `tuned::tint_weight` times.
/// Well beyond the palette's greys, tone comes first: white must not turn mid-grey.
inline void guard_greys(const WorkingSpace& space, PaletteIndex& index) {
  const auto tint_of = [&](std::ptrdiff_t position) {
    return std::hypot(index.axes[256 + position], index.axes[512 + position]) /
               space.chroma_gain() -
           tuned::visible_tint;
  };
  std::array<std::ptrdiff_t, 256> position_of{};
  Buffer<std::int32_t> neutral;
  Span guarded{1e9F, -1e9F};
  for (std::int32_t position = 0; position < index.size; ++position) {
    position_of[index.entry_at.data()[position]] = position;
    index.tinted.data()[position] = tint_of(position) > 0 ? 1 : 0;
    if (position >= index.opaque || tint_of(position) > 0) continue;
    neutral.push_back(position);
    guarded = {std::min(guarded.low, index.axes[position] - tuned::grey_overhang),
               std::max(guarded.high, index.axes[position] + tuned::grey_overhang)};
  }
  if (neutral.empty()) return;
  Buffer<Pixel> greys(256);
  for (Pixel level = 0; level < 256; ++level) greys[level] = pack_pixel(level, level, level, 255);
  const Matrix<float> lightness = space.coordinates(greys, 1);
  std::array<std::uint8_t, 256> nearest{};
  nearest_entries(index, greys.data(), 256, nearest.data());

  for (std::ptrdiff_t level = 0; level < 256; ++level) {
    const auto cost = [&](std::ptrdiff_t position) {
      const float step = index.axes[position] - lightness(0, level);
      const float a = index.axes[256 + position];
      const float b = index.axes[512 + position];
      return step * step + a * a + b * b;
    };
    std::int32_t best = neutral[0];
    for (const std::int32_t position : neutral)
      best = cost(position) < cost(best) ? position : best;
    const std::ptrdiff_t usual = position_of[nearest.data()[level]];
    const float tint = tuned::tint_weight * std::max(tint_of(usual), 0.0F);
    const bool is_guarded =
        lightness(0, level) >= guarded.low && lightness(0, level) <= guarded.high;
    const bool better = best == usual || (is_guarded && cost(best) < cost(usual) + tint * tint);
    index.grey_position.data()[level] = better ? best : -1;
    index.guards_greys = index.guards_greys || (better && tint > 0);
  }
}

/// `palette` has 1 to 256 entries. The more `lookups` are to come, the finer the grid.
LLEC_DETAIL_LAZY PaletteIndex index_palette(const Buffer<Pixel>& palette, const WorkingSpace& space,
                                            std::ptrdiff_t lookups,
                                            const Execution& execution = {1}) {
  PaletteIndex index;
  index.model = space.model();
  index.set = space.instruction_set();
  Buffer<Pixel> arranged(palette.size());
  for (const bool opaque : {true, false}) {
    for (std::ptrdiff_t entry = 0; entry < palette.size(); ++entry) {
      if ((palette[entry] >= opaque_bits) != opaque) continue;
      const auto position = static_cast<std::size_t>(index.size);
      if (palette[entry] == 0 && index.clear_position < 0) index.clear_position = index.size;
      index.entry_at[position] = static_cast<std::uint8_t>(entry);
      index.every_entry.words[position / 64] |= std::uint64_t{1} << position % 64;
      arranged[index.size++] = palette[entry];
    }
    if (opaque) index.opaque = index.size;
  }
  const Matrix<float> entries = space.coordinates(arranged, 4);
  for (Index i = 0; i < index.size; ++i) {
    for (Index d = 0; d < 4; ++d) index.axes[256 * d + i] = entries(d, i);
  }

  arranged.resize(std::max(index.opaque, 1));
  const Matrix<float> gridded = space.coordinates(arranged, 3);
  index.grid = lay_out_grid(gridded, space, lookups);
  index.candidates.resize(std::ptrdiff_t{index.grid[0].cells} * index.grid[1].cells *
                          index.grid[2].cells);
  const CenterTable<float> table(gridded);
  parallel_ranges(index.candidates.size(), tuned::grid_cells_per_task, execution,
                  [&](Index begin, Index end, int /*worker*/) {
                    dispatch(index.set, [&](auto target) {
                      fill_grid(target, table, static_cast<std::int32_t>(begin),
                                static_cast<std::int32_t>(end), index);
                    });
                  });
  if (index.model.perceptual) guard_greys(space, index);
  return index;
}

}  // namespace llec::detail
