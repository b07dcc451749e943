// GIMP and JASC palettes: a header, then a row of decimal numbers for each colour.

#include <algorithm>
#include <array>
#include <charconv>

#include <common/files/text.hpp>
#include <common/palettes/formats.hpp>

namespace llec::io::detail {
namespace {

template <class Number>
bool parse_whole(std::string_view word, Number& value) {
  const char* const end = word.data() + word.size();
  const std::from_chars_result parsed = std::from_chars(word.data(), end, value);
  return parsed.ec == std::errc{} && parsed.ptr == end;
}

/// Takes `channels` numbers from the start of `rest`.
std::optional<Rgba> take_color(std::string_view& rest, std::size_t channels) {
  std::array<std::uint8_t, 4> values{0, 0, 0, 255};
  for (std::size_t channel = 0; channel < channels; ++channel) {
    rest = trimmed(rest);
    if (!parse_whole(take_until(rest, " \t#"), values[channel])) return std::nullopt;
  }
  return Rgba{values[0], values[1], values[2], values[3]};
}

/// Aseprite adds alpha as a fourth number.
Rgba parse_jasc_color(const Line& line) {
  for (const std::size_t channels : {3U, 4U}) {
    std::string_view rest = line.text;
    const std::optional<Rgba> color = take_color(rest, channels);
    if (color && rest.empty()) return *color;
  }
  line.reject("be 3 or 4 whole numbers from 0 to 255, separated by spaces");
}

std::string row_of(Rgba color, bool with_alpha, std::size_t column_width) {
  const auto column = [column_width](std::uint8_t value) {
    const std::string digits = std::to_string(value);
    return std::string(column_width - std::min(column_width, digits.size()), ' ') + digits;
  };
  const std::string row = column(color.r) + ' ' + column(color.g) + ' ' + column(color.b);
  return with_alpha ? row + ' ' + column(color.a) : row;
}

}  // namespace

Palette parse_gpl(std::string_view text) {
  Palette palette;
  std::size_t channels = 3;
  for (const Line& line : filled_lines(text)) {
    const std::string lower = lower_case(line.text);
    std::string_view value = lower;
    const std::string_view key = trimmed(take_until(value, ":"));
    if (line.text[0] == '#' || key == "gimp palette" || key == "name" || key == "columns") continue;
    std::string_view numbers_and_name = line.text;
    if (key == "channels" && (trimmed(value) == "rgba" || trimmed(value) == "rgb")) {
      channels = trimmed(value).size();  // Aseprite's extension.
    } else if (const std::optional<Rgba> color = take_color(numbers_and_name, channels)) {
      palette.push_back(*color);
    } else {
      line.reject("start with " + std::to_string(channels) +
                  " whole numbers from 0 to 255, separated by spaces");
    }
  }
  return palette;
}

std::string encode_gpl(const Palette& palette) {
  const bool opaque = is_opaque(palette);
  std::string text = opaque ? "GIMP Palette\nName: llec\n#\n" : "GIMP Palette\nChannels: RGBA\n#\n";
  for (const Rgba color : palette) {
    text += row_of(color, !opaque, 3) + '\t' + format_color(color) + '\n';
  }
  return text;
}

Palette parse_jasc(std::string_view text) {
  const std::vector<Line> lines = filled_lines(text);
  constexpr std::size_t header_lines = 3;
  if (lines.size() < header_lines) throw DecodeError("the JASC palette ends inside its header");
  std::size_t version = 0;
  std::size_t count = 0;
  if (!parse_whole(lines[1].text, version) || version != 100)
    lines[1].reject("be the version, 0100");
  if (!parse_whole(lines[2].text, count)) lines[2].reject("be the number of colours");
  Palette palette;
  for (std::size_t i = header_lines; i < lines.size(); ++i) {
    palette.push_back(parse_jasc_color(lines[i]));
  }
  if (palette.size() != count) {
    lines[2].reject("be the number of colours that follow, " + std::to_string(palette.size()));
  }
  return palette;
}

std::string encode_jasc(const Palette& palette) {
  const bool opaque = is_opaque(palette);
  std::string text = "JASC-PAL\r\n0100\r\n" + std::to_string(palette.size()) + "\r\n";
  for (const Rgba color : palette) text += row_of(color, !opaque, 1) + "\r\n";
  return text;
}

}  // namespace llec::io::detail
