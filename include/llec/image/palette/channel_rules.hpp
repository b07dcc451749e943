#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include <llec/image/palette/color_counts.hpp>

namespace llec::detail {

/// What holds exactly for every visible colour of an image, and so must for its entries: programs
/// that read a mask, a texture of data or premultiplied colours rely on it.
class ChannelRules {
 public:
  LLEC_DETAIL_SHARED explicit ChannelRules(const ColorCounts& counts) {
    const ColorCount* visible = counts.begin() + (counts[0].key == 0 ? 1 : 0);
    if (visible == counts.end()) return;
    first_ = visible->color();
    // Opaque colours never exceed their alpha, and need not be searched for one that does.
    is_premultiplied_ = !all_opaque(visible, counts.end());
    // From the end, as the first colours are all dark, and alike.
    for (const ColorCount* count = counts.end(); count-- != visible && has_any();) {
      const Pixel color = count->color();
      for (unsigned c = 0; c < 3; ++c) {
        is_constant_[c] = is_constant_[c] && level(color, c) == level(first_, c);
        equals_next_[c] = equals_next_[c] && level(color, c) == level(color, (c + 1) % 3);
        is_premultiplied_ = is_premultiplied_ && level(color, c) <= level(color, 3);
      }
    }
  }

  [[nodiscard]] Pixel applied_to(Pixel entry) const {
    std::array<Pixel, 3> levels{};
    for (unsigned c = 0; c < 3; ++c) levels[c] = level(is_constant_[c] ? first_ : entry, c);
    for (unsigned c = 0; c < 3; ++c) {
      if (equals_next_[c]) levels[(c + 1) % 3] = levels[c];
    }
    const Pixel most = is_premultiplied_ ? level(entry, 3) : 255;
    return pack_pixel(std::min(levels[0], most), std::min(levels[1], most),
                      std::min(levels[2], most), level(entry, 3));
  }

 private:
  static Pixel level(Pixel pixel, unsigned channel) { return pixel >> (8 * channel) & 255U; }

  [[nodiscard]] bool has_any() const {
    constexpr std::array<bool, 3> none{};
    return is_premultiplied_ || is_constant_ != none || equals_next_ != none;
  }

  Pixel first_ = 0;
  std::array<bool, 3> is_constant_{true, true, true};
  // Red and green; green and blue; blue and red.
  std::array<bool, 3> equals_next_{true, true, true};
  bool is_premultiplied_ = false;  // No channel exceeds alpha.
};

}  // namespace llec::detail
