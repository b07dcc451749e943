#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <support/images.hpp>

/// Errors in CIELAB, which the library does not use, with both images laid over mid-grey.
namespace seen_error {

using images::Image;
using images::Size;
using Triple = std::array<double, 3>;

inline Triple lab_of(const Triple& srgb) {
  Triple light{};
  for (std::size_t c = 0; c < 3; ++c) {
    const double v = srgb[c] / 255;
    light[c] = v <= 0.04045 ? v / 12.92 : std::pow((v + 0.055) / 1.055, 2.4);
  }
  const auto f = [&](double r, double g, double b) {
    const double t = (r * light[0] + g * light[1] + b * light[2]) / (r + g + b);
    return t > 0.008856 ? std::cbrt(t) : 7.787 * t + 16.0 / 116;
  };
  const double y = f(0.2126, 0.7152, 0.0722);
  return {116 * y - 16, 500 * (f(0.4124, 0.3576, 0.1805) - y),
          200 * (y - f(0.0193, 0.1192, 0.9505))};
}

/// The mean colour of the square with this corner and side.
inline Triple mean_color(const Image& image, Size left, Size top, Size side) {
  Triple sum{};
  for (Size i = 0; i < side * side; ++i) {
    const llec::Rgba pixel =
        image.pixels[static_cast<std::size_t>((top + i / side) * image.width + left + i % side)];
    const std::array<int, 3> levels{pixel.r, pixel.g, pixel.b};
    for (std::size_t c = 0; c < 3; ++c) sum[c] += 128 + (levels[c] - 128) * pixel.a / 255.0;
  }
  for (double& value : sum) value /= static_cast<double>(side * side);
  return sum;
}

/// The root mean square distance between the mean colours of squares of this `side`.
inline double between(const Image& a, const Image& b, Size side) {
  double sum = 0;
  double squares = 0;
  for (Size top = 0; top + side <= a.height; top += side) {
    for (Size left = 0; left + side <= a.width; left += side, ++squares) {
      const Triple x = lab_of(mean_color(a, left, top, side));
      const Triple y = lab_of(mean_color(b, left, top, side));
      for (std::size_t c = 0; c < 3; ++c) sum += (x[c] - y[c]) * (x[c] - y[c]);
    }
  }
  return std::sqrt(sum / squares);
}

}  // namespace seen_error
