#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <llec/image/image_view.hpp>

namespace imagequant {

/// 1 is allowed, as PNG files with linear values have it.
inline bool is_input_gamma(double gamma) {
  return gamma >= 0 && gamma <= 1;
}

inline double gamma_or_default(double gamma) {
  return gamma == 0 ? 0.45455 : gamma;
}

/// Stores the same light under another gamma.
class GammaChange {
 public:
  GammaChange(double from, double to) {
    for (std::size_t level = 0; level < levels_.size(); ++level) {
      const double stored = std::pow(static_cast<double>(level) / 255, to / from);
      levels_[level] = static_cast<std::uint8_t>(std::lround(255 * stored));
    }
  }

  llec::Rgba operator()(llec::Rgba color) const {
    return {levels_[color.r], levels_[color.g], levels_[color.b], color.a};
  }

 private:
  std::array<std::uint8_t, 256> levels_{};
};

}  // namespace imagequant
