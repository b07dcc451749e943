#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include <llec/image/color/pixels.hpp>

namespace llec {

/// An image as indices into a palette.
struct MappedImage {
  std::ptrdiff_t width = 0;
  std::ptrdiff_t height = 0;
  Palette palette;
  std::vector<std::uint8_t> indices;  ///< Row by row, without padding.
  std::vector<std::uint64_t> counts;  ///< The pixels of each entry.
  /// The mean squared error on 0..255, summed over premultiplied red, green, blue and alpha.
  double distortion = 0;
  /// With `ImageOptions::keep_faithful`, what no loss would have given; null if the lossy pass did
  /// not run. That pass models deflate only in part, so where bytes matter, compress both.
  std::shared_ptr<MappedImage> faithful = nullptr;
};

namespace detail {

/// The squared error between premultiplied colours, times 255^2 so that it is an integer.
inline std::uint64_t scaled_squared_error(Pixel a, Pixel b) {
  const Rgba x = unpack_pixel(a);
  const Rgba y = unpack_pixel(b);
  const auto square = [](std::int64_t v) { return static_cast<std::uint64_t>(v * v); };
  return square(x.r * x.a - y.r * y.a) + square(x.g * x.a - y.g * y.a) +
         square(x.b * x.a - y.b * y.a) + square(std::int64_t{255} * (x.a - y.a));
}

inline constexpr double squared_error_scale = 255.0 * 255.0;

inline void check_palette(const Palette& palette) {
  require(!palette.empty() && palette.size() <= max_palette_size, "palette.size()", palette.size(),
          "be from 1 to ", max_palette_size);
}

inline Buffer<Pixel> pack_palette(const Palette& palette) {
  Buffer<Pixel> pixels(static_cast<std::ptrdiff_t>(palette.size()));
  std::transform(palette.begin(), palette.end(), pixels.begin(),
                 [](Rgba color) { return pack_pixel(color); });
  return pixels;
}

}  // namespace detail
}  // namespace llec
