// Adobe's colour table: 256 RGB triples, then perhaps the number in use and the clear one's index.

#include <algorithm>
#include <stdexcept>

#include <common/palettes/formats.hpp>

namespace llec::io::detail {
namespace {

constexpr std::size_t act_table_size = 3 * 256;
constexpr std::size_t act_trailer_size = 4;
constexpr std::size_t no_clear_entry = 0xFFFF;

/// A raw VGA palette has the same size, with channels from 0 to 63.
bool could_be_vga(ByteView file) {
  const std::uint8_t* bytes = unsigned_data(file);
  return file.size() == act_table_size && *std::max_element(bytes, bytes + file.size()) < 64;
}

}  // namespace

bool has_act_size(ByteView file) {
  return file.size() == act_table_size || file.size() == act_table_size + act_trailer_size;
}

Palette parse_act(ByteView file, std::optional<PaletteFormat> named) {
  if (!has_act_size(file)) {
    throw DecodeError("an Adobe colour table has 768 or 772 bytes, but this has " +
                      std::to_string(file.size()));
  }
  if (named != PaletteFormat::act && could_be_vga(file)) {
    throw DecodeError(
        "no value is above 63, as in a VGA palette, which is not supported; if it is an Adobe "
        "colour table, end its name in .act");
  }
  const ByteView trailer = file.substr(act_table_size);
  const std::size_t count = trailer.empty() ? 256 : load_integer(trailer.substr(0, 2), Endian::big);
  const std::size_t clear =
      trailer.empty() ? no_clear_entry : load_integer(trailer.substr(2), Endian::big);
  if (count > 256) {
    throw DecodeError("the Adobe colour table claims " + std::to_string(count) +
                      " colours, but has room for 256");
  }
  Palette palette;
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint8_t* entry = unsigned_data(file) + 3 * i;
    palette.push_back({entry[0], entry[1], entry[2]});
  }
  if (clear < count) palette[clear].a = 0;
  return palette;
}

std::string encode_act(const Palette& palette) {
  std::string file;
  std::size_t clear = no_clear_entry;
  for (std::size_t i = 0; i < palette.size(); ++i) {
    const Rgba color = palette[i];
    if (color.a == 0 && clear == no_clear_entry) {
      clear = i;
    } else if (color.a != 255) {
      throw std::invalid_argument("an .act file holds one clear colour and no other alpha, so " +
                                  format_color(color) +
                                  " would be lost; use another format, or an alpha threshold");
    }
    file += {static_cast<char>(color.r), static_cast<char>(color.g), static_cast<char>(color.b)};
  }
  file.resize(act_table_size);
  for (const std::size_t field : {palette.size(), clear}) {
    file += {static_cast<char>(field >> 8U), static_cast<char>(field)};
  }
  return file;
}

}  // namespace llec::io::detail
