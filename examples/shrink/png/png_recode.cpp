#include <shrink/png/png_recode.hpp>

#include <array>
#include <utility>

#include <shrink/deflate/deflate.hpp>
#include <shrink/png/orientation.hpp>

namespace llec::io::detail {
namespace {

/// With the byte that names the filter.
std::size_t row_size(const PngHeader& header, std::size_t width) {
  return width == 0 ? 0 : 1 + (width * header.channels() * header.depth + 7) / 8;
}

std::size_t size_of_rows(const PngHeader& header) {
  if (!header.interlaced) return row_size(header, header.width) * header.height;
  // Adam7: the first pixel of each pass, and the steps to its next.
  constexpr std::array<std::array<std::size_t, 4>, 7> passes{{{0, 0, 8, 8},
                                                              {4, 0, 8, 8},
                                                              {0, 4, 4, 8},
                                                              {2, 0, 4, 4},
                                                              {0, 2, 2, 4},
                                                              {1, 0, 2, 2},
                                                              {0, 1, 1, 2}}};
  std::size_t size = 0;
  for (const auto& [x, y, right, down] : passes) {
    size += row_size(header, (header.width + right - 1 - x) / right) *
            ((header.height + down - 1 - y) / down);
  }
  return size;
}

}  // namespace

std::string without_metadata(const PngLayout& png, bool keep_profile) {
  std::string file(png_signature);
  file += png.essential_chunks.front();
  for (std::size_t i = 0; keep_profile && i < png.color_chunks.size(); ++i)
    file += png.color_chunks[i];
  for (const Chunk& chunk : png.metadata) {
    if (is_nine_patch_chunk(chunk.type)) append_chunk(file, chunk.type, chunk.data);
  }
  const int orientation = orientation_of(png.metadata);
  if (orientation != 1) append_chunk(file, "eXIf", exif_of_orientation(orientation));
  for (std::size_t i = 1; i < png.essential_chunks.size(); ++i) file += png.essential_chunks[i];
  return file;
}

std::string deflated_again(ByteView file, const PngLayout& png, const PngOptions& options) {
  std::string stream;
  for (const ByteView chunk : png.pixel_chunks) stream += chunk;
  Buffer rows(size_of_rows(png.header));
  if (inflate_start(stream, rows.data(), rows.size()) != rows.size()) return {};

  constexpr std::size_t before_data = 8;  // Length and type.
  const auto start_of = [file](ByteView data) {
    return static_cast<std::size_t>(data.data() - file.data()) - before_data;
  };
  // What lies between two IDAT chunks, against the rules, comes after the new ones.
  std::string tail;
  for (std::size_t i = 0; i < png.pixel_chunks.size(); ++i) {
    const std::size_t end =
        start_of(png.pixel_chunks[i]) + png.pixel_chunks[i].size() + chunk_framing;
    const bool is_last = i + 1 == png.pixel_chunks.size();
    tail += file.substr(end, (is_last ? file.size() : start_of(png.pixel_chunks[i + 1])) - end);
  }
  return assemble_png(std::string(file.substr(0, start_of(png.pixel_chunks.front()))),
                      std::move(rows), row_size(png.header, png.header.width), tail, options);
}

}  // namespace llec::io::detail
