#include <shrink/color_text.hpp>

#include <array>
#include <charconv>
#include <cstdio>

#include <common/files/text.hpp>

namespace llec::io {

std::optional<Rgba> parse_color(std::string_view text) {
  text = trimmed(text);
  const bool marked = starts_with(text, "#");
  if (marked) text.remove_prefix(1);
  // Without the mark, "255" is more likely a slip than #225555.
  const bool brief = marked && (text.size() == 3 || text.size() == 4);
  if (!brief && text.size() != 6 && text.size() != 8) return std::nullopt;
  const std::size_t digits = brief ? 1 : 2;
  std::array<std::uint8_t, 4> values{0, 0, 0, 255};
  for (std::size_t channel = 0; channel * digits < text.size(); ++channel) {
    const char* const first = text.data() + channel * digits;
    std::uint8_t& value = values[channel];
    if (std::from_chars(first, first + digits, value, 16).ptr != first + digits)
      return std::nullopt;
    if (brief) value = static_cast<std::uint8_t>(value * 17);
  }
  return Rgba{values[0], values[1], values[2], values[3]};
}

std::optional<Rgba> parse_background(std::string_view text) {
  const std::string name = lower_case(text);
  const std::optional<Rgba> color =
      parse_color(name == "white" ? "#fff" : (name == "black" ? "#000" : text));
  return color && color->a == 255 ? color : std::nullopt;
}

std::string format_color(Rgba color) {
  std::array<char, 10> text{};
  std::snprintf(text.data(), text.size(), "#%02hhx%02hhx%02hhx%02hhx", color.r, color.g, color.b,
                color.a);
  return {text.data(), color.a == 255 ? 7U : 9U};
}

}  // namespace llec::io
