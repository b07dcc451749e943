// Palette files, and the text routines under them.

#include <nlohmann/json.hpp>

#include <fuzz/harness.hpp>
#include <io/palette_file.hpp>
#include <io/text.hpp>

namespace llec::fuzz {

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const io::ByteView input = io::view_of(data, size);
  const io::ByteView start = input.substr(0, 64);
  expect(nlohmann::json::parse(io::json_string(start)).get<std::string>() == io::valid_utf8(start),
         "any bytes stay text in JSON");

  const auto palette =
      unless_refused([&] { return decode_palette(io::Buffer(input), small_images); });
  if (!palette) return 0;
  const std::vector<std::uint64_t> counts(palette->size(), 1);
  const auto format = static_cast<io::PaletteFormat>(size % 3);
  expect(decode_palette(io::Buffer(encode_palette(*palette, counts, format))) == *palette,
         "a saved palette reads back");
  return 0;
}

}  // namespace llec::fuzz
