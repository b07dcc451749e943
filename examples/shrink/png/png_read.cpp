#include <algorithm>
#include <utility>

#include <shrink/png/color_profile.hpp>
#include <shrink/png/foreign_formats.hpp>
#include <shrink/png/orientation.hpp>
#include <shrink/png/png_read.hpp>

namespace llec::io::detail {
namespace {

/// An index past the palette stands for opaque black, as the third edition of PNG prescribes.
Image expand_palette(Image indexed, const Palette& palette) {
  const bool opaque =
      std::all_of(palette.begin(), palette.end(), [](Rgba c) { return c.a == 255; });
  Image image(indexed.width, indexed.height, opaque ? 3 : 4);
  constexpr Rgba black{0, 0, 0, 255};
  Palette table = palette;
  table.resize(max_palette_size, black);
  std::uint8_t highest = 0;
  for (std::size_t y = 0; y < image.height; ++y) {
    const std::uint8_t* indices = indexed.row(y);
    std::uint8_t* to = image.row(y);
    for (std::size_t x = 0; x < indexed.width; ++x) {
      highest = std::max(highest, indices[x]);
      const Rgba color = table[indices[x]];
      *to++ = color.r;
      *to++ = color.g;
      *to++ = color.b;
      if (!opaque) *to++ = color.a;
    }
  }
  image.palette = palette;
  image.warnings = std::move(indexed.warnings);
  if (highest >= palette.size()) {
    image.warnings.push_back("a pixel has index " + std::to_string(highest) + " in a palette of " +
                             std::to_string(palette.size()) + "; such pixels are black");
    if (std::find(palette.begin(), palette.end(), black) == palette.end()) {
      image.palette.push_back(black);
    }
  }
  return image;
}

}  // namespace

void check_is_png(ByteView file) {
  if (is_png(file)) return;
  if (file.empty()) llec::detail::reject("the PNG is empty");
  const auto format = is_jpeg(file) ? "JPEG" : foreign_format(file);
  llec::detail::reject("the bytes are not a PNG", format ? " but " : "", format.value_or(""),
                       format ? "; decode them and pass the pixels" : "");
}

Image decode_png(Buffer file, const ReadOptions& options) {
  PngLayout png = parse_png(file.view(), options);
  Image image =
      is_common_png(png) ? decode_common_png(file, png, options.execution) : decode_any_png(png);
  file = Buffer();
  if (!png.palette.empty()) image = expand_palette(std::move(image), png.palette);
  image.warnings.insert(image.warnings.end(), png.warnings.begin(), png.warnings.end());
  if (options.strip) make_upright(image, orientation_of(png.metadata));
  image.metadata = std::move(png.metadata);
  if (!png.foreign_profile.empty()) do_without_profile(png.foreign_profile, options, image);
  strip_metadata(options, image);
  return image;
}

}  // namespace llec::io::detail
