#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <common/plots/markup.hpp>
#include <llec/image/image_view.hpp>

namespace llec::plot {

/// RGBA pixels, row by row.
struct Picture {
  std::ptrdiff_t width = 0;
  std::ptrdiff_t height = 0;
  std::vector<Rgba> pixels;

  /// Valid while this picture lives.
  [[nodiscard]] ImageView view() const {
    static_assert(sizeof(Rgba) == 4);
    return {reinterpret_cast<const std::uint8_t*>(pixels.data()), width, height, 4};
  }
};

/// Evenly spaced pixels of an image, at most `side` across and down.
struct Grid {
  Grid(const ImageView& image, std::ptrdiff_t side);

  std::ptrdiff_t width;
  std::ptrdiff_t height;
  std::vector<std::size_t> sources;  ///< Per pixel, its place in the image's reading order.
};

/// The pixels of `Grid(image, side)`: no colour is made up.
Picture sampled(const ImageView& image, std::ptrdiff_t side);

/// At most `side` across and down, each pixel the mean of those that it covers.
Picture shrunk(const ImageView& image, std::ptrdiff_t side);

/// A PNG, indexed if the colours are few.
std::string data_url(const Picture& picture);

enum class Scaling { pixelated, smooth };

/// The picture scaled to `side` across or down.
Panel picture_panel(const std::string& title, const Picture& picture, double side,
                    Scaling scaling = Scaling::pixelated);

}  // namespace llec::plot
