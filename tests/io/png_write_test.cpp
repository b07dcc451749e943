#include <support/catch.hpp>

#include <png.h>

#include <io/deflate.hpp>
#include <io/index_layout.hpp>
#include <io/png.hpp>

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
  for (const io::Matches matches : {io::Matches::any, io::Matches::runs}) {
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
