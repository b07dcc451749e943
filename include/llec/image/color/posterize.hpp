#pragma once

#include <llec/image/color/pixels.hpp>

namespace llec::detail {

/// The nearest pixel whose channels have only 8 - `dropped_bits` bits. The high bits repeat in the
/// low ones, so that 0 and 255 stay.
inline Pixel posterized(Pixel pixel, int dropped_bits) {
  const auto dropped = static_cast<unsigned>(dropped_bits);
  const auto level = [&](unsigned shift) {
    const Pixel step = ((pixel >> shift & 255U) * (255U >> dropped) + 127) / 255;
    return step << dropped | step >> (8 - 2 * dropped);
  };
  return pack_pixel(level(0), level(8), level(16), level(24));
}

}  // namespace llec::detail
