#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include <common/images/image.hpp>
#include <llec/core/execution.hpp>
#include <llec/image/image_view.hpp>

namespace llec::io {

/// What a PNG subtracts from each byte, in the order of the format's numbers.
enum class RowFilter : std::uint8_t { none, sub, up, average, paeth };

/// What deflate may repeat.
enum class Matches {
  any,
  runs,   ///< Only the last byte. In filtered noise a short match costs more than its bytes.
  recent  ///< The last like place. On a photograph's indices it beats level 6 in bytes and time.
};

struct PngOptions {
  int level = 6;    ///< libdeflate's: 1 is fastest; 10 to 12 are smallest and several times slower.
  int threads = 0;  ///< 0: one per usable core. The bytes do not depend on it.
  Metadata metadata = {};
  RowFilter index_filter = RowFilter::none;  ///< For an indexed image of over 16 colours.
  Matches matches = Matches::any;
  ParallelLoop loop = nullptr;  ///< Threads that run already.
};

/// An indexed PNG at the smallest bit depth that holds `palette`, whose order is kept.
/// `indices` has one channel: `ImageView{out.indices.data(), out.width, out.height, 1}`.
std::string encode_png(const ImageView& indices, const Palette& palette,
                       const PngOptions& options = {});

/// A grey, grey and alpha, RGB or RGBA PNG, by the number of channels.
std::string encode_png(const ImageView& pixels, const PngOptions& options = {});

/// `encode_png`, then `write_file`.
void write_png(const std::string& path, const ImageView& indices, const Palette& palette,
               const PngOptions& options = {});
void write_png(const std::string& path, const ImageView& pixels, const PngOptions& options = {});

}  // namespace llec::io
