// The quick way through most PNGs: one call to libdeflate, then the filters undone in place.

#include <libdeflate.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <new>
#include <vector>

#include <llec/core/parallel.hpp>
#include <shrink/deflate/deflate.hpp>
#include <shrink/png/png_filters.hpp>
#include <shrink/png/png_read.hpp>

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

/// Has the system provide the pages under `block`, and leaves its bytes alone. It may decline.
void provide_pages([[maybe_unused]] Buffer& block) {
#ifdef MADV_POPULATE_WRITE
  constexpr std::size_t page = std::size_t{1} << 16U;  // A multiple of the usual sizes.
  const std::size_t skipped = page - reinterpret_cast<std::uintptr_t>(block.data()) % page;
  if (block.size() <= skipped) return;
  madvise(block.data() + skipped, (block.size() - skipped) / page * page, MADV_POPULATE_WRITE);
#endif
}

}  // namespace

bool is_common_png(const PngLayout& png) {
  const bool has_color_key = png.has_transparency && png.header.color_type != ColorType::indexed;
  return png.header.depth == 8 && !png.header.interlaced && !has_color_key;
}

Image decode_common_png(Buffer& file, const PngLayout& png, const Execution& execution) {
  Image image;
  image.width = png.header.width;
  image.height = png.header.height;
  image.channels = png.header.channels();
  image.offset = 1;  // Each row stays behind the byte that names its filter.
  image.stride = image.width * image.channels + 1;
  image.storage = Buffer(image.stride * image.height);
  constexpr std::size_t least_shared_bytes = std::size_t{1} << 22U;
  // Inflating is serial, but another thread can spare it the page faults. Not so for a short
  // file, which may only claim to be large.
  const std::size_t size = image.storage.size();
  const bool is_large = size >= least_shared_bytes && size / 16 <= file.size();
  llec::detail::run_tasks(is_large ? worker_count(2, execution.threads) : 1, execution,
                          [&](std::ptrdiff_t task, int /*worker*/) {
                            if (task > 0) return provide_pages(image.storage);
                            inflate_rows(join_in_place(file, png.pixel_chunks), image);
                          });
  file = Buffer();
  unfilter_rows(image, execution);
  return image;
}

}  // namespace llec::io::detail
