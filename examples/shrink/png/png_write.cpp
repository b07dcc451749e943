#include <shrink/png/png_write.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include <llec/core/parallel.hpp>
#include <llec/image/color/pixels.hpp>
#include <llec/image/mapped_image.hpp>
#include <shrink/deflate/deflate.hpp>
#include <shrink/png/png_chunks.hpp>
#include <shrink/png/png_filters.hpp>

namespace llec::io {
namespace {

using detail::append_chunk;
using detail::ColorType;
using detail::Places;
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
  append_big_endian(data, header.width);
  append_big_endian(data, header.height);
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
  std::string head(detail::png_signature);
  append_header(head, header);
  append_metadata(head, options.metadata, false);
  append_palette(head, palette);
  std::string tail;
  append_metadata(tail, options.metadata, true);
  append_chunk(tail, "IEND", {});
  const std::size_t stride = rows.size() / header.height;
  return detail::assemble_png(std::move(head), std::move(rows), stride, tail, options);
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
void pack_row(const std::uint8_t* indices, std::size_t width, const Places& place_of,
              std::uint8_t* to) {
  constexpr std::size_t per_byte = 8 / Depth;
  const auto pack = [&](std::size_t first, std::size_t count) {
    unsigned byte = 0;
    for (std::size_t i = 0; i < count; ++i) byte = byte << Depth | place_of[indices[first + i]];
    return static_cast<std::uint8_t>(byte << (per_byte - count) * Depth);
  };
  const std::size_t whole = width / per_byte;
  constexpr std::size_t group = 32;  // So many equal pixels are looked up once.
  std::size_t at = 0;
  for (; at + group <= width; at += group) {
    std::uint8_t* bytes = to + at / per_byte;
    if (llec::detail::all_equal<group>(indices + at)) {
      std::fill_n(bytes, group / per_byte, pack(at, per_byte));
    } else {
      for (std::size_t i = 0; i < group / per_byte; ++i)
        bytes[i] = pack(at + i * per_byte, per_byte);
    }
  }
  for (std::size_t i = at / per_byte; i < whole; ++i) to[i] = pack(i * per_byte, per_byte);
  if (width % per_byte != 0) to[whole] = pack(whole * per_byte, width % per_byte);
}

/// The bit depth is 2 to this power.
unsigned log_depth_for(std::size_t entries) {
  unsigned log_depth = 0;
  while (entries > 1U << (1U << log_depth)) ++log_depth;
  return log_depth;
}

}  // namespace

std::string detail::assemble_png(std::string head, Buffer rows, std::size_t stride, ByteView tail,
                                 const PngOptions& options) {
  const std::size_t around = head.size() + chunk_framing + tail.size();
  if (around >= options.most_bytes) return {};
  const std::string stream = zlib_compress(
      rows.view(), {options.level, options.execution, stride, options.most_bytes - around});
  rows = Buffer();
  // Some decoders hold a whole chunk in memory, and refuse one of 8 MB.
  constexpr std::size_t chunk_size = std::size_t{1} << 20U;
  const std::size_t size =
      around + stream.size() + (stream.size() - 1) / chunk_size * chunk_framing;
  if (stream.empty() || size > options.most_bytes) return {};
  head.reserve(size);
  for (std::size_t at = 0; at < stream.size(); at += chunk_size)
    append_chunk(head, "IDAT", ByteView(stream).substr(at, chunk_size));
  head += tail;
  return head;
}

Places detail::places_in(const std::vector<std::uint8_t>& order) {
  Places place_of{};
  std::iota(place_of.begin(), place_of.end(), std::uint8_t{0});
  for (std::size_t place = 0; place < order.size(); ++place)
    place_of[order[place]] = static_cast<std::uint8_t>(place);
  return place_of;
}

Buffer detail::index_rows(const ImageView& indices, std::size_t entries, const IndexLayout& layout,
                          const Execution& execution) {
  constexpr std::array packers{pack_row<1>, pack_row<2>, pack_row<4>, pack_row<8>};
  constexpr std::ptrdiff_t pixels_per_task = 1 << 17;
  const Places place_of = places_in(layout.order);
  const unsigned log_depth = log_depth_for(layout.order.empty() ? entries : layout.order.size());
  const std::ptrdiff_t stride = 1 + ((indices.width << log_depth) + 7) / 8;
  Buffer rows(static_cast<std::size_t>(stride * indices.height));
  llec::detail::parallel_ranges(indices.height, pixels_per_task / indices.width + 1, execution,
                                [&](std::ptrdiff_t begin, std::ptrdiff_t end, int /*worker*/) {
                                  for (std::ptrdiff_t y = begin; y < end; ++y) {
                                    std::uint8_t* to = rows.data() + y * stride;
                                    to[0] = static_cast<std::uint8_t>(RowFilter::none);
                                    packers[log_depth](indices.row(y),
                                                       static_cast<std::size_t>(indices.width),
                                                       place_of, to + 1);
                                  }
                                });
  if (layout.filter == RowFilter::none) return rows;
  return filtered_rows({rows.data() + 1, stride - 1, indices.height, 1, stride}, layout.filter,
                       execution);
}

std::string encode_png(const ImageView& indices, const Palette& palette, const PngOptions& options,
                       const IndexLayout& layout) {
  llec::detail::check_image(indices);
  require(indices.channels == 1, "indices.channels", indices.channels, "be 1");
  llec::detail::check_palette(palette);
  Palette written = layout.order.empty() ? palette : Palette();
  for (const std::uint8_t entry : layout.order) written.push_back(palette.at(entry));
  const PngHeader header =
      header_for(indices, 1U << log_depth_for(written.size()), ColorType::indexed);
  for (std::ptrdiff_t y = 0; y < indices.height && palette.size() < max_palette_size; ++y) {
    const std::uint8_t highest = highest_of(indices.row(y), header.width);
    require(highest < palette.size(), "the highest index", int{highest}, "be below ",
            palette.size());
  }
  return assemble(header, written,
                  detail::index_rows(indices, palette.size(), layout, options.execution), options);
}

std::string encode_png(const ImageView& pixels, const PngOptions& options, RowFilter filter) {
  llec::detail::check_image(pixels);
  constexpr std::array types{ColorType::gray, ColorType::gray_alpha, ColorType::rgb,
                             ColorType::rgba};
  const auto channels = static_cast<std::size_t>(pixels.channels);
  const PngHeader header = header_for(pixels, 8, types[channels - 1]);
  return assemble(header, {}, detail::filtered_rows(pixels, filter, options.execution), options);
}

}  // namespace llec::io
