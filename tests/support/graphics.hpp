#pragma once

#include <algorithm>
#include <cmath>

#include <support/images.hpp>

/// Generated pictures with the traits of icons, screenshots and sprite sheets.
namespace graphics {

using images::Image;
using images::Size;
using llec::Rgba;

inline Rgba rounded(double r, double g, double b, double a = 255) {
  const auto level = [](double value) { return std::lround(std::clamp(value, 0.0, 255.0)); };
  return images::color(level(r), level(g), level(b), level(a));
}

/// `top` covering the share `cover` of `base`.
inline Rgba blend(Rgba base, Rgba top, double cover) {
  cover = std::clamp(cover, 0.0, 1.0);
  const auto mix = [cover](double a, double b) { return a + cover * (b - a); };
  return rounded(mix(base.r, top.r), mix(base.g, top.g), mix(base.b, top.b), mix(base.a, top.a));
}

/// A fully saturated hue, for `turns` around the colour circle, mixed with a fifth of white.
inline Rgba shaded_hue(double turns, double shade, double alpha) {
  const auto channel = [&](double offset) {
    const double away = std::abs(std::fmod(6 * turns + offset, 6) - 3);
    return 255 * shade * (0.2 + 0.8 * std::clamp(away - 1, 0.0, 1.0));
  };
  return rounded(channel(0), channel(4), channel(2), alpha);
}

/// A disc of two gradients with an antialiased emblem, over a soft shadow.
inline Image icon() {
  return images::paint(160, 160, [](Size column, Size row) {
    const auto x = static_cast<double>(column);
    const auto y = static_cast<double>(row);
    const Rgba shadow = rounded(0, 0, 0, 9 * (74 - std::hypot(x - 80, y - 84)));
    const Rgba face = rounded(30 + 0.3 * x, 90 + 0.8 * y, 250 - 0.4 * y);
    const Rgba emblem = rounded(255, 230 - y, 20 + 0.2 * x);
    const Rgba disc = blend(face, emblem, 30 - std::abs(x - 80) - 0.7 * std::abs(y - 78));
    return blend(shadow, disc, 64 - std::hypot(x - 80, y - 78));
  });
}

/// A title bar, flat panels, lines of antialiased strokes and a wallpaper.
inline Image screenshot() {
  return images::paint(240, 160, [](Size column, Size row) {
    const auto x = static_cast<double>(column);
    const auto y = static_cast<double>(row);
    if (column > 170 || row > 130) {
      return rounded(120 + 90 * std::sin(x / 41 + y / 67), 60 + 0.5 * y, 150 - 0.4 * x + 0.3 * y);
    }
    if (row < 16) return rounded(40 + 0.2 * x, 70 + 2 * y, 140 + 2 * y);
    const Rgba paper = column < 50 ? images::color(222, 226, 230) : images::color(250, 250, 250);
    const Rgba ink = row / 12 % 3 == 0 ? images::color(200, 30, 30) : images::color(20, 20, 30);
    return blend(paper, ink,
                 row % 12 < 7 ? 2 * std::sin(1.7 * x + std::sin(0.37 * x * y)) - 0.6 : 0);
  });
}

inline constexpr Size ball_side = 40;

/// 6 x 4 shaded balls of different hues on a clear ground.
inline Image sprites() {
  return images::paint(6 * ball_side, 4 * ball_side, [](Size column, Size row) {
    const double x = static_cast<double>(column % ball_side) / ball_side;
    const double y = static_cast<double>(row % ball_side) / ball_side;
    const Size ball = row / ball_side * 6 + column / ball_side;
    const double shade = std::min(1.1 - 1.1 * std::hypot(x - 0.35, y - 0.35), 1.0);
    const double alpha = 255 * ball_side * (0.44 - std::hypot(x - 0.5, y - 0.5));
    return shaded_hue(static_cast<double>(ball) / 24, shade, alpha);
  });
}

}  // namespace graphics
