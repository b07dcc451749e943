#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>

#include <llec/core/simd/box_filter.hpp>
#include <llec/image/working_space.hpp>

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
  std::int32_t size = 0;
  std::int32_t opaque = 0;
  std::int32_t clear_position = -1;
  std::array<std::uint8_t, 256> entry_at{};
  Buffer<float> axes{std::ptrdiff_t{4} * 256};  ///< 256 values per axis.
  EntrySet every_entry;
  std::array<GridAxis, 3> grid;
  Buffer<EntrySet> candidates;
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/search_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

inline std::array<GridAxis, 3> lay_out_grid(const Matrix<float>& entries, const WorkingSpace& space,
                                            std::ptrdiff_t lookups) {
  Buffer<Pixel> corners(8);
  for (Pixel i = 0; i < 8; ++i) {
    corners[i] = pack_pixel(255 * (i & 1U), 255 * (i >> 1U & 1U), 255 * (i >> 2U), 255);
  }
  const Matrix<float> gamut = space.coordinates(corners, 3);
  const Eigen::Array3f low = entries.rowwise().minCoeff();
  const Eigen::Array3f extent = entries.rowwise().maxCoeff().array() - low;

  // A cell costs as much to fill as some 30 pixels to look up, and saves nothing on few entries.
  const float budget =
      entries.cols() <= 24 ? 0 : static_cast<float>(std::min<std::ptrdiff_t>(lookups / 128, 32768));
  const auto cells_along = [&](float side) { return ((extent / side).floor() + 3).eval(); };
  float side = 0.004F;
  while (side < 4 && cells_along(side).prod() > budget) side *= 1.05F;

  std::array<GridAxis, 3> grid;
  Index d = 0;
  for (GridAxis& axis : grid) {
    // The gamut bulges a little past its corners.
    const float margin = 0.02F * (gamut.row(d).maxCoeff() - gamut.row(d).minCoeff());
    axis = {low[d] - side, 1 / side, side < 4 ? static_cast<std::int32_t>(cells_along(side)[d]) : 1,
            gamut.row(d).minCoeff() - margin, gamut.row(d).maxCoeff() + margin};
    ++d;
  }
  return grid;
}

/// `palette` has 1 to 256 entries. The more `lookups` are to come, the finer the grid.
inline PaletteIndex index_palette(const Buffer<Pixel>& palette, const WorkingSpace& space,
                                  std::ptrdiff_t lookups) {
  PaletteIndex index;
  index.model = space.model();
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
  Matrix<float>::Map(index.axes.data(), 256, 4).topRows(index.size) = entries.transpose();

  const Matrix<float> gridded = entries.topLeftCorner(3, std::max(index.opaque, 1));
  index.grid = lay_out_grid(gridded, space, lookups);
  index.candidates.resize(std::ptrdiff_t{index.grid[0].cells} * index.grid[1].cells *
                          index.grid[2].cells);
  dispatch(space.instruction_set(),
           [&](auto target) { fill_grid(target, CenterTable<float>(gridded), index); });
  return index;
}

}  // namespace llec::detail
