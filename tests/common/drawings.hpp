#pragma once

// Pictures to quantize, and measures of the results.

#include <cmath>
#include <set>
#include <tuple>

#include <support/catch.hpp>

#include "pictures.hpp"

namespace llec::test {

/// Smooth waves under a little grain, as in a photograph.
inline Picture waves(bool grey) {
  detail::Random random(3);
  return paint(160, 120, [&](int x, int y) {
    const int level =
        static_cast<int>(120 + 90 * std::sin(x / 19.0) * std::cos(y / 13.0) + 9 * random.uniform());
    return grey ? rgba(level, level, level) : rgba(level, level / 2 + y, 255 - x);
  });
}

/// Any channel may have any value, under clear pixels too. No palette serves it.
inline Picture noise(int side) {
  const std::string samples =
      random_bytes(static_cast<std::size_t>(side) * static_cast<std::size_t>(4 * side), 7);
  Picture picture = picture_of({io::unsigned_data(samples), side, side, 4});
  for (Rgba& pixel : picture.pixels) pixel.a = pixel.a < 40 ? 0 : pixel.a;
  return picture;
}

/// Its rows' differences are constant, so it takes fewer bytes as it is than in a palette.
inline Picture computed_gradient() {
  return paint(128, 128, [](int x, int y) { return rgba(2 * x, 2 * y, 255 - 2 * x); });
}

inline Picture gradient(int side = 48) {
  return paint(side, side, [side](int x, int y) {
    return rgba(x * 85 / side, y * 255 / side, 255 - x * 255 / side);
  });
}

inline std::size_t color_count(const Picture& picture) {
  std::set<std::tuple<int, int, int, int>> colors;
  for (const Rgba c : picture.pixels) colors.emplace(c.r, c.g, c.b, c.a);
  return colors.size();
}

/// Between premultiplied colours, summed over the channels and averaged over the pixels.
inline double squared_error(const Picture& a, const Picture& b) {
  REQUIRE(std::pair(a.width, a.height) == std::pair(b.width, b.height));
  double sum = 0;
  for (std::size_t i = 0; i < a.pixels.size(); ++i) {
    const Rgba p = a.pixels[i];
    const Rgba q = b.pixels[i];
    for (const int scaled :
         {p.r * p.a - q.r * q.a, p.g * p.a - q.g * q.a, p.b * p.a - q.b * q.a, 255 * (p.a - q.a)}) {
      sum += std::pow(scaled / 255.0, 2);
    }
  }
  return sum / static_cast<double>(a.pixels.size());
}

}  // namespace llec::test
