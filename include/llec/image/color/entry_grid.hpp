#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include <llec/core/parallel.hpp>
#include <llec/core/simd/box_filter.hpp>
#include <llec/image/color/working_space.hpp>

namespace llec::detail {

/// One bit per palette entry.
struct alignas(32) EntrySet {
  std::array<std::uint64_t, 4> words{};

  void insert(std::int32_t position) {
    words.data()[position / 64] |= std::uint64_t{1} << position % 64;
  }

  [[nodiscard]] bool contains(std::int32_t position) const {
    return (words.data()[position / 64] >> position % 64 & 1U) != 0;
  }
};

struct Span {
  float low;
  float high;
};

/// One axis of a grid over colour space. The two outer cells reach to the ends of `domain`.
struct GridAxis {
  float start = 0;
  float cells_per_unit = 0;
  std::int32_t cells = 1;
  Span domain{};

  [[nodiscard]] float edge(std::int32_t cell) const {
    if (cell == 0) return domain.low;
    if (cell == cells) return domain.high;
    return std::clamp(start + static_cast<float>(cell) / cells_per_unit, domain.low, domain.high);
  }
};

/// All that a search reads of one entry, in one place.
struct SearchedEntry {
  std::array<float, 4> point;
  std::int32_t position;
};

/// Entries as points of some colour space, the opaque ones first. A grid lists for each of its
/// cells the opaque entries that can be nearest there.
struct EntryGrid {
  std::int32_t opaque = 0;
  std::int32_t clear_position = -1;
  Buffer<float> axes{std::ptrdiff_t{4} * 256};  ///< 256 values per axis.
  Buffer<SearchedEntry> searched{256};
  EntrySet not_opaque;
  std::array<GridAxis, 3> layout;
  Buffer<EntrySet> candidates;
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/color/grid_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

inline Span span_of_row(const Matrix<float>& points, Index row) {
  Span span{points(row, 0), points(row, 0)};
  for (Index i = 1; i < points.cols(); ++i) {
    span = {std::min(span.low, points(row, i)), std::max(span.high, points(row, i))};
  }
  return span;
}

/// The eight opaque pixels whose channels are 0 or 255.
inline Buffer<Pixel> cube_corners() {
  Buffer<Pixel> corners(8);
  for (Pixel i = 0; i < 8; ++i) {
    corners.data()[i] = pack_pixel(255 * (i & 1U), 255 * (i >> 1U & 1U), 255 * (i >> 2U), 255);
  }
  return corners;
}

/// Where searches will be made, and how many: the more, the finer the grid.
struct SearchLoad {
  Matrix<float> corners;  ///< Of a shape that holds all searched colours, give or take `margin`.
  float margin;
  std::ptrdiff_t lookups;
};

LLEC_DETAIL_LAZY std::array<GridAxis, 3> lay_out_grid(const Matrix<float>& entries,
                                                      const SearchLoad& load) {
  const std::array<Span, 3> spans{span_of_row(entries, 0), span_of_row(entries, 1),
                                  span_of_row(entries, 2)};
  // Comparing with a pack's worth of entries costs no more than asking a grid.
  const float budget = entries.cols() <= max_lanes ? 0 : tuned::grid_cells(load.lookups);
  float side = 1.0F / 255;
  const auto cells_along = [&](std::size_t d) {
    return std::floor((spans[d].high - spans[d].low) / side) + 3;
  };
  const auto cells = [&] { return cells_along(0) * cells_along(1) * cells_along(2); };
  while (side < 4 && cells() > budget) side *= 1.05F;

  std::array<GridAxis, 3> layout;
  for (std::size_t d = 0; d < 3; ++d) {
    const Span reach = span_of_row(load.corners, static_cast<Index>(d));
    layout[d] = {spans[d].low - side,
                 1 / side,
                 side < 4 ? static_cast<std::int32_t>(cells_along(d)) : 1,
                 {reach.low - load.margin, reach.high + load.margin}};
  }
  return layout;
}

/// `colors` has the opaque ones first, and `points` their four coordinates in a space where black
/// and white are about 1 to 2 apart.
LLEC_DETAIL_LAZY EntryGrid grid_entries(const Buffer<Pixel>& colors, const Matrix<float>& points,
                                        const SearchLoad& load, InstructionSet set,
                                        const Execution& execution) {
  EntryGrid grid;
  for (std::int32_t position = 0; position < colors.size(); ++position) {
    if (colors[position] >= opaque_bits) ++grid.opaque;
    if (colors[position] < opaque_bits) grid.not_opaque.insert(position);
    if (colors[position] == 0 && grid.clear_position < 0) grid.clear_position = position;
    for (Index d = 0; d < 4; ++d) grid.axes[256 * d + position] = points(d, position);
    std::copy_n(&points(0, position), 4, grid.searched[position].point.begin());
    grid.searched[position].position = position;
  }
  Matrix<float> gridded(3, std::max(grid.opaque, 1));
  for (Index i = 0; i < gridded.cols(); ++i) std::copy_n(&points(0, i), 3, &gridded(0, i));
  grid.layout = lay_out_grid(gridded, load);
  grid.candidates.resize(std::ptrdiff_t{grid.layout[0].cells} * grid.layout[1].cells *
                         grid.layout[2].cells);
  const CenterTable<float> table(gridded);
  // A cell is compared with every entry, and a search with a few.
  parallel_ranges(grid.candidates.size(), tuned::lookups_per_task / 32, execution,
                  [&](Index begin, Index end, int /*worker*/) {
                    dispatch(set, [&](auto target) {
                      fill_grid(target, table, static_cast<std::int32_t>(begin),
                                static_cast<std::int32_t>(end), grid);
                    });
                  });
  return grid;
}

}  // namespace llec::detail
