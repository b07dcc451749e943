#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <support/images.hpp>

/// Generated photographs whose materials are known.
namespace scenes {

using images::Image;
using images::Size;
using llec::Rgba;
using Labels = std::vector<std::uint8_t>;

struct Known {
  Image image;
  Labels truth;
};

inline const llec::Palette sand_grass_sky{{190, 150, 100}, {90, 150, 70}, {130, 160, 210}};

/// Patches of sun and shade, from 0.35 to 1.
inline double dappled(Size x, Size y) {
  return 0.675 +
         0.325 * std::sin(static_cast<double>(x) / 9) * std::cos(static_cast<double>(y) / 7);
}

/// Each pixel has its material's colour, times the light, and a little grain.
template <class MaterialAt, class LightAt>
Known lit(Size width, Size height, const llec::Palette& colors, MaterialAt material_at,
          LightAt light_at) {
  llec::Random random(7);
  Known known;
  known.image = images::paint(width, height, [&](Size x, Size y) {
    known.truth.push_back(static_cast<std::uint8_t>(material_at(x, y)));
    const Rgba own = colors.at(known.truth.back());
    const auto channel = [&](int value) {
      return std::clamp<Size>(std::lround(value * light_at(x, y)) + random.below(7) - 3, 0, 255);
    };
    const Size red = channel(own.r);
    const Size green = channel(own.g);
    return images::color(red, green, channel(own.b));
  });
  return known;
}

inline Known stripes() {
  return lit(
      120, 80, sand_grass_sky, [](Size x, Size) { return x / 40; }, dappled);
}

/// Sky over grass and sand, with up to 18 flowers of 21 pixels in the grass. They are material 3.
inline Known meadow(Size flowers, double exposure = 1) {
  llec::Palette colors = sand_grass_sky;
  colors.push_back({250, 210, 25});
  const auto material_at = [flowers](Size x, Size y) {
    const Size dx = x % 24 - 12;
    const Size dy = y % 24 - 12;
    if (y < 48) return 2;
    if (x >= 144) return 0;
    return (y / 24 - 2) * 6 + x / 24 < flowers && dx * dx + dy * dy <= 5 ? 3 : 1;
  };
  return lit(192, 120, colors, material_at,
             [exposure](Size x, Size y) { return exposure * (y < 48 ? 1 : dappled(x, y)); });
}

/// The label that most pixels of a material have.
inline std::uint8_t label_of(int material, const Labels& labels, const Labels& truth) {
  std::vector<int> votes(256);
  for (std::size_t i = 0; i < truth.size(); ++i) votes[labels.at(i)] += truth[i] == material;
  return static_cast<std::uint8_t>(std::max_element(votes.begin(), votes.end()) - votes.begin());
}

/// Of the material that fares worst: the pixels that have both it and its label, over those that
/// have either.
inline double worst_overlap(const Labels& labels, const Labels& truth) {
  double worst = 1;
  for (int material = 0; material <= *std::max_element(truth.begin(), truth.end()); ++material) {
    const std::uint8_t label = label_of(material, labels, truth);
    double both = 0;
    double either = 0;
    for (std::size_t i = 0; i < truth.size(); ++i) {
      both += labels[i] == label && truth[i] == material;
      either += labels[i] == label || truth[i] == material;
    }
    worst = std::min(worst, both / either);
  }
  return worst;
}

}  // namespace scenes
