// Lists of hexadecimal colours: .hex files, with alpha last, and Paint.NET's, with alpha first.

#include <array>
#include <cstdio>

#include <common/files/text.hpp>
#include <common/palettes/formats.hpp>

namespace llec::io::detail {
namespace {

constexpr std::string_view between_colors = " \t,";

/// The line up to its comment.
std::string_view colors_in(std::string_view line) {
  if (line == "#" || starts_with(line, "# ")) return {};
  return line.substr(0, line.find(';'));
}

/// The list read both ways. A colour of six digits, or with CSS's #, is the same in each.
struct HexReadings {
  Palette alpha_last;
  Palette alpha_first;
  bool has_semicolon_comment = false;
  bool names_paint_net = false;
};

HexReadings read_both_ways(std::string_view text) {
  HexReadings readings;
  for (const Line& line : filled_lines(text)) {
    if (line.text[0] == ';') {
      readings.has_semicolon_comment = true;
      if (lower_case(line.text).find("paint.net") != std::string::npos) {
        readings.names_paint_net = true;
      }
    }
    for (std::string_view rest = colors_in(line.text); !rest.empty();) {
      const std::string_view word = take_until(rest, between_colors);
      if (word.empty()) continue;
      const std::optional<Rgba> color = parse_color(word);
      if (!color) line.reject("be a colour of 6 or 8 hexadecimal digits, or a comment after ;");
      const bool has_bare_alpha = word[0] != '#' && word.size() == 8;
      readings.alpha_last.push_back(*color);
      readings.alpha_first.push_back(has_bare_alpha ? Rgba{color->g, color->b, color->a, color->r}
                                                    : *color);
    }
  }
  return readings;
}

}  // namespace

bool is_hex_list(std::string_view text) {
  for (const Line& line : filled_lines(text)) {
    std::string_view rest = colors_in(line.text);
    if (!rest.empty()) return parse_color(take_until(rest, between_colors)).has_value();
  }
  return false;
}

Palette parse_hex_list(std::string_view text, std::optional<PaletteFormat> named) {
  const HexReadings readings = read_both_ways(text);
  if (readings.names_paint_net || readings.alpha_first == readings.alpha_last) {
    return readings.alpha_first;
  }
  const bool alpha_last = named == PaletteFormat::hex;
  const bool has_hint =
      alpha_last || named == PaletteFormat::paint_net || readings.has_semicolon_comment;
  const Palette& hinted = alpha_last ? readings.alpha_last : readings.alpha_first;
  const Palette& other = alpha_last ? readings.alpha_first : readings.alpha_last;
  // Most palettes are opaque, so one that is opaque only the other way round belies its name.
  if (has_hint && (is_opaque(hinted) || !is_opaque(other))) return hinted;
  throw DecodeError(
      "colours of 8 digits may have alpha first or last: write #rrggbbaa, or start the file with "
      "the line \"; paint.net\" for aarrggbb");
}

std::string encode_hex_list(const Palette& palette) {
  // The # says that alpha comes last.
  const std::size_t skipped = is_opaque(palette) ? 1 : 0;
  std::string text;
  for (const Rgba color : palette) text += format_color(color).substr(skipped) + '\n';
  return text;
}

std::string encode_paint_net(const Palette& palette) {
  std::string text = "; paint.net Palette File\r\n";
  for (const Rgba color : palette) {
    std::array<char, 11> line{};
    std::snprintf(line.data(), line.size(), "%02hhX%02hhX%02hhX%02hhX\r\n", color.a, color.r,
                  color.g, color.b);
    text += line.data();
  }
  return text;
}

}  // namespace llec::io::detail
