#include <support/catch.hpp>

#include <io/palette_file.hpp>
#include <io/text.hpp>

#include "png_samples.hpp"

namespace llec::test {
namespace {

Palette palette_in(const std::string& file) {
  return io::decode_palette(io::Buffer(file));
}

std::string utf16(const std::string& ascii, bool little_endian) {
  std::string text;
  for (const char letter : ascii)
    text += little_endian ? std::string{letter, 0} : std::string{0, letter};
  return text;
}

TEST_CASE("each palette format reads back, alpha and order included") {
  Palette full;
  for (int i = 0; i < 256; ++i) full.push_back(rgba(255 - i, i / 2, 0, i));
  for (const char* name : {"a.gpl", "a.JSON", "a.b.png"}) {
    for (const Palette& palette : {full, Palette{rgba(9, 0, 255)}}) {
      const std::vector<std::uint64_t> counts(palette.size(), 1);
      CHECK(palette_in(encode_palette(palette, counts, io::palette_format(name).value())) ==
            palette);
    }
  }
  CHECK_FALSE(io::palette_format("gpl"));
}

TEST_CASE("palettes are read as people and programs write them") {
  const Palette wanted{rgba(255, 0, 17), rgba(0, 34, 0)};
  const std::string gpl =
      "GIMP Palette\nName: Two\nColumns: 0\n#\n255   0  17\tRed 2\n  0  34   0\n";
  const std::vector<std::string> files{
      gpl,
      "\xEF\xBB\xBF" + gpl + "\x1A",
      "\xFF\xFE" + utf16(gpl, true),
      "\xFE\xFF" + utf16(gpl, false),
      utf16(gpl, true),
      "\r\ngimp palette \r\n\r\n255\t0\t017 caf\xE9\r\n# 1 2 3\r\n0 34 0 99",
      "GIMP Palette\r255\302\2400 17\r0 34 0#green\r",
      R"(["#FF0011", "#020"])",
      R"([[255.0, 0.0, 17.0], ["0", "34", "0"]])",
      utf16(R"([[255, 0, 17], [0, 34, 0, 255]])", true),
      R"({"name": "x", "colors": ["ff0011", "002200ff"]} // comment)",
      R"({"Palette": [{"hex": "#f01", "rgb": [255, 0, 17]}, {"b": 0, "g": 34, "r": 0}]})",
      png_of(paint(4, 2, [&](int x, int) { return wanted[x < 2 ? 0 : 1]; })),
      png_start(2, 1, {3, 8}) + chunk("PLTE", std::string("\xFF\0\x11xxx\0\x22\0", 9)) +
          png_end(std::string("\0\2\0", 3))};
  for (const std::string& file : files) {
    CAPTURE(io::printable(file));
    CHECK(palette_in(file) == wanted);
  }
}

TEST_CASE("a doubtful palette is refused with the place and the cause") {
  std::string too_many = "GIMP Palette\n";
  for (int i = 0; i < 257; ++i) too_many += "1 2 3\n";
  const std::vector<BrokenFile> files{
      {" \n", "empty"},
      {"1 2 3\n", "not a palette"},
      {"GIMP Palette\n", "0 colours"},
      {too_many, "257 colours"},
      {"GIMP Palette\r\n1 2 3\r\n1 2 256\r\n", "line 3"},
      {"GIMP Palette\n1 2\n", "line 2"},
      {"GIMP Palette\n1 2 3.5\n", "line 2"},
      {"GIMP Palette\nChannels: RGBA\n1 2 3 name\n", "4 whole numbers"},
      {R"(["#ff0000", )", "invalid JSON"},
      {R"(["#ff0000", "red"])", "colour 2"},
      {R"([[1.0, 0.5, 0]])", "whole numbers"},
      {R"([[1.0, 0.0, 0.0]])", "whole numbers"},
      {R"([[200, 0, 0, 1.0]])", "whole numbers"},
      {"{\"name\": \"\x95\\\", \"colors\": []}", "not UTF-8"},
      {R"([[1, 2, -3]])", "whole numbers"},
      {R"([255, 0, 0])", "colour 1"},
      {R"([{"hex": "#f00", "rgb": [0, 0, 0]}])", "disagree"},
      {R"([{"hex": "#f00", "alpha": 0.5}])", "colour 1"},
      {R"({"colors": ["#f00"], "colors": ["#0f0"]})", "twice"},
      {R"({"swatches": ["#f00"]})", "\"colors\""},
      {std::string(100'000, '['), "nested"},
      {png_of(paint(257, 1, [](int x, int) { return rgba(x / 2, x % 2, 0); })), "more than 256"}};
  for (const BrokenFile& file : files)
    CHECK_THROWS_WITH(palette_in(file.bytes), mentions(file.cause));
}

TEST_CASE("colours are parsed strictly") {
  CHECK(io::parse_color("#1a2B3c4d") == rgba(0x1A, 0x2B, 0x3C, 0x4D));
  CHECK(io::parse_color("#1238") == rgba(0x11, 0x22, 0x33, 0x88));
  for (const char* text : {"", "#", "255", "#12345", "#12345g", "#-1-2-3", "0x1234"}) {
    CHECK_FALSE(io::parse_color(text));
  }
}

TEST_CASE("any bytes stay text in JSON and on a terminal") {
  CHECK(io::json_string("a\"b\\c\n</script>") == R"("a\"b\\c\u000a\u003c/script>")");
  CHECK(io::json_string("é写😀") == "\"é写😀\"");
  // A stray byte, an overlong form, a surrogate and a cut-off character.
  for (const std::string bad : {"\xE9", "\xC0\x80", "\xED\xA0\x80", "\xF0\x9F\x98"}) {
    std::string marks;
    for (std::size_t i = 0; i < bad.size(); ++i) marks += "\xEF\xBF\xBD";
    CHECK(io::json_string(bad) == '"' + marks + '"');
  }
  CHECK(io::printable("é\x1B[2J\xE9") == "é\\x1b[2J\\xe9");
  CHECK(io::json_number(0.25) == "0.25");
  CHECK(io::json_number(std::nan("")) == "null");
  CHECK(io::decode_text(std::string("\xFF\xFE\xE9\0\x99\x51\x3D\xD8\0\xDE", 10)) == "é写😀");
}

}  // namespace
}  // namespace llec::test
