#include <support/catch.hpp>

#include "jpeg_samples.hpp"
#include "png_samples.hpp"

namespace llec::test {
namespace {

using namespace std::string_literals;

Picture flat(Rgba color) {
  return paint(16, 8, [color](int, int) { return color; });
}

void check_near(Rgba found, Rgba wanted) {
  CHECK(std::abs(found.r - wanted.r) <= 2);
  CHECK(std::abs(found.g - wanted.g) <= 2);
  CHECK(std::abs(found.b - wanted.b) <= 2);
}

std::string noisy_jpeg(bool progressive) {
  return jpeg_of(PngSample({}, 24, 16, 2).picture(), {JCS_YCbCr, progressive});
}

TEST_CASE("JPEGs of each colour space give their colour") {
  const Picture picture = flat(rgba(200, 100, 50, 128));
  for (const bool progressive : {false, true}) {
    const auto color = [&](J_COLOR_SPACE space) {
      return picture_in(jpeg_of(picture, {space, progressive})).at(9, 3);
    };
    check_near(color(JCS_YCbCr), rgba(200, 100, 50));
    check_near(color(JCS_RGB), rgba(200, 100, 50));
    check_near(color(JCS_GRAYSCALE), rgba(200, 200, 200));
    check_near(color(JCS_CMYK), rgba(100, 50, 25));
    check_near(color(JCS_YCCK), rgba(100, 50, 25));
  }
}

TEST_CASE("a JPEG's RGB profile is kept and any other is dropped") {
  // Long enough to span two markers.
  const std::string profile = icc_profile("RGB ") + random_bytes(70'000, 1);
  const std::string file = jpeg_of(flat({}), {JCS_YCbCr, false, "", profile});
  const std::string data = chunk_in(decode(file), "iCCP");
  CHECK((zlib_contents(data.substr(data.find('\0') + 2), profile.size()) == profile));
  CHECK(decode(file, {1000, /*strip=*/true}).metadata.empty());

  const io::Image inks = decode(jpeg_of(flat({}), {JCS_CMYK, false, "", icc_profile("CMYK")}));
  CHECK(chunk_in(inks, "iCCP") == "none");
  CHECK_THAT(inks.warnings.at(0), mentions("CMYK"));
}

TEST_CASE("a JPEG's density turns with its pixels") {
  const std::string dpi300 = big_endian(11811, 4);
  const std::string dpi150 = big_endian(5906, 4);
  CHECK(chunk_in(decode(jpeg_of(flat({}))), "pHYs") == dpi300 + dpi150 + "\1");
  const io::Image turned = decode(jpeg_of(flat({}), {JCS_YCbCr, false, exif_with(8)}));
  CHECK(turned.width == 8);
  CHECK(chunk_in(turned, "pHYs") == dpi150 + dpi300 + "\1");
  CHECK(chunk_in(turned, "eXIf") == "none");
}

TEST_CASE("a truncated or damaged JPEG is refused") {
  for (const bool progressive : {false, true}) {
    const std::string file = noisy_jpeg(progressive);
    for (std::size_t size = 3; size < file.size(); size += 41) {
      CHECK_THROWS_WITH(decode(file.substr(0, size)), mentions("truncated"));
    }
    CHECK_THROWS_WITH(decode(file.substr(0, file.size() - 40) + "\xFF\xD9"),
                      mentions("premature end"));
    CHECK_THROWS_AS(decode(file, {383}), io::TooLargeError);
  }
}

TEST_CASE("padding after a JPEG's pixels is only a warning") {
  const std::string file = noisy_jpeg(false);
  const auto padded = [&file](const std::string& padding) {
    return file.substr(0, file.size() - 2) + padding + "\xFF\xD9";
  };
  const io::Image image = decode(padded(std::string(300, '\0')));
  CHECK(picture_of(image.view()) == picture_in(file));
  CHECK_THAT(image.warnings.at(0), mentions("extraneous"));
  CHECK_THROWS_WITH(decode(padded(std::string(300, 'x'))), mentions("extraneous"));
}

TEST_CASE("PPM and PGM give their samples") {
  using Pixels = std::vector<Rgba>;
  CHECK(picture_in("P6\n2 1\n255\nabcdef").pixels == Pixels{rgba(97, 98, 99), rgba(100, 101, 102)});
  CHECK(picture_in("P5 # a\n#b\n 1#c\n\t1 255\n\n").pixels == Pixels{rgba(10, 10, 10)});
  CHECK(picture_in("P5\r\n1 1\r\n255\r\n#").pixels == Pixels{rgba(35, 35, 35)});
  CHECK(picture_in("P5 1 1 255\r\n").pixels == Pixels{rgba(10, 10, 10)});
  CHECK(picture_in("P6 1 1 3 \0\1\3"s).pixels == Pixels{rgba(0, 85, 255)});
  CHECK(picture_in("P6 1 1 65535 \0\x81\x80\0\xFF\xFF"s).pixels == Pixels{rgba(1, 128, 255)});
  CHECK_THAT(decode("P5 1 1 255 aP5 1 1 255 b").warnings.at(0), mentions("first image"));
}

TEST_CASE("a broken PPM or PGM is refused with the cause") {
  const std::vector<BrokenFile> files{{"P6 2 2 255 abc", "3 of 12 bytes"},
                                      {"P6 2 2", "truncated"},
                                      {"P6 2 -2 255 abc", "height"},
                                      {"P6 99999999999 2 255 abc", "width"},
                                      {"P6 4000000000 4000000000 255 a", "limit"},
                                      {"P5 1 1 0 a", "maximum sample is 0"},
                                      {"P5 1 1 96 a", "above"},
                                      {"P3 1 1 255 1 2 3", "P3"},
                                      {"GIF89a", "GIF89a"}};
  for (const BrokenFile& file : files) CHECK_THROWS_WITH(decode(file.bytes), mentions(file.cause));
}

}  // namespace
}  // namespace llec::test
