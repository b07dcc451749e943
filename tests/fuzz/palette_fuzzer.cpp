// Palette files, and the text routines under them.

#include <array>
#include <stdexcept>

#include <nlohmann/json.hpp>

#include <common/files/text.hpp>
#include <common/palettes/palette_file.hpp>
#include <fuzz/harness.hpp>

namespace llec::fuzz {
namespace {

void check_palette(io::ByteView input, std::optional<io::PaletteFormat> named) {
  const auto palette =
      unless_refused([&] { return decode_palette(io::Buffer(input), small_images, named); });
  if (!palette) return;
  constexpr std::array names{".gpl", ".json", ".png", ".hex", ".pal", ".txt", ".act"};
  const io::PaletteFormat format = io::palette_format(names[input.size() % names.size()]).value();
  const std::vector<std::uint64_t> counts(palette->size(), 1);
  try {
    const io::Buffer saved(encode_palette(*palette, counts, format));
    expect(decode_palette(io::Buffer(saved.view()), {}, format) == *palette,
           "a saved palette reads back");
  } catch (const std::invalid_argument&) {
    expect(format == io::PaletteFormat::act, "only a colour table refuses a palette");
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const io::ByteView input = io::view_of(data, size);
  const io::ByteView start = input.substr(0, 64);
  expect(nlohmann::json::parse(io::json_string(start)).get<std::string>() == io::valid_utf8(start),
         "any bytes stay text in JSON");

  check_palette(input, std::nullopt);
  // The formats whose names change how a file is read.
  for (const auto named :
       {io::PaletteFormat::hex, io::PaletteFormat::paint_net, io::PaletteFormat::act})
    check_palette(input, named);
  return 0;
}

}  // namespace llec::fuzz
