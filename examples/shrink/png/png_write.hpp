#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <llec/core/execution.hpp>
#include <llec/image/image_view.hpp>
#include <shrink/png/image.hpp>

namespace llec::io {

/// What a PNG subtracts from each byte, in the order of the format's numbers; or for each row the
/// one that suits it.
enum class RowFilter : std::uint8_t { none, sub, up, average, paeth, adaptive };

struct PngOptions {
  int level = 6;  ///< See `DeflateOptions`.
  Execution execution = {};
  Metadata metadata = {};
  /// The encoders return nothing as soon as the file proves longer than this.
  std::size_t most_bytes = SIZE_MAX;
};

/// How an indexed image is stored.
struct IndexLayout {
  RowFilter filter = RowFilter::none;
  /// The entries in the order of the file, which may leave out unused ones; empty for all, as
  /// given.
  std::vector<std::uint8_t> order = {};
};

/// An indexed PNG at the smallest bit depth that holds its entries.
/// `indices` has one channel: `ImageView{out.indices.data(), out.width, out.height, 1}`.
std::string encode_png(const ImageView& indices, const Palette& palette,
                       const PngOptions& options = {}, const IndexLayout& layout = {});

/// A grey, grey and alpha, RGB or RGBA PNG, by the number of channels.
std::string encode_png(const ImageView& pixels, const PngOptions& options = {},
                       RowFilter filter = RowFilter::paeth);

namespace detail {

/// `head`, the IDAT chunks for `rows` and `tail`. The metadata of `options` is not used.
std::string assemble_png(std::string head, Buffer rows, std::size_t stride, ByteView tail,
                         const PngOptions& options);

using Places = std::array<std::uint8_t, max_palette_size>;

/// Where each entry stands in `order`. One that is left out keeps its number.
Places places_in(const std::vector<std::uint8_t>& order);

/// The rows of an indexed PNG: renumbered, packed and filtered.
Buffer index_rows(const ImageView& indices, std::size_t entries, const IndexLayout& layout,
                  const Execution& execution);

}  // namespace detail
}  // namespace llec::io
