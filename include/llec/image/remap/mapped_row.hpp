#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include <llec/image/remap/mixing.hpp>

namespace llec::detail {

/// Row `y` of an image, with the entry of each pixel.
struct MappedRow {
  std::ptrdiff_t y;
  const Pixel* pixels;
  const std::uint8_t* entries;
  // These two come from diffusion alone.
  const Shift* shifts = nullptr;
  const float* smoothness = nullptr;  ///< As `ExactEntries::settle` leaves it.
};

using RowSink = std::function<void(const MappedRow& row)>;

}  // namespace llec::detail
