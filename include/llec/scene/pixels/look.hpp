#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <llec/image/image_view.hpp>
#include <llec/scene/tuning.hpp>

// What a pixel looks like: its colour, and how rough the picture is around it.
namespace llec::detail {

/// Red, green and blue, from 0 to 255.
using Channels = std::array<double, 3>;

inline double log_of(double channel) {
  return std::log(channel + tuned::dark_offset);
}

/// A colour by the logarithms of its channels. Shading changes the lightness and hardly the hue.
struct LogColor {
  double lightness = 0;
  double red_green = 0;
  double yellow_blue = 0;

  static LogColor of_logs(double r, double g, double b) {
    return {(r + g + b) / 3, (r - g) / std::sqrt(2.0), (r + g - 2 * b) / std::sqrt(6.0)};
  }
  static LogColor of(const Channels& color) {
    return of_logs(log_of(color[0]), log_of(color[1]), log_of(color[2]));
  }

  [[nodiscard]] Channels channels() const {
    const double red = red_green / std::sqrt(2.0);
    const double yellow = yellow_blue / std::sqrt(6.0);
    const auto channel = [&](double offset) {
      return std::clamp(std::exp(lightness + offset) - tuned::dark_offset, 0.0, 255.0);
    };
    return {channel(yellow + red), channel(yellow - red), channel(-2 * yellow)};
  }
};

/// The coordinates in which looks are compared.
using Features = std::array<float, 4>;

inline Features features_of(const LogColor& color, double roughness) {
  return {static_cast<float>(tuned::lightness_weight * color.lightness),
          static_cast<float>(color.red_green), static_cast<float>(color.yellow_blue),
          static_cast<float>(tuned::roughness_weight * roughness)};
}

/// A pixel that is more than half transparent has no class.
inline bool is_visible(Rgba pixel) {
  return pixel.a >= half_alpha;
}

/// Roughness, red, green and blue, rounded to 4, 6, 6 and 6 bits in even steps of their logarithms.
using Look = std::uint32_t;
inline constexpr Look look_count = 1U << 22U;
inline constexpr Look clear_look = look_count;
inline constexpr Look color_mask = (1U << 18U) - 1;

inline constexpr double channel_levels = 63;
inline constexpr double roughness_levels = 15;
/// Roughness is the mean logarithm of the steps between neighbours, over `least_step`.
inline constexpr double roughness_per_level = 0.3;

inline double log_per_level() {
  return (log_of(255) - log_of(0)) / channel_levels;
}

inline LogColor color_of(Look look) {
  const auto channel = [look](unsigned shift) {
    return log_of(0) + log_per_level() * (look >> shift & 63U);
  };
  return LogColor::of_logs(channel(12), channel(6), channel(0));
}

inline Features features_of(Look look) {
  return features_of(color_of(look), roughness_per_level * (look >> 18U));
}

/// A channel as it would be at the first picture's exposure, where it might have been clipped.
inline double corrected(double channel, double exposure) {
  return std::min(channel / exposure, 255.0);
}

/// Packs the colours of a picture with a given exposure.
class LookPacker {
 public:
  explicit LookPacker(double exposure) {
    for (std::size_t value = 0; value < levels_.size(); ++value) {
      const double above_black =
          log_of(corrected(static_cast<double>(value), exposure)) - log_of(0);
      levels_[value] = static_cast<Look>(std::lround(above_black / log_per_level()));
    }
  }

  [[nodiscard]] Look pack(Rgba pixel, Look roughness_level) const {
    if (!is_visible(pixel)) return clear_look;
    return roughness_level << 18U | levels_[pixel.r] << 12U | levels_[pixel.g] << 6U |
           levels_[pixel.b];
  }

 private:
  std::array<Look, 256> levels_{};
};

}  // namespace llec::detail
