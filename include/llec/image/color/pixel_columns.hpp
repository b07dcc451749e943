#pragma once

#include <cmath>

#include <llec/core/types.hpp>
#include <llec/image/color/pixels.hpp>

// Colours as users give and get them: columns of RGB or RGBA on 0..255.
namespace llec::detail {

/// Rounded. Bad values are reported as those of `Options::initial_centers`.
inline Buffer<Pixel> pixels_of_columns(const Matrix<double>& colors) {
  require(colors.rows() == 3 || colors.rows() == 4, "initial_centers.rows()", colors.rows(),
          "be 3 or 4 for an image");
  Buffer<Pixel> pixels(colors.cols());
  for (Index i = 0; i < colors.cols(); ++i) {
    const auto level = [&](Index channel) {
      const double value = channel < colors.rows() ? colors(channel, i) : 255;
      require(value > -0.5 && value < 255.5, "a value of initial_centers", value,
              "be from 0 to 255 for an image");
      return static_cast<Pixel>(std::lround(value));
    };
    pixels[i] = pack_pixel(level(0), level(1), level(2), level(3));
  }
  return pixels;
}

/// The first `channels` of each pixel.
inline Matrix<float> columns_of_pixels(const Buffer<Pixel>& pixels, Index channels = 4) {
  Matrix<float> colors(channels, pixels.size());
  for (Index i = 0; i < pixels.size(); ++i) {
    for (Index c = 0; c < channels; ++c)
      colors(c, i) = static_cast<float>(pixels[i] >> (8 * c) & 255U);
  }
  return colors;
}

}  // namespace llec::detail
