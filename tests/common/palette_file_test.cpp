#include <support/catch.hpp>

#include <common/files/text.hpp>
#include <common/palettes/palette_file.hpp>

#include "png_samples.hpp"

namespace llec::test {
namespace {

Palette palette_in(const std::string& file, const std::string& name = "") {
  return io::decode_palette(io::Buffer(file), {}, io::palette_format(name));
}

std::string saved_as(const std::string& name, const Palette& palette) {
  return encode_palette(palette, std::vector<std::uint64_t>(palette.size(), 1),
                        io::palette_format(name).value());
}

std::string color_table(std::string triples) {
  triples.resize(768);
  return triples;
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
  for (const char* name : {"a.gpl", "a.JSON", "a.b.png", "a.hex", "a.pal", "a.txt"}) {
    for (const Palette& palette : {full, Palette{rgba(9, 0, 255)}}) {
      CHECK(palette_in(saved_as(name, palette)) == palette);
    }
  }
  CHECK_FALSE(io::palette_format("gpl"));
}

TEST_CASE("palettes are written as other programs expect them") {
  const Palette opaque{rgba(255, 0, 17), rgba(1, 34, 171)};
  CHECK(saved_as(".hex", opaque) == "ff0011\n0122ab\n");
  CHECK(saved_as(".pal", opaque) == "JASC-PAL\r\n0100\r\n2\r\n255 0 17\r\n1 34 171\r\n");
  CHECK(saved_as(".txt", {rgba(1, 34, 171, 128)}) == "; paint.net Palette File\r\n800122AB\r\n");
  CHECK(saved_as(".act", {rgba(97, 98, 99)}) == color_table("abc") + big_endian(0x0001FFFF, 4));
  CHECK(saved_as(".act", {rgba(97, 98, 99), rgba(100, 101, 102, 0)}) ==
        color_table("abcdef") + big_endian(0x00020001, 4));
  CHECK_THROWS_WITH(saved_as(".act", {rgba(1, 2, 3, 128)}), mentions("#01020380 would be lost"));
  CHECK_THROWS_WITH(saved_as(".act", {rgba(0, 0, 0, 0), rgba(1, 2, 3, 0)}), mentions("#01020300"));
}

TEST_CASE("a colour table is told from other files of its size") {
  CHECK(palette_in(color_table("abcdef") + big_endian(0x00020000, 4)) ==
        Palette{rgba(97, 98, 99, 0), rgba(100, 101, 102)});
  Palette padded(256, rgba(0, 0, 0));
  padded[0] = rgba(255, 216, 255);  // As a JPEG starts.
  CHECK(palette_in(color_table("\xFF\xD8\xFF"), ".act") == padded);
  padded[0] = rgba(63, 63, 63);
  CHECK(palette_in(color_table("???"), ".act") == padded);
  CHECK_THROWS_WITH(palette_in(color_table("???"), ".pal"), mentions("VGA"));
  CHECK_THROWS_WITH(palette_in(color_table("abc").substr(0, 700), ".act"), mentions("has 700"));

  std::string lines;
  while (lines.size() < 768) lines += "ff0011\r\n";
  CHECK(palette_in(lines) == Palette(96, rgba(255, 0, 17)));
  CHECK_THROWS_WITH(palette_in(lines.replace(8, 1, "x")), mentions("line 2"));
}

TEST_CASE("of eight hexadecimal digits, alpha is where the file or its name says") {
  const Palette first{rgba(0x22, 0x33, 0x44, 0x11)};
  const Palette last{rgba(0x11, 0x22, 0x33, 0x44)};
  CHECK(palette_in("11223344", ".txt") == first);
  CHECK(palette_in("; a comment\n11223344") == first);
  CHECK(palette_in(";Paint.NET\n11223344", ".hex") == first);
  CHECK(palette_in("11223344", ".hex") == last);
  CHECK(palette_in("#11223344", ".txt") == last);
  CHECK_THROWS_WITH(palette_in("11223344"), mentions("alpha first or last"));
  CHECK_THROWS_WITH(palette_in("ff000000\nffffffff", ".hex"), mentions("alpha first or last"));
  CHECK_THROWS_WITH(palette_in("000000ff\nffffffff", ".txt"), mentions("alpha first or last"));
}

TEST_CASE("JSON's numbers are on the scale that the whole list shows") {
  const std::vector<std::pair<std::string, Palette>> files{
      {"[[1.0, 0.5, 0]]", {rgba(255, 128, 0)}},
      {"[[1, 1, 1], [0.2, 0, 0, 0.4]]", {rgba(255, 255, 255), rgba(51, 0, 0, 102)}},
      {"[[1, 1, 1], [127.6, 0, 0]]", {rgba(1, 1, 1), rgba(128, 0, 0)}},
      {"[[200, 0, 0, 1.0]]", {rgba(200, 0, 0)}},
      {"[[200, 0, 0, 1], [0, 0, 0, 0]]", {rgba(200, 0, 0), rgba(0, 0, 0, 0)}},
      {"[[200, 0, 0, 1], [0, 0, 0, 255]]", {rgba(200, 0, 0, 1), rgba(0, 0, 0)}},
      {R"([{"r": 9, "g": 8, "b": 7, "a": 0.2}])", {rgba(9, 8, 7, 51)}},
      {R"([{"hex": "#f00", "alpha": 0.5}, {"rgb": [0, 9, 0], "opacity": 1}])",
       {rgba(255, 0, 0, 128), rgba(0, 9, 0)}},
      {R"x(["rgba(9, 8, 7, .2)", "RGB(100% 20% 0% / 40%)", "rgb(1,1,1)"])x",
       {rgba(9, 8, 7, 51), rgba(255, 51, 0, 102), rgba(1, 1, 1)}}};
  for (const auto& [file, wanted] : files) {
    CAPTURE(file);
    CHECK(palette_in(file) == wanted);
  }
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
      "ff0011\r\n002200\r\n",
      utf16("# two colours\n#FF0011, #020 ; green", true),
      ";paint.net Palette File\r\n;Colors: 2\r\nFFff0011\r\nFF002200\r\n",
      "JASC-PAL\r\n0100\r\n2\r\n255 0 17\r\n0 34 0\r\n",
      "\xEF\xBB\xBFjasc-pal \n0100\n2\n\n255\t0\t17 255\n  0  34   0",
      color_table(std::string("\xFF\0\x11\0\x22\0xxx", 9)) + big_endian(0x0002FFFF, 4),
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
      {"ff0011\n00220\n", "line 2"},
      {"; paint.net\n", "0 colours"},
      {"JASC-PAL\n0100\n", "header"},
      {"JASC-PAL\n0200\n1\n1 2 3\n", "version"},
      {"JASC-PAL\n0100\n2\n1 2 3\n", "colours that follow, 1"},
      {"JASC-PAL\n0100\n1\n1 2 3\n4 5 6\n", "colours that follow, 2"},
      {"JASC-PAL\n0100\n1\n1 2 3 4 5\n", "line 4"},
      {color_table("abc") + big_endian(0x0101FFFF, 4), "257 colours"},
      {"RIFF1234PAL data", "RIFF palette"},
      {"GIF89a", "GIF files"},
      {R"([[1, 0, 0], [0, 0, 0]])", "full or almost black"},
      {R"([[255, 0, 0], [1.0, 0.5, 0]])", "scale of 0 to 1"},
      {R"([[1.2, 0.5, 0]])", "scale of 0 to 1"},
      {R"([[9, 0, 0, 255], [9, 0, 0, 0.5]])", "scale of 0 to 1"},
      {R"x(["rgba(9, 0, 0, 128)"])x", "colour 1"},
      {R"x(["rgb(9, 0)"])x", "colour 1"},
      {"{\"name\": \"\x95\\\", \"colors\": []}", "not UTF-8"},
      {R"([[1, 2, -3]])", "from 0 to 255"},
      {R"([255, 0, 0])", "colour 1"},
      {R"([{"hex": "#f00", "rgb": [0, 0, 0]}])", "disagree"},
      {R"([{"hex": "#f008", "alpha": 0.1}])", "disagree"},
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
