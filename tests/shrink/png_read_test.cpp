#include <support/catch.hpp>

#include <shrink/deflate/deflate.hpp>
#include <shrink/png/png_read.hpp>

#include "../common/png_samples.hpp"
#include "../common/scratch.hpp"

namespace llec::test {
namespace {

void check_decoders_agree(const std::string& bytes) {
  io::Buffer file(bytes);
  const io::detail::PngLayout png = io::detail::parse_png(file.view(), {});
  if (!io::detail::is_common_png(png)) return;
  const io::Image by_libpng = io::detail::decode_any_png(png);
  const io::Image quick = io::detail::decode_common_png(file, png);
  CHECK(picture_of(quick.view()) == picture_of(by_libpng.view()));
}

Picture six_pixels() {
  return paint(3, 2, [](int x, int y) { return rgba(x, y, 7); });
}

TEST_CASE("every kind of PNG gives the samples that it stores") {
  std::uint64_t seed = 0;
  for (const PngKind& kind : all_png_kinds()) {
    for (const int width : {1, 5, 33}) {
      CAPTURE(kind.type, kind.depth, kind.interlaced, kind.transparency, width);
      const PngSample sample(kind, width, width == 5 ? 1 : 14, ++seed);
      CHECK(picture_in(sample.file()) == sample.picture());
    }
  }
}

TEST_CASE("the quick PNG decoder agrees with libpng and the specification") {
  std::uint64_t seed = 0;
  for (const int type : {0, 2, 3, 4, 6}) {
    for (const int width : {1, 2, 3, 97, 128, 129, 130, 300}) {
      for (const int height : {2, 17}) {
        CAPTURE(type, width, height);
        const PngSample sample({type, 8}, width, height, seed += 3);
        const std::string file = sample.file();
        REQUIRE(io::detail::is_common_png(io::detail::parse_png(file, {})));
        check_decoders_agree(file);
        CHECK(picture_in(file) == sample.picture());
      }
      ++seed;
    }
  }
}

TEST_CASE("long runs of zeros under Paeth's filter decode as in libpng") {
  const auto [type, channels] = GENERATE(std::pair(0, 1U), std::pair(2, 3U), std::pair(6, 4U));
  constexpr std::size_t width = 300;
  constexpr std::size_t height = 40;
  Random random(channels);
  std::string rows(height * (1 + channels * width), '\0');
  for (std::size_t at = 0; at < rows.size(); ++at) {
    if (random.below(120 * channels) == 0) rows[at] = static_cast<char>(random.below(256));
    if (at % (1 + channels * width) == 0) rows[at] = 4;
  }
  check_decoders_agree(png_start(width, height, {type, 8}) + chunk("IDAT", zlib_stream(rows)) +
                       chunk("IEND", ""));
}

TEST_CASE("a large PNG decodes alike on any number of threads") {
  constexpr int width = 1601;
  constexpr int height = 900;
  std::string rows = random_bytes(std::size_t{height} * (1 + 3 * width), 1);
  for (std::size_t y = 0; y < height; ++y) rows[y * (1 + 3 * width)] = static_cast<char>(y % 5);
  const auto file = [&] {
    return png_start(width, height) + chunk("IDAT", io::detail::zlib_compress(rows, {0})) +
           chunk("IEND", "");
  };
  io::ReadOptions three;
  three.execution.threads = 3;
  const std::string good = file();
  const io::Image by_libpng = io::detail::decode_any_png(io::detail::parse_png(good, {}));
  CHECK((picture_in(good, three) == picture_of(by_libpng.view())));
  rows[rows.size() - 1 - std::size_t{3} * width] = 5;
  CHECK_THROWS_WITH(picture_in(file(), three), mentions("unknown filter 5"));
}

TEST_CASE("the two PNG decoders agree on outside images") {
  const auto folder = data_dir_or_skip();
  if (!folder) return;
  int count = 0;
  for (const auto& entry : fs::recursive_directory_iterator(*folder)) {
    if (entry.path().extension() != ".png") continue;
    CAPTURE(entry.path().string());
    // PngSuite's corrupt files start with x.
    if (entry.path().parent_path().filename() == "pngsuite" &&
        entry.path().filename().string()[0] == 'x') {
      CHECK_THROWS_AS(io::read_image(entry.path()), io::DecodeError);
    } else {
      check_decoders_agree(load(entry.path()));
    }
    ++count;
  }
  CHECK(count > 0);
}

TEST_CASE("a broken PNG is refused with the cause") {
  for (const BrokenFile& file : broken_pngs()) {
    CHECK_THROWS_WITH(decode(file.bytes), mentions(file.cause));
  }
  const std::string whole = png_of(six_pixels());
  for (std::size_t size = 4; size < whole.size(); ++size) {
    CHECK_THROWS_WITH(decode(whole.substr(0, size)), mentions("truncated"));
  }
}

TEST_CASE("the pixel limit is exact") {
  CHECK(picture_in(png_of(six_pixels()), {6}) == six_pixels());
  CHECK_THROWS_AS(decode(png_of(six_pixels()), {5}), io::TooLargeError);
}

TEST_CASE("a PNG may be wider than libpng allows by default") {
  const std::string file = png_start(1'000'008, 1, {0, 1}) + png_end(std::string(125'002, '\0'));
  CHECK(decode(file).width == 1'000'008);
}

TEST_CASE("flaws that viewers overlook do not stop a PNG") {
  CHECK(picture_in(png_of(six_pixels()) + "trailing bytes") == six_pixels());

  std::string comment = chunk("tEXt", "abc");
  comment[9] = 'x';
  const io::Image image = decode(png_of(six_pixels(), comment));
  CHECK(image.metadata.empty());
  CHECK_THAT(image.warnings.at(0), mentions("tEXt"));

  const io::Image overlong = decode(png_start(1, 1) + png_end(std::string("\0abc\0def", 8)));
  CHECK(overlong.view().pixel(0, 0) == rgba('a', 'b', 'c'));
  CHECK_THAT(overlong.warnings.at(0), mentions("after the last row"));
}

TEST_CASE("chunks that depend on the old pixels are left behind") {
  const std::string extra = chunk("sBIT", "\4\4\4\4") + chunk("bKGD", "rrggbb") +
                            chunk("prVT", "unsafe") + chunk("prVt", "safe");
  const io::Image image = decode(png_of(six_pixels(), extra));
  REQUIRE(image.metadata.size() == 1);
  CHECK(chunk_in(image, "prVt") == "safe");
}

TEST_CASE("an index past the palette is opaque black") {
  const std::string palette = chunk("PLTE", "abc") + chunk("tRNS", "\x40");
  for (const auto& [depth, row] :
       {std::pair{8, std::string("\0\0\3", 3)}, {2, std::string("\0\x30", 2)}}) {
    const io::Image image = decode(png_start(2, 1, {3, depth}) + palette + png_end(row));
    const Palette wanted{rgba('a', 'b', 'c', 64), rgba(0, 0, 0)};
    CHECK(picture_of(image.view()).pixels == wanted);
    CHECK(image.palette == wanted);
    CHECK_THAT(image.warnings.at(0), mentions("index 3"));
  }
}

TEST_CASE("a colour key holds on either side of a suggested palette, and the first one counts") {
  const std::string key = chunk("tRNS", std::string("\0a\0b\0c", 6));
  const std::string key_with_high_bits = chunk("tRNS", "\1a\1b\1c");
  const std::string other_key = chunk("tRNS", std::string("\0d\0e\0f", 6));
  const std::string palette = chunk("PLTE", "xyz");
  const auto with = [](const std::string& chunks) {
    return decode(png_start(2, 1) + chunks + png_end(std::string("\0abcdef", 7)));
  };
  for (const std::string& chunks :
       {key + palette, palette + key, key + other_key, key_with_high_bits}) {
    const io::Image image = with(chunks);
    CHECK(picture_of(image.view()).pixels == Palette{rgba('a', 'b', 'c', 0), rgba('d', 'e', 'f')});
  }
  CHECK_THAT(with(key + other_key).warnings.at(0), mentions("tRNS"));
}

TEST_CASE("a profile that is grey, cut off or damaged is dropped with a warning") {
  const std::string name("name\0\0", 6);
  const std::string whole = profile_chunk_data("RGB ");
  for (const std::string& data : {profile_chunk_data("GRAY"), name + "junk", std::string("name"),
                                  whole.substr(0, whole.size() - 30),
                                  name + zlib_stream(icc_profile("RGB ").substr(0, 199))}) {
    const io::Image image = decode(png_of(six_pixels(), chunk("iCCP", data)));
    CHECK(image.metadata.empty());
    CHECK_THAT(image.warnings.at(0), mentions("profile"));
  }
}

TEST_CASE("stripping a PNG applies each EXIF orientation") {
  // The stored picture is abc over def.
  const std::vector<std::string> displayed{"abcdef", "cbafed", "fedcba", "defabc",
                                           "adbecf", "daebfc", "fcebda", "cfbead"};
  const Picture stored = paint(3, 2, [](int x, int y) { return rgba('a' + 3 * y + x, 0, 0); });
  for (int orientation = 1; orientation <= 8; ++orientation) {
    const std::string file =
        png_of(stored, chunk("eXIf", exif_with(orientation, orientation % 2 == 0)));
    CHECK(picture_in(file) == stored);
    const Picture upright = picture_in(file, {100, /*strip=*/true});
    std::string letters;
    for (const Rgba pixel : upright.pixels) letters += static_cast<char>(pixel.r);
    CHECK(letters == displayed[static_cast<std::size_t>(orientation - 1)]);
    CHECK(upright.width == (orientation <= 4 ? 3 : 2));
  }
  for (const std::string& exif : {exif_with(9), exif_with(6).substr(0, 28), std::string("junk")}) {
    CHECK(picture_in(png_of(stored, chunk("eXIf", exif)), {100, true}) == stored);
  }
}

}  // namespace
}  // namespace llec::test
