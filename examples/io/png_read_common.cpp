// The quick way through most PNGs: one call to libdeflate, then the filters undone in place.

#include <libdeflate.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <new>
#include <vector>

#include <io/decoders.hpp>
#include <io/deflate.hpp>
#include <io/png_filters.hpp>

namespace llec::io::detail {
namespace {

/// Moves the chunks' contents together at the start of the file, which saves a copy of it.
ByteView join_in_place(Buffer& file, const std::vector<ByteView>& chunks) {
  std::size_t size = 0;
  for (const ByteView chunk : chunks) {
    std::memmove(file.data() + size, chunk.data(), chunk.size());
    size += chunk.size();
  }
  return file.view().substr(0, size);
}

void inflate_rows(ByteView stream, Image& image) {
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  Buffer& rows = image.storage;
  const libdeflate_result result = libdeflate_zlib_decompress(
      inflater.get(), stream.data(), stream.size(), rows.data(), rows.size(), nullptr);
  if (result == LIBDEFLATE_SUCCESS) return;
  if (result == LIBDEFLATE_SHORT_OUTPUT) throw DecodeError("truncated PNG: rows are missing");
  // Some encoders write too much, and viewers show such files.
  if (result != LIBDEFLATE_INSUFFICIENT_SPACE ||
      inflate_start(stream, rows.data(), rows.size()) != rows.size()) {
    throw DecodeError("corrupt PNG: its compressed pixels are damaged");
  }
  image.warnings.emplace_back("ignored data after the last row");
}

}  // namespace

bool is_common_png(const PngLayout& png) {
  const bool has_color_key = png.has_transparency && png.header.color_type != ColorType::indexed;
  return png.header.depth == 8 && !png.header.interlaced && !has_color_key;
}

Image decode_common_png(Buffer& file, const PngLayout& png) {
  Image image;
  image.width = png.header.width;
  image.height = png.header.height;
  image.channels = png.header.channels();
  image.offset = 1;  // Each row stays behind the byte that names its filter.
  image.stride = image.width * image.channels + 1;
  image.storage = Buffer(image.stride * image.height);
  inflate_rows(join_in_place(file, png.pixel_chunks), image);
  file = Buffer();
  unfilter_rows(image);
  return image;
}

}  // namespace llec::io::detail
