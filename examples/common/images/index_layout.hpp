#pragma once

#include <cstdint>
#include <vector>

#include <common/images/png.hpp>

namespace llec::io {

/// How to store an indexed image so that it deflates best.
struct IndexLayout {
  RowFilter filter = RowFilter::none;
  Matches matches = Matches::any;
  std::vector<std::uint8_t> order;  ///< The entries in their new order; empty to leave them.
};

/// Graphics, whose matches are long, deflate to fewer bytes a pixel than this.
inline constexpr double least_photograph_bytes = 0.3;

/// The bytes that a quick deflate makes of `indices`.
double quick_size(const ImageView& indices, RowFilter filter);

enum class Reordering { forbidden, allowed };

/// Deflates a sample of the rows in several layouts, and takes the smallest. Without a filter the
/// order makes little difference. With one, entries that are neighbours in the image should be
/// neighbours in the palette, as greys are.
///
/// \param level The one that the file will be compressed at. From 10, more is tried on more rows.
IndexLayout choose_layout(const ImageView& indices, const Palette& palette, Reordering reordering,
                          int level);

/// Makes `indices` refer to entries that have been put in `order`.
void renumber_indices(const std::vector<std::uint8_t>& order, std::vector<std::uint8_t>& indices);

}  // namespace llec::io
