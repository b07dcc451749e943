#include <io/palette_file.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <numeric>
#include <utility>

#include <io/file.hpp>
#include <io/png.hpp>
#include <io/text.hpp>

namespace llec::io {
namespace {

/// Removes the text up to the first of `separators`, and that separator, and returns the text.
std::string_view take_until(std::string_view& rest, std::string_view separators) {
  const std::string_view taken = rest.substr(0, rest.find_first_of(separators));
  rest.remove_prefix(std::min(taken.size() + 1, rest.size()));
  return taken;
}

/// The numbers at the start of a line. What follows them is the colour's name.
std::optional<Rgba> parse_gpl_color(std::string_view line, std::size_t channels) {
  std::array<std::uint8_t, 4> values{0, 0, 0, 255};
  for (std::size_t channel = 0; channel < channels; ++channel) {
    line = trimmed(line);
    const std::string_view word = take_until(line, " \t#");
    const char* const end = word.data() + word.size();
    const std::from_chars_result parsed = std::from_chars(word.data(), end, values[channel]);
    if (parsed.ec != std::errc{} || parsed.ptr != end) return std::nullopt;
  }
  return Rgba{values[0], values[1], values[2], values[3]};
}

Palette parse_gpl(std::string_view rest) {
  Palette palette;
  std::size_t channels = 3;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const std::string_view line = trimmed(take_until(rest, "\n"));
    const std::string lower = lower_case(line);
    std::string_view value = lower;
    const std::string_view key = trimmed(take_until(value, ":"));
    if (line.empty() || line[0] == '#' || key == "gimp palette" || key == "name" ||
        key == "columns") {
      continue;
    }
    if (key == "channels" && (trimmed(value) == "rgba" || trimmed(value) == "rgb")) {
      channels = trimmed(value).size();  // Aseprite's extension.
    } else if (const std::optional<Rgba> color = parse_gpl_color(line, channels)) {
      palette.push_back(*color);
    } else {
      throw DecodeError("line " + std::to_string(number) + " is " + excerpt(line) +
                        ", but must start with " + std::to_string(channels) +
                        " whole numbers from 0 to 255, separated by spaces");
    }
  }
  return palette;
}

/// In the order of the image's own palette if it has one, else as they first appear.
Palette colors_of(const Image& image) {
  const ImageView view = image.view();
  Palette colors;
  const auto has = [&colors](Rgba c) {
    return std::find(colors.begin(), colors.end(), c) != colors.end();
  };
  for (std::ptrdiff_t y = 0; y < view.height; ++y) {
    for (std::ptrdiff_t x = 0; x < view.width; ++x) {
      const Rgba color = view.pixel(x, y);
      if ((x > 0 && color == view.pixel(x - 1, y)) || has(color)) continue;
      if (colors.size() == max_palette_size) {
        throw DecodeError("the image has more than 256 colours, so it is not a palette");
      }
      colors.push_back(color);
    }
  }
  if (image.palette.empty()) return colors;
  Palette used;
  std::copy_if(image.palette.begin(), image.palette.end(), std::back_inserter(used), has);
  return used;
}

Palette parse_text_palette(const std::string& text) {
  const std::string_view content = trimmed(text);
  if (content.empty()) throw DecodeError("the file is empty");
  if (starts_with(lower_case(content), "gimp palette")) return parse_gpl(text);
  if (content[0] == '{' || content[0] == '[' || content[0] == '/') {
    return detail::parse_json_palette(text);
  }
  throw DecodeError(
      "not a palette: expected \"GIMP Palette\", JSON or an image, but it starts with " +
      excerpt(content));
}

std::string encode_gpl(const Palette& palette) {
  const bool opaque =
      std::all_of(palette.begin(), palette.end(), [](Rgba c) { return c.a == 255; });
  std::string text = opaque ? "GIMP Palette\nName: llec\n#\n" : "GIMP Palette\nChannels: RGBA\n#\n";
  const auto column = [](std::uint8_t value) {
    const std::string digits = std::to_string(value);
    return std::string(3 - digits.size(), ' ') + digits;
  };
  for (const Rgba color : palette) {
    text += column(color.r) + ' ' + column(color.g) + ' ' + column(color.b);
    if (!opaque) text += ' ' + column(color.a);
    text += '\t' + format_color(color) + '\n';
  }
  return text;
}

std::string encode_json(const Palette& palette, const std::vector<std::uint64_t>& counts) {
  llec::detail::require(counts.size() == palette.size(), "counts.size()", counts.size(),
                        "equal the number of colours, ", palette.size());
  const double total = std::max(
      1.0, std::accumulate(counts.begin(), counts.end(), 0.0, [](double sum, std::uint64_t count) {
        return sum + static_cast<double>(count);
      }));
  std::string text = "{\n  \"colors\": [";
  for (std::size_t i = 0; i < palette.size(); ++i) {
    text += i == 0 ? "\n" : ",\n";
    text += "    {\"color\": " + json_string(format_color(palette[i])) +
            ", \"share\": " + json_number(static_cast<double>(counts[i]) / total) + "}";
  }
  return text + "\n  ]\n}\n";
}

}  // namespace

std::optional<PaletteFormat> palette_format(const std::string& path) {
  const std::string extension = lower_case(path.substr(std::min(path.rfind('.'), path.size())));
  if (extension == ".gpl") return PaletteFormat::gpl;
  if (extension == ".json") return PaletteFormat::json;
  if (extension == ".png") return PaletteFormat::png;
  return std::nullopt;
}

std::string encode_palette(const Palette& palette, const std::vector<std::uint64_t>& counts,
                           PaletteFormat format) {
  if (format == PaletteFormat::gpl) return encode_gpl(palette);
  if (format == PaletteFormat::json) return encode_json(palette, counts);
  std::vector<std::uint8_t> indices(palette.size());
  std::iota(indices.begin(), indices.end(), std::uint8_t{0});
  return encode_png(ImageView{indices.data(), indices.size(), 1, 1}, palette);
}

Palette decode_palette(Buffer file, const ReadOptions& options) {
  if (is_image(file.view())) return colors_of(decode_image(std::move(file), options));
  Palette palette = parse_text_palette(decode_text(file.view()));
  if (palette.empty() || palette.size() > max_palette_size) {
    throw DecodeError("the palette has " + std::to_string(palette.size()) +
                      " colours, but must have from 1 to 256");
  }
  return palette;
}

Palette read_palette(const std::string& path, const ReadOptions& options) {
  return naming_errors(path, [&] { return decode_palette(read_file(path), options); });
}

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

std::string format_color(Rgba color) {
  std::array<char, 10> text{};
  std::snprintf(text.data(), text.size(), "#%02hhx%02hhx%02hhx%02hhx", color.r, color.g, color.b,
                color.a);
  return {text.data(), color.a == 255 ? 7U : 9U};
}

}  // namespace llec::io
