#include <tools/segment/keys.hpp>

#include <algorithm>
#include <cstdint>
#include <utility>

namespace llec::segment {
namespace {

int distance2(Rgba a, Rgba b) {
  return (a.r - b.r) * (a.r - b.r) + (a.g - b.g) * (a.g - b.g) + (a.b - b.b) * (a.b - b.b);
}

/// How badly `key` stands for `own`. It may be lighter, darker or more vivid, but not of another
/// hue.
int unlikeness(Rgba key, Rgba own) {
  if (key == own) return 0;
  const int lightness = (key.r + key.g + key.b - own.r - own.g - own.b) / 6;
  const int red = key.r - key.g - 2 * (own.r - own.g);
  const int blue = key.b - key.g - 2 * (own.b - own.g);
  return lightness * lightness + red * red + blue * blue - red * blue;
}

/// `own`, or one of an even grid of colours. Distance from the keys counts first, up to a limit.
Rgba next_key(Rgba own, const Palette& keys) {
  constexpr int far_enough2 = 80 * 80;
  const auto merit = [&](Rgba color) {
    int gap2 = far_enough2;
    for (const Rgba key : keys) gap2 = std::min(gap2, distance2(color, key));
    return std::pair(gap2, -unlikeness(color, own));
  };
  const auto level = [](int step) { return static_cast<std::uint8_t>(step % 6 * 51); };
  Rgba best = own;
  for (int i = 0; i < 6 * 6 * 6; ++i) {
    const Rgba color{level(i / 36), level(i / 6), level(i)};
    if (merit(color) > merit(best)) best = color;
  }
  return best;
}

}  // namespace

Palette keys_of(const SceneModel& model) {
  if (!model.paints.empty()) return model.paints;
  Palette keys;
  for (const Rgba color : model.colors) keys.push_back(next_key(color, keys));
  return keys;
}

}  // namespace llec::segment
