#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include <llec/image/remap/mixing.hpp>

namespace llec::detail {

/// Smoothness runs from 0 to 1. This is taken off that of a *settled* pixel, which is one that
/// diffusion must leave alone, so that one gather in the kernel gives both facts.
inline constexpr float settled_mark = 2;

/// Row `y` of an image, with the entry of each pixel.
struct MappedRow {
  std::ptrdiff_t y;
  const Pixel* pixels;
  const std::uint8_t* entries;
  // These three come from diffusion alone.
  const Pixel* aims = nullptr;  ///< The pixels, moved into the palette's gamut.
  const Shift* shifts = nullptr;
  const float* smoothness = nullptr;  ///< With the `settled_mark`.
};

using RowSink = std::function<void(const MappedRow& row)>;

}  // namespace llec::detail
