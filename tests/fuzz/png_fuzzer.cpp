// The chunk walk, the quick decoder against libpng, and deflating the rows again.

#include <fuzz/harness.hpp>
#include <shrink/deflate/deflate.hpp>
#include <shrink/png/png_read.hpp>
#include <shrink/png/png_recode.hpp>

namespace llec::fuzz {
namespace {

/// Mutations seldom get past a checksum. This recomputes them all, and compresses the contents of
/// chunks named IRAW into IDAT, so that filter bytes and samples can be mutated directly.
std::string repaired(io::ByteView rest) {
  std::string file(rest.substr(0, 8));
  rest.remove_prefix(file.size());
  while (rest.size() >= 12) {
    const std::size_t length = io::load_integer(rest.substr(0, 4), io::Endian::big);
    if (length > rest.size() - 12) break;
    const io::ByteView type = rest.substr(4, 4);
    const io::ByteView data = rest.substr(8, length);
    if (type == "IRAW") {
      io::detail::append_chunk(file, "IDAT", io::detail::zlib_compress(data, {0}));
    } else {
      io::detail::append_chunk(file, type, data);
    }
    rest.remove_prefix(12 + length);
  }
  return file.append(rest);
}

void compare_decoders(io::ByteView bytes) {
  io::Buffer file(bytes);
  const auto png = unless_refused([&] { return io::detail::parse_png(file.view(), small_images); });
  if (!png || !io::detail::is_common_png(*png)) return;
  const auto by_libpng = unless_refused([&] { return io::detail::decode_any_png(*png); });
  const auto quick = unless_refused([&] { return io::detail::decode_common_png(file, *png); });
  expect(!quick || !by_libpng || same_pixels(*quick, *by_libpng), "both decoders agree");
}

void compare_recoded(io::ByteView file, const io::Image& image, const io::ReadOptions& options) {
  const std::string recoded =
      io::detail::deflated_again(file, io::detail::parse_png(file, options), {10, {1}});
  if (recoded.empty()) return;
  expect(same_pixels(image, io::detail::decode_png(io::Buffer(recoded), options)),
         "deflating again keeps the pixels");
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const io::ByteView input = io::view_of(data, size);
  unless_refused([&] { return io::detail::parse_png(input, small_images); });
  const std::string file = repaired(input);
  const io::ReadOptions options{small_images.max_pixels, /*strip=*/size % 2 == 0};
  const auto image =
      unless_refused([&] { return io::detail::decode_png(io::Buffer(file), options); });
  if (image) compare_recoded(file, *image, options);
  compare_decoders(file);
  return 0;
}

}  // namespace llec::fuzz
