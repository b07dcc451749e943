#include <common/palettes/palette_file.hpp>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include <common/files/file.hpp>
#include <common/files/text.hpp>
#include <common/palettes/formats.hpp>
#include <shrink/png/foreign_formats.hpp>
#include <shrink/png/png_write.hpp>

namespace llec::io {
namespace {

constexpr std::array<std::pair<std::string_view, PaletteFormat>, 7> formats_by_extension{
    {{".gpl", PaletteFormat::gpl},
     {".json", PaletteFormat::json},
     {".hex", PaletteFormat::hex},
     {".pal", PaletteFormat::jasc},
     {".txt", PaletteFormat::paint_net},
     {".act", PaletteFormat::act},
     {".png", PaletteFormat::png}}};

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

Palette parse_text_palette(const std::string& text, std::optional<PaletteFormat> named) {
  const std::string_view content = trimmed(text);
  if (content.empty()) throw DecodeError("the file is empty");
  const std::string start = lower_case(content.substr(0, 12));
  if (start == "gimp palette") return detail::parse_gpl(text);
  if (starts_with(start, "jasc-pal")) return detail::parse_jasc(text);
  if (start[0] == '{' || start[0] == '[' || start[0] == '/')
    return detail::parse_json_palette(text);
  if (start[0] == ';' || named == PaletteFormat::hex || detail::is_hex_list(text)) {
    return detail::parse_hex_list(text, named);
  }
  throw DecodeError(R"(not a palette: expected "GIMP Palette", "JASC-PAL", hexadecimal colours, )"
                    "JSON, an Adobe colour table or an image, but it starts with " +
                    excerpt(content));
}

/// A colour table may start with any bytes, even another format's signature.
bool is_color_table(ByteView file, std::optional<PaletteFormat> named) {
  if (named == PaletteFormat::act && detail::has_act_size(file)) return true;
  return (named == PaletteFormat::act || detail::has_act_size(file)) && !is_image(file) &&
         !detail::foreign_format(file) && !is_text(file);
}

Palette parse_palette(Buffer file, const ReadOptions& options, std::optional<PaletteFormat> named) {
  if (is_color_table(file.view(), named)) return detail::parse_act(file.view(), named);
  if (is_image(file.view())) return colors_of(decode_image(std::move(file), options));
  if (const auto format = detail::foreign_format(file.view())) {
    throw DecodeError(std::string(*format) + " files are not supported; save the palette as " +
                      palette_extensions());
  }
  return parse_text_palette(decode_text(file.view()), named);
}

std::string encode_swatches(const Palette& palette) {
  std::vector<std::uint8_t> indices(palette.size());
  std::iota(indices.begin(), indices.end(), std::uint8_t{0});
  return encode_png(ImageView{indices.data(), indices.size(), 1, 1}, palette);
}

}  // namespace

bool detail::is_opaque(const Palette& palette) {
  return std::all_of(palette.begin(), palette.end(), [](Rgba c) { return c.a == 255; });
}

std::optional<PaletteFormat> palette_format(const std::string& path) {
  const std::string ending = lower_case(path.substr(std::min(path.rfind('.'), path.size())));
  for (const auto& [extension, format] : formats_by_extension) {
    if (extension == ending) return format;
  }
  return std::nullopt;
}

std::string palette_extensions() {
  std::string list;
  for (const auto& entry : formats_by_extension) {
    if (!list.empty()) list += &entry == &formats_by_extension.back() ? " or " : ", ";
    list += entry.first;
  }
  return list;
}

std::string encode_palette(const Palette& palette, const std::vector<std::uint64_t>& counts,
                           PaletteFormat format) {
  switch (format) {
    case PaletteFormat::gpl:
      return detail::encode_gpl(palette);
    case PaletteFormat::json:
      return detail::encode_json_palette(palette, counts);
    case PaletteFormat::hex:
      return detail::encode_hex_list(palette);
    case PaletteFormat::jasc:
      return detail::encode_jasc(palette);
    case PaletteFormat::paint_net:
      return detail::encode_paint_net(palette);
    case PaletteFormat::act:
      return detail::encode_act(palette);
    case PaletteFormat::png:
      break;
  }
  return encode_swatches(palette);
}

Palette decode_palette(Buffer file, const ReadOptions& options,
                       std::optional<PaletteFormat> named) {
  Palette palette = parse_palette(std::move(file), options, named);
  if (palette.empty() || palette.size() > max_palette_size) {
    throw DecodeError("the palette has " + std::to_string(palette.size()) +
                      " colours, but must have from 1 to 256");
  }
  return palette;
}

Palette read_palette(const std::string& path, const ReadOptions& options) {
  const auto decode = [&](Buffer file) {
    return decode_palette(std::move(file), options, palette_format(path));
  };
  // Only an image or a text can be long. Anything else fails on its start as it would whole.
  const StartCheck check = [&](ByteView start) {
    if (start.size() == checked_size && !is_image(start) && !is_text(start)) decode(Buffer(start));
  };
  return naming_errors(path, [&] { return decode(read_file(path, check)); });
}

}  // namespace llec::io
