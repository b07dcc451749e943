#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <llec/core/random.hpp>
#include <support/graphics.hpp>

/// Generated pictures that change slowly, where every band, ring and blob shows.
namespace smooth_pictures {

using images::Image;
using images::Size;
using llec::Rgba;

enum class Kind { ramp, mesh, wheel, vignette, glow, panel, banner };

inline constexpr Size width = 240;
inline constexpr Size height = 160;

/// The colours and the direction come from `seed`.
inline Image draw(Kind kind, std::uint64_t seed, Size scale = 1) {
  using graphics::blend;
  using graphics::shaded_hue;
  llec::Random random(seed);
  const double turn = random.uniform();
  const double tilt = random.uniform();
  const auto hue = [&](double offset, double shade = 1) {
    return shaded_hue(turn + offset, shade, 255);
  };
  return images::paint(scale * width, scale * height, [&](Size column, Size row) -> Rgba {
    const double x = static_cast<double>(column) / static_cast<double>(scale * width);
    const double y = static_cast<double>(row) / static_cast<double>(scale * height);
    const double slope = tilt * x + (1 - tilt) * y;
    const double radius = std::hypot(1.5 * (x - 0.5), y - 0.5);
    const double bars = std::abs(y - 0.4) < 0.1 ? 3 * std::sin(70 * x + 9 * y) - 1 : 0;
    switch (kind) {
      case Kind::ramp:
        return slope < 0.5 ? blend(hue(0), hue(0.3, 0.6), 2 * slope)
                           : blend(hue(0.3, 0.6), hue(0.6), 2 * slope - 1);
      case Kind::mesh:
        return blend(blend(hue(0), hue(0.25), x), blend(hue(0.5), hue(0.75), x), y);
      case Kind::wheel:
        return blend({255, 255, 255}, hue(1 + std::atan2(y - 0.5, x - 0.5) / 6.2832), 2 * radius);
      case Kind::vignette:
        return blend(blend(hue(0, 0.45), hue(0.1, 0.08), radius), {90, 90, 0}, 0.08 * x);
      case Kind::glow: {
        Rgba color = blend(hue(0), hue(0.2), 2 * radius + 0.2 * x);
        color.a = static_cast<std::uint8_t>(255 * std::pow(std::max(1 - 2 * radius, 0.0), 2));
        return color;
      }
      case Kind::panel:  // Dark and translucent, above tiles that need most of the palette.
        if (y > 0.75) return hue(0.618 * std::floor(16 * x), y > 0.87 ? 0.6 : 1);
        return blend(graphics::rounded(0, 0, 0, 224 + 18 * x), {255, 255, 255}, bars);
      default:
        return blend(blend(hue(0), hue(0.2, 0.7), slope), {255, 255, 255}, bars);
    }
  });
}

}  // namespace smooth_pictures
