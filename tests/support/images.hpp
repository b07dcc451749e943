#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <vector>

#include <llec/core/random.hpp>
#include <llec/image/color/pixels.hpp>

/// Generated images for the library's tests.
namespace images {

using llec::Rgba;
using Size = std::ptrdiff_t;

inline Rgba color(Size r, Size g, Size b, Size a = 255) {
  return {static_cast<std::uint8_t>(r), static_cast<std::uint8_t>(g), static_cast<std::uint8_t>(b),
          static_cast<std::uint8_t>(a)};
}

struct Image {
  Size width = 0;
  Size height = 0;
  std::vector<Rgba> pixels;

  Rgba& at(Size x, Size y) { return pixels[static_cast<std::size_t>(y * width + x)]; }

  [[nodiscard]] Rgba at(Size x, Size y) const {
    return pixels[static_cast<std::size_t>(y * width + x)];
  }

  [[nodiscard]] llec::ImageView view() const {
    return {reinterpret_cast<const std::uint8_t*>(pixels.data()), width, height, 4};
  }

  void fill(Size left, Size top, Size side, Rgba with) {
    for (Size i = 0; i < side * side; ++i) at(left + i % side, top + i / side) = with;
  }
};

template <class Paint>
Image paint(Size width, Size height, Paint color_at) {
  Image image{width, height, {}};
  for (Size i = 0; i < width * height; ++i) image.pixels.push_back(color_at(i % width, i / width));
  return image;
}

/// Greens and blues, with no red.
inline Image gradient(Size side) {
  return paint(side, side, [side](Size x, Size y) {
    return color(x * 85 / side, y * 256 / side, 255 - x * 256 / side);
  });
}

inline Rgba random_color(llec::detail::Random& random, bool with_alpha) {
  const Size kind = with_alpha ? random.below(4) : 3;
  const Size alpha = kind == 0 ? 0 : (kind == 1 ? random.below(256) : 255);
  const std::uint64_t bits = random.next();
  Rgba drawn = llec::detail::unpack_pixel(static_cast<std::uint32_t>(bits));
  drawn.a = static_cast<std::uint8_t>(alpha);
  return drawn;
}

inline Image noise(Size width, Size height, bool with_alpha, std::uint64_t seed) {
  llec::detail::Random random(seed);
  return paint(width, height, [&](Size, Size) { return random_color(random, with_alpha); });
}

/// All clear colours count as one.
inline std::size_t count_colors(const std::vector<Rgba>& pixels) {
  std::set<std::uint32_t> seen;
  for (const Rgba pixel : pixels) seen.insert(llec::detail::pack_pixel(pixel));
  return seen.size();
}

template <class Indexed>
Image shown(const Indexed& indexed) {
  Image image{indexed.width, indexed.height, {}};
  for (const std::uint8_t index : indexed.indices)
    image.pixels.push_back(indexed.palette.at(index));
  return image;
}

/// Over premultiplied channels.
inline double squared_error(Rgba x, Rgba y) {
  const auto term = [&](int p, int q) {
    const double step = (p * x.a - q * y.a) / 255.0;
    return step * step;
  };
  return term(x.r, y.r) + term(x.g, y.g) + term(x.b, y.b) + term(255, 255);
}

inline double mean_squared_error(const Image& a, const Image& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.pixels.size(); ++i) sum += squared_error(a.pixels[i], b.pixels[i]);
  return sum / static_cast<double>(a.pixels.size());
}

}  // namespace images
