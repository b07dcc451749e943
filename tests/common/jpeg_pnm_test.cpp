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

std::string noisy_jpeg(const JpegKind& kind = {}) {
  return jpeg_of(PngSample({}, 24, 16, 2).picture(), kind);
}

void restart_often(jpeg_compress_struct& info) {
  info.restart_interval = 2;
}

void scan_channels_apart(jpeg_compress_struct& info) {
  static const std::array<jpeg_scan_info, 3> scans{
      {{1, {0}, 0, 63, 0, 0}, {1, {1}, 0, 63, 0, 0}, {1, {2}, 0, 63, 0, 0}}};
  info.scan_info = scans.data();
  info.num_scans = 3;
}

/// The same coefficients in each arrangement of scans.
std::vector<std::string> noisy_jpegs() {
  return {noisy_jpeg(), noisy_jpeg({JCS_YCbCr, true}),
          noisy_jpeg({JCS_YCbCr, false, "", "", restart_often}),
          noisy_jpeg({JCS_YCbCr, false, "", "", scan_channels_apart})};
}

std::string without_end_marker(const std::string& jpeg) {
  return jpeg.substr(0, jpeg.size() - 2);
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
  const std::string profile = icc_profile("RGB ", 70'000);
  const std::string file = jpeg_of(flat({}), {JCS_YCbCr, false, "", profile});
  const std::string data = chunk_in(decode(file), "iCCP");
  CHECK((zlib_contents(data.substr(data.find('\0') + 2), profile.size()) == profile));
  CHECK(decode(file, {1000, /*strip=*/true}).metadata.empty());

  const io::Image inks = decode(jpeg_of(flat({}), {JCS_CMYK, false, "", icc_profile("CMYK")}));
  CHECK(chunk_in(inks, "iCCP") == "none");
  CHECK_THAT(inks.warnings.at(0), mentions("CMYK"));

  const io::Image cut = decode(jpeg_of(flat({}), {JCS_YCbCr, false, "", profile.substr(0, 900)}));
  CHECK(chunk_in(cut, "iCCP") == "none");
  CHECK_THAT(cut.warnings.at(0), mentions("cut off"));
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

TEST_CASE("a JPEG that lacks pixels is refused, wherever it is cut") {
  for (const std::string& file : noisy_jpegs()) {
    for (std::size_t size = 3; size < file.size() - 2; ++size) {
      CAPTURE(size, file.size());
      REQUIRE_THROWS_WITH(decode(file.substr(0, size)), mentions("truncated"));
    }
    CHECK_THROWS_WITH(decode(file.substr(0, file.size() - 40) + "\xFF\xD9"),
                      mentions("premature end"));
    CHECK_THROWS_WITH(decode(file.substr(0, file.size() - 60) + std::string(900, '\0')),
                      mentions("truncated"));
    CHECK_THROWS_AS(decode(file, {383}), io::TooLargeError);
  }
  CHECK_THROWS_WITH(decode(noisy_jpeg().substr(0, 1000) + std::string(900, '\0') + "\xFF\xD9"),
                    mentions("zeros stand in"));
  const std::string apart = noisy_jpegs().back();
  CHECK_THROWS_WITH(decode(apart.substr(0, apart.rfind("\xFF\xDA")) + "\xFF\xD9"),
                    mentions("a channel has no pixels"));
}

#ifdef C_ARITH_CODING_SUPPORTED
TEST_CASE("an arithmetic JPEG, where a cut cannot be seen, needs its end marker") {
  const std::string file = noisy_jpeg(
      {JCS_YCbCr, false, "", "", [](jpeg_compress_struct& info) { info.arith_code = TRUE; }});
  CHECK(picture_in(file) == picture_in(noisy_jpeg()));
  CHECK_THROWS_WITH(decode(file.substr(0, file.size() - 40)), mentions("truncated"));
}
#endif

TEST_CASE("a JPEG with all its pixels is read, however it ends") {
  const std::vector<std::pair<std::string, std::string>> endings{
      {"", "end marker"},
      {"\xFF", "end marker"},
      {std::string(300, '\0'), "end marker"},
      {"\0\0\1\x0A camera trailer"s, "end marker"},
      {std::string(300, '\0') + "\xFF\xD9", "stray bytes"},
      {std::string(300, 'x') + "\xFF\xD9", "stray bytes"},
      {"\xFF\x02 an unknown marker \xFF\xD9", "stray bytes"},
      {noisy_jpeg(), "stray bytes"}};
  const Picture wanted = picture_in(noisy_jpeg());
  for (const std::string& file : noisy_jpegs()) {
    CHECK(decode(file).warnings.empty());
    CHECK(decode(file + "a trailer").warnings.empty());
    for (const auto& [ending, warning] : endings) {
      CAPTURE(file.size(), ending.size());
      const io::Image image = decode(without_end_marker(file) + ending);
      CHECK(picture_of(image.view()) == wanted);
      REQUIRE(image.warnings.size() == 1);
      CHECK_THAT(image.warnings[0], mentions(warning));
    }
  }
}

TEST_CASE("among a JPEG's pixels, only padding is overlooked") {
  const std::string file = noisy_jpeg({JCS_YCbCr, false, "", "", restart_often});
  const auto with = [&file](const std::string& bytes) {
    return std::string(file).insert(file.rfind("\xFF\xD0"), bytes);
  };
  const io::Image image = decode(with(std::string(300, '\0')));
  CHECK(picture_of(image.view()) == picture_in(file));
  CHECK_THAT(image.warnings.at(0), mentions("extraneous"));
  CHECK_THROWS_WITH(decode(with(std::string(300, 'x'))), mentions("extraneous"));
}

TEST_CASE("other formats are refused by name") {
  const std::vector<BrokenFile> files{{"RIFF\x24\0\0\0WEBPVP8 "s, "WebP files"},
                                      {"GIF87a", "GIF files"},
                                      {"GIF89a", "GIF files"},
                                      {"BM\x46\0\0\0\0\0\0\0\x36\0\0\0\x28\0\0\0"s, "BMP files"},
                                      {"II*\0\x08\0\0\0"s, "TIFF files"},
                                      {"MM\0*\0\0\0\x08"s, "TIFF files"},
                                      {"\0\0\0\030ftypheic\0\0\0\0mif1heic"s, "HEIC files"},
                                      {"\0\0\0\030ftypmif1\0\0\0\0mif1heix"s, "HEIC files"},
                                      {"\0\0\0\030ftypavif\0\0\0\0mif1miaf"s, "AVIF files"},
                                      {"\0\0\0\030ftypmif1\0\0\0\0mif1avif"s, "AVIF files"},
                                      {"\0\0\0\020ftypisom\0\0\0\0avif"s, "not a PNG"},
                                      {"RIFF\x24\0\0\0WAVEfmt "s, "not a PNG"},
                                      {"BMW is a make of car", "starts with \"BMW"}};
  for (const BrokenFile& file : files) CHECK_THROWS_WITH(decode(file.bytes), mentions(file.cause));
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
                                      {"P3 1 1 255 1 2 3", "P3"}};
  for (const BrokenFile& file : files) CHECK_THROWS_WITH(decode(file.bytes), mentions(file.cause));
}

}  // namespace
}  // namespace llec::test
