#include <common/plots/picture.hpp>

#include <algorithm>
#include <array>

#include <shrink/png/png_write.hpp>

namespace llec::plot {
namespace {

std::ptrdiff_t reduced(std::ptrdiff_t length, const ImageView& image, std::ptrdiff_t side) {
  const std::ptrdiff_t longest = std::max({image.width, image.height, side});
  return std::max<std::ptrdiff_t>((length * side + longest / 2) / longest, 1);
}

/// Colours count by their alpha, so that hidden ones leave no trace.
Rgba mean_color(const ImageView& image, std::ptrdiff_t left, std::ptrdiff_t right,
                std::ptrdiff_t top, std::ptrdiff_t bottom) {
  std::array<std::int64_t, 4> sums{};
  for (std::ptrdiff_t y = top; y < bottom; ++y) {
    for (std::ptrdiff_t x = left; x < right; ++x) {
      const Rgba c = image.pixel(x, y);
      sums = {sums[0] + c.r * c.a, sums[1] + c.g * c.a, sums[2] + c.b * c.a, sums[3] + c.a};
    }
  }
  const auto ratio = [](std::int64_t sum, std::int64_t weight) {
    return static_cast<std::uint8_t>(weight == 0 ? 0 : (sum + weight / 2) / weight);
  };
  return {ratio(sums[0], sums[3]), ratio(sums[1], sums[3]), ratio(sums[2], sums[3]),
          ratio(sums[3], (right - left) * (bottom - top))};
}

}  // namespace

Grid::Grid(const ImageView& image, std::ptrdiff_t side)
    : width(reduced(image.width, image, side)), height(reduced(image.height, image, side)) {
  for (std::ptrdiff_t y = 0; y < height; ++y) {
    const std::ptrdiff_t row = (2 * y + 1) * image.height / (2 * height);
    for (std::ptrdiff_t x = 0; x < width; ++x) {
      const std::ptrdiff_t column = (2 * x + 1) * image.width / (2 * width);
      sources.push_back(static_cast<std::size_t>(row * image.width + column));
    }
  }
}

Picture sampled(const ImageView& image, std::ptrdiff_t side) {
  const Grid grid(image, side);
  Picture picture{grid.width, grid.height, {}};
  for (const std::size_t source : grid.sources) {
    const auto place = static_cast<std::ptrdiff_t>(source);
    picture.pixels.push_back(image.pixel(place % image.width, place / image.width));
  }
  return picture;
}

Picture shrunk(const ImageView& image, std::ptrdiff_t side) {
  const std::ptrdiff_t width = reduced(image.width, image, side);
  const std::ptrdiff_t height = reduced(image.height, image, side);
  Picture picture{width, height, {}};
  for (std::ptrdiff_t y = 0; y < height; ++y) {
    for (std::ptrdiff_t x = 0; x < width; ++x) {
      picture.pixels.push_back(mean_color(image, x * image.width / width,
                                          (x + 1) * image.width / width, y * image.height / height,
                                          (y + 1) * image.height / height));
    }
  }
  return picture;
}

std::string data_url(const Picture& picture) {
  Palette palette;
  std::vector<std::uint8_t> indices;
  for (const Rgba color : picture.pixels) {
    const auto entry = std::find(palette.begin(), palette.end(), color);
    if (entry - palette.begin() == max_palette_size) {
      return png_data_url(io::encode_png(picture.view()));
    }
    indices.push_back(static_cast<std::uint8_t>(entry - palette.begin()));
    if (entry == palette.end()) palette.push_back(color);
  }
  return png_data_url(io::encode_png({indices.data(), picture.width, picture.height, 1}, palette));
}

Panel picture_panel(const std::string& title, const Picture& picture, double side,
                    Scaling scaling) {
  const double zoom = side / static_cast<double>(std::max(picture.width, picture.height));
  const double height = zoom * static_cast<double>(picture.height);
  return {side, height, title,
          "<image width='" + fixed(side, 0) + "' height='" + fixed(height, 1) +
              (scaling == Scaling::pixelated ? "' style='image-rendering:pixelated" : "") +
              "' href='" + data_url(picture) + "'/>\n"};
}

}  // namespace llec::plot
