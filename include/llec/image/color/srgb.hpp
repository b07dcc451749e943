#pragma once

#include <cmath>

namespace llec::detail {

/// sRGB's curve and its inverse, on 0 to 1.
inline double light_of(double value) {
  return value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4);
}

inline double encoded(double light) {
  return light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
}

}  // namespace llec::detail
