#include <common/images/png.hpp>

#include <algorithm>
#include <array>

#include <common/files/file.hpp>
#include <common/images/deflate/deflate.hpp>
#include <common/images/png_chunks.hpp>
#include <common/images/png_filters.hpp>

namespace llec::io {
namespace {

using detail::append_chunk;
using detail::ColorType;
using detail::PngHeader;
using llec::detail::require;

PngHeader header_for(const ImageView& image, unsigned depth, ColorType type) {
  const std::ptrdiff_t side = std::max(image.width, image.height);
  require(side <= std::ptrdiff_t{detail::largest_png_integer}, "the longer side", side,
          "be below 2^31 in a PNG");
  return {static_cast<std::uint32_t>(image.width), static_cast<std::uint32_t>(image.height),
          static_cast<std::uint8_t>(depth), type};
}

void append_header(std::string& file, const PngHeader& header) {
  std::string data;
  detail::append_big_endian(data, header.width);
  detail::append_big_endian(data, header.height);
  data += {static_cast<char>(header.depth), static_cast<char>(header.color_type), 0, 0, 0};
  append_chunk(file, "IHDR", data);
}

void append_palette(std::string& file, const Palette& palette) {
  std::string colors;
  std::string alphas;
  for (const Rgba color : palette) {
    colors += {static_cast<char>(color.r), static_cast<char>(color.g), static_cast<char>(color.b)};
    alphas += static_cast<char>(color.a);
  }
  while (!alphas.empty() && alphas.back() == '\xFF') alphas.pop_back();
  if (!colors.empty()) append_chunk(file, "PLTE", colors);
  if (!alphas.empty()) append_chunk(file, "tRNS", alphas);
}

void append_metadata(std::string& file, const Metadata& metadata, bool after_pixels) {
  for (const Chunk& chunk : metadata) {
    if (chunk.after_pixels == after_pixels) append_chunk(file, chunk.type, chunk.data);
  }
}

std::string assemble(const PngHeader& header, const Palette& palette, Buffer rows,
                     const PngOptions& options) {
  const std::string stream = detail::zlib_compress(rows.view(), options.level, options.threads,
                                                   options.matches, options.loop);
  rows = Buffer();
  std::string file(detail::png_signature);
  append_header(file, header);
  append_metadata(file, options.metadata, false);
  append_palette(file, palette);
  file.reserve(file.size() + stream.size() + 4096);
  // Some decoders hold a whole chunk in memory, and refuse one of 8 MB.
  constexpr std::size_t chunk_size = std::size_t{1} << 20U;
  for (std::size_t at = 0; at < stream.size(); at += chunk_size) {
    append_chunk(file, "IDAT", ByteView(stream).substr(at, chunk_size));
  }
  append_metadata(file, options.metadata, true);
  append_chunk(file, "IEND", {});
  return file;
}

std::uint8_t highest_of(const std::uint8_t* indices, std::size_t count) {
  constexpr std::size_t run = 64;  // A fixed length vectorizes at -O2.
  std::uint8_t highest = 0;
  for (; count >= run; count -= run, indices += run) {
    for (std::size_t i = 0; i < run; ++i) highest = indices[i] > highest ? indices[i] : highest;
  }
  for (std::size_t i = 0; i < count; ++i) highest = std::max(highest, indices[i]);
  return highest;
}

/// The first pixel goes in the highest bits.
template <unsigned Depth>
void pack_row(const std::uint8_t* indices, std::size_t width, std::uint8_t* to) {
  constexpr std::size_t per_byte = 8 / Depth;
  const auto pack = [indices](std::size_t first, std::size_t count) {
    unsigned byte = 0;
    for (std::size_t i = 0; i < count; ++i) byte = byte << Depth | indices[first + i];
    return static_cast<std::uint8_t>(byte << (per_byte - count) * Depth);
  };
  const std::size_t whole = width / per_byte;
  for (std::size_t i = 0; i < whole; ++i) to[i] = pack(i * per_byte, per_byte);
  if (width % per_byte != 0) to[whole] = pack(whole * per_byte, width % per_byte);
}

}  // namespace

std::string encode_png(const ImageView& indices, const Palette& palette,
                       const PngOptions& options) {
  llec::detail::check_image(indices);
  require(indices.channels == 1, "indices.channels", indices.channels, "be 1");
  require(!palette.empty() && palette.size() <= max_palette_size, "palette.size()", palette.size(),
          "be from 1 to ", max_palette_size);
  constexpr std::array packers{pack_row<1>, pack_row<2>, pack_row<4>};
  unsigned log_depth = 0;
  while (palette.size() > 1U << (1U << log_depth)) ++log_depth;
  const PngHeader header = header_for(indices, 1U << log_depth, ColorType::indexed);

  const std::size_t width = header.width;
  for (std::uint32_t y = 0; y < header.height && palette.size() < max_palette_size; ++y) {
    const std::uint8_t highest = highest_of(indices.row(y), width);
    require(highest < palette.size(), "the highest index", int{highest}, "be below ",
            palette.size());
  }
  if (header.depth == 8)
    return assemble(header, palette, detail::filtered_rows(indices, options.index_filter), options);

  const std::size_t stride = 1 + (width * header.depth + 7) / 8;
  Buffer rows(stride * header.height);
  for (std::uint32_t y = 0; y < header.height; ++y) {
    std::uint8_t* to = rows.data() + y * stride;
    to[0] = static_cast<std::uint8_t>(RowFilter::none);
    packers[log_depth](indices.row(y), width, to + 1);
  }
  return assemble(header, palette, std::move(rows), options);
}

std::string encode_png(const ImageView& pixels, const PngOptions& options) {
  llec::detail::check_image(pixels);
  constexpr std::array types{ColorType::gray, ColorType::gray_alpha, ColorType::rgb,
                             ColorType::rgba};
  const auto channels = static_cast<std::size_t>(pixels.channels);
  const PngHeader header = header_for(pixels, 8, types[channels - 1]);
  return assemble(header, {}, detail::filtered_rows(pixels, RowFilter::paeth), options);
}

void write_png(const std::string& path, const ImageView& indices, const Palette& palette,
               const PngOptions& options) {
  write_file(path, encode_png(indices, palette, options));
}

void write_png(const std::string& path, const ImageView& pixels, const PngOptions& options) {
  write_file(path, encode_png(pixels, options));
}

}  // namespace llec::io
