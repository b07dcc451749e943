#include <support/catch.hpp>

#include <png.h>

#include <numeric>

#include <shrink/png/index_layout.hpp>
#include <shrink/png/png_write.hpp>

#include "../common/png_samples.hpp"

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

std::vector<io::IndexLayout> layouts_of(const ImageView& indices, const Palette& palette,
                                        io::Reordering reordering, int level) {
  MappedImage image{indices.width,
                    indices.height,
                    palette,
                    {indices.data, indices.data + indices.width * indices.height},
                    std::vector<std::uint64_t>(palette.size())};
  for (const std::uint8_t index : image.indices) ++image.counts[index];
  std::vector<std::uint8_t> entries(palette.size());
  std::iota(entries.begin(), entries.end(), std::uint8_t{0});
  return io::promising_layouts(image, entries, reordering, level);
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
  for (const int level : {4, 6, 10}) {
    for (std::uint8_t filter = 0; filter < 6; ++filter) {
      CHECK(read_with_libpng(io::encode_png(view, palette, {level}, {io::RowFilter{filter}})) ==
            expected);
    }
  }

  for (const io::IndexLayout& layout : layouts_of(view, palette, io::Reordering::forbidden, 12))
    CHECK(std::is_sorted(layout.order.begin(), layout.order.end()));
  const std::size_t before = io::encode_png(view, palette).size();
  const io::IndexLayout layout = layouts_of(view, palette, io::Reordering::allowed, 12).front();
  REQUIRE(layout.order.size() == palette.size());
  const std::string file = io::encode_png(view, palette, {}, layout);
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
    for (std::uint8_t filter = 0; filter < 6; ++filter)
      CHECK(read_with_libpng(io::encode_png(view, {}, io::RowFilter{filter})) == picture_of(view));
  }
}

TEST_CASE("metadata stays on its side of the pixels") {
  const std::uint8_t index = 0;
  const io::Metadata metadata{{"tEXt", "late", true}, {"gAMA", "1234", false}};
  const std::string file = io::encode_png({&index, 1, 1, 1}, Palette(1), {6, {1}, metadata});
  CHECK(file.find(chunk("gAMA", "1234")) < file.find("PLTE"));
  CHECK(file.rfind(chunk("tEXt", "late") + chunk("IEND", "")) == file.size() - 28);
}

TEST_CASE("the commonest entry comes first, then the translucent ones, by count or by first use") {
  std::string tiled =
      "\7\7\4" + random_bytes(194, 1, 20) + std::string(40, '\2') + std::string(30, '\5');
  while (tiled.size() < std::size_t{120} * 120) tiled += tiled;
  Palette palette(20, rgba(1, 2, 3));
  palette[9].a = 0;
  std::vector<std::vector<std::uint8_t>> orders;
  for (const io::IndexLayout& layout :
       layouts_of({io::unsigned_data(tiled), 120, 120, 1}, palette, io::Reordering::allowed, 12)) {
    REQUIRE(layout.order.size() == 20);
    if (layout.filter == io::RowFilter::none)
      orders.emplace_back(layout.order.begin(), layout.order.begin() + 4);
  }
  REQUIRE(orders.size() == 2);
  orders[0].pop_back();
  CHECK(orders[0] == std::vector<std::uint8_t>{2, 9, 5});
  CHECK(orders[1] == std::vector<std::uint8_t>{2, 9, 7, 4});
}

TEST_CASE("a PNG is given up exactly if it is longer than allowed") {
  const std::string samples = random_bytes(600 * 600, 4, GENERATE(2, 90));
  const ImageView view{io::unsigned_data(samples), 600, 600, 1};
  io::PngOptions options{GENERATE(1, 7), {2}};
  const std::string file = io::encode_png(view, options);
  options.most_bytes = file.size();
  CHECK((io::encode_png(view, options) == file));
  for (const std::size_t most : {file.size() - 1, file.size() / 3, std::size_t{10}}) {
    options.most_bytes = most;
    CHECK(io::encode_png(view, options).empty());
  }
}

TEST_CASE("a PNG of many pieces and chunks reads back") {
  const std::string samples = random_bytes(1500 * 1500, 3, 100);
  const ImageView view{io::unsigned_data(samples), 1500, 1500, 1};
  const std::string file = io::encode_png(view, io::PngOptions{1, {5}});
  CHECK((file == io::encode_png(view, io::PngOptions{1, {1}})));
  CHECK(read_with_libpng(file) == picture_of(view));
  CHECK(picture_in(file) == picture_of(view));
}

}  // namespace
}  // namespace llec::test
