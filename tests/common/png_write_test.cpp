#include <support/catch.hpp>

#include <png.h>

#include <common/images/deflate/blocks.hpp>
#include <common/images/deflate/deflate.hpp>
#include <common/images/index_layout.hpp>
#include <common/images/png.hpp>

#include "png_samples.hpp"

namespace llec::test {
namespace {

Picture read_with_libpng(const std::string& file) {
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  REQUIRE(png_image_begin_read_from_memory(&png, file.data(), file.size()) != 0);
  png.format = PNG_FORMAT_RGBA;
  Picture picture{static_cast<int>(png.width), static_cast<int>(png.height),
                  std::vector<Rgba>(std::size_t{png.width} * png.height)};
  REQUIRE(png_image_finish_read(&png, nullptr, picture.pixels.data(), 0, nullptr) != 0);
  CHECK(png.warning_or_error == 0);
  return picture;
}

TEST_CASE("indices survive every filter, and a ramp in a shuffled palette is put in order") {
  Palette palette;
  for (int i = 0; i < 251; ++i) palette.push_back(rgba(i, 255 - i, 3));
  const std::string grain = random_bytes(std::size_t{120} * 90, 1, 4);
  std::vector<std::uint8_t> indices;
  indices.reserve(grain.size());
  for (int i = 0; i < 120 * 90; ++i) {
    indices.push_back(static_cast<std::uint8_t>((i % 120 + i / 120 + grain.data()[i]) * 97 % 251));
  }
  const ImageView view{indices.data(), 120, 90, 1};
  const Picture expected = paint(120, 90, [&](int x, int y) { return palette[view.row(y)[x]]; });
  for (const io::Matches matches : {io::Matches::any, io::Matches::runs, io::Matches::recent}) {
    for (std::uint8_t filter = 0; filter < 5; ++filter) {
      CHECK(read_with_libpng(io::encode_png(
                view, palette, {6, 1, {}, io::RowFilter{filter}, matches})) == expected);
    }
  }

  CHECK(io::choose_layout(view, palette, io::Reordering::forbidden, 12).order.empty());
  const std::size_t before = io::encode_png(view, palette).size();
  const io::IndexLayout layout = io::choose_layout(view, palette, io::Reordering::allowed, 12);
  REQUIRE(layout.order.size() == palette.size());
  Palette reordered;
  for (const std::uint8_t entry : layout.order) reordered.push_back(palette[entry]);
  io::renumber_indices(layout.order, indices);
  const std::string file =
      io::encode_png(view, reordered, {6, 1, {}, layout.filter, layout.matches});
  CHECK(read_with_libpng(file) == expected);
  CHECK(file.size() < before * 9 / 10);
}

TEST_CASE("an indexed PNG has the smallest depth and a short tRNS") {
  const std::vector<std::pair<int, int>> depths{{1, 1}, {2, 1},  {3, 2},  {4, 2},
                                                {5, 4}, {16, 4}, {17, 8}, {256, 8}};
  for (const auto& [size, depth] : depths) {
    Palette palette;
    for (int i = 0; i < size; ++i) palette.push_back(rgba(i, 255 - i, 3, i == 0 ? 9 : 255));
    for (const int width : {1, 7, 8, 9}) {
      const std::string indices = random_bytes(50, 1, size);
      const ImageView view{io::unsigned_data(indices), width, 5, 1, 10};
      const std::string file = io::encode_png(view, palette);
      CHECK(file[24] == depth);
      CHECK(file.find(chunk("tRNS", "\x09")) != std::string::npos);
      CHECK(read_with_libpng(file) ==
            paint(width, 5, [&](int x, int y) { return palette[view.row(y)[x]]; }));
    }
  }
  const std::uint8_t index = 0;
  CHECK(io::encode_png({&index, 1, 1, 1}, Palette{rgba(1, 2, 3)}).find("tRNS") ==
        std::string::npos);
}

TEST_CASE("an index outside the palette is refused") {
  const std::uint8_t index = 2;
  CHECK_THROWS_WITH(io::encode_png({&index, 1, 1, 1}, Palette(2)), mentions("highest index is 2"));
}

TEST_CASE("grey and colour PNGs read back") {
  const std::string samples = random_bytes(400, 2);
  for (const int channels : {1, 2, 3, 4}) {
    const ImageView view{io::unsigned_data(samples), 9, 10, channels, 40};
    CHECK(read_with_libpng(io::encode_png(view)) == picture_of(view));
  }
}

TEST_CASE("metadata stays on its side of the pixels") {
  const std::uint8_t index = 0;
  const io::Metadata metadata{{"tEXt", "late", true}, {"gAMA", "1234", false}};
  const std::string file = io::encode_png({&index, 1, 1, 1}, Palette(1), {6, 1, metadata});
  CHECK(file.find(chunk("gAMA", "1234")) < file.find("PLTE"));
  CHECK(file.rfind(chunk("tEXt", "late") + chunk("IEND", "")) == file.size() - 28);
}

TEST_CASE("pieces join into one zlib stream, whatever their blocks and the threads") {
  // From constant to incompressible, so that last blocks are of every type and end at any bit.
  std::uint64_t seed = 0;
  for (const int symbols : {1, 2, 3, 7, 20, 90, 256}) {
    for (const int level : {0, 1, 2, 6}) {
      ++seed;
      CAPTURE(symbols, level);
      const std::string data = random_bytes((1U << 18U) + 37 * seed, seed, symbols);
      const std::string stream = io::detail::zlib_compress(data, level, 2);
      CHECK((zlib_contents(stream, data.size()) == data));
      if (level == 1) CHECK((stream == io::detail::zlib_compress(data, level, 1)));
    }
  }
  CHECK(zlib_contents(io::detail::zlib_compress("", 6, 1), 0).empty());
}

TEST_CASE("recent matches give a valid stream for any size and mix of bytes") {
  detail::Random random(1);
  for (const std::size_t size : {0U, 1U, 16U, 17U, 40U, 32768U, 32769U, 32790U, 270001U}) {
    for (const int symbols : {1, 2, 30, 256}) {
      // Fresh bytes, between copies of every length from up to beyond the window.
      std::string data = random_bytes(size, size, symbols);
      for (std::ptrdiff_t at = 1, end = static_cast<std::ptrdiff_t>(size); at < end;) {
        const std::ptrdiff_t distance =
            1 + random.below(std::min(at, std::ptrdiff_t{2} << random.below(16)));
        const std::ptrdiff_t stop = std::min(at + random.below(2 << random.below(9)), end);
        for (; at < stop; ++at) data.data()[at] = data.data()[at - distance];
        at += random.below(60);
      }
      CAPTURE(size, symbols);
      const std::string stream = io::detail::zlib_compress(data, 6, 2, io::Matches::recent);
      CHECK((zlib_contents(stream, size) == data));
      CHECK((stream == io::detail::zlib_compress(data, 6, 1, io::Matches::recent)));
      const std::size_t tables = 40 * (size / 32768 + 1);
      CHECK(stream.size() < io::detail::zlib_compress(data, 1, 1).size() * 11 / 10 + tables);
    }
  }
}

TEST_CASE("a code stays within 15 bits where Huffman's tree is deeper") {
  // Counts that grow as Fibonacci's numbers give each byte a level of its own.
  std::string data;
  io::detail::TokenTable counts;
  for (std::uint32_t byte = 0, count = 2, before = 1; byte < 22; ++byte) {
    data.append(counts.kinds[byte] = count, static_cast<char>(byte));
    count += std::exchange(before, count);
  }
  const std::vector<io::detail::Token> tokens(data.begin(), data.end());
  io::detail::BlockWriter writer(data.size(), 1);
  const io::detail::TokenTable bits = writer.write(tokens.data(), tokens.size(), counts, true);
  CHECK(*std::max_element(bits.kinds.begin(), bits.kinds.begin() + 22) <= 15);
  const std::string checksum = big_endian(adler32_z(1, io::unsigned_data(data), data.size()), 4);
  CHECK((zlib_contents("\x78\x9C" + writer.finish() + checksum, data.size()) == data));
}

TEST_CASE("noisy indices get recent matches, and tiled ones an order by first use") {
  const std::string noise = random_bytes(std::size_t{400} * 400, 1, 20);
  Palette palette(20, rgba(1, 2, 3));
  const auto layout_of = [&](const std::string& indices, int level) {
    return io::choose_layout({io::unsigned_data(indices), 400, 400, 1}, palette,
                             io::Reordering::allowed, level);
  };
  CHECK(layout_of(noise, 6).matches == io::Matches::recent);

  std::string tiled = "\7\7\4" + noise.substr(0, 194);
  while (tiled.size() < noise.size()) tiled += tiled;
  palette[9].a = 0;
  CHECK(layout_of(tiled, 6).matches == io::Matches::any);
  std::vector<std::uint8_t> order = layout_of(tiled, 12).order;
  REQUIRE(order.size() == 20);
  order.resize(3);
  CHECK(order == std::vector<std::uint8_t>{9, 7, 4});
}

TEST_CASE("a PNG of many pieces and chunks reads back") {
  const std::string samples = random_bytes(1500 * 1500, 3, 100);
  const ImageView view{io::unsigned_data(samples), 1500, 1500, 1};
  const std::string file = io::encode_png(view, {1, 5});
  CHECK((file == io::encode_png(view, {1, 1})));
  CHECK(read_with_libpng(file) == picture_of(view));
  CHECK(picture_in(file) == picture_of(view));
}

}  // namespace
}  // namespace llec::test
