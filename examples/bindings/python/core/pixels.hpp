#pragma once

#include <array>
#include <cstdint>
#include <cstdlib>
#include <utility>
#include <vector>

#include <llec/image/image_view.hpp>

#include "arrays.hpp"

namespace llec::python {

/// Height x width x channels, with any strides.
using Pixels = py::array_t<std::uint8_t, 0>;

/// The library takes any distance between rows, as in a crop, but no gaps within a row.
inline Pixels with_packed_rows(const Pixels& pixels) {
  require_axes("image", pixels, 3);
  const py::ssize_t channels = pixels.shape(2);
  const bool is_packed = (channels == 1 || pixels.strides(2) == 1) &&
                         pixels.strides(1) == channels &&
                         std::abs(pixels.strides(0)) >= pixels.shape(1) * channels;
  return is_packed ? pixels : Pixels(pixels.attr("copy")("C"));
}

inline ImageView view_of(const Pixels& packed) {
  return {packed.data(), packed.shape(1), packed.shape(0), packed.shape(2),
          packed.shape(0) > 1 ? packed.strides(0) : 0};
}

using Rgb = std::array<std::uint8_t, 3>;

/// For `ImageOptions` and `ShrinkOptions`.
template <class Target>
void set_background(Target& options, const Rgb& color) {
  options.background = Rgba{color[0], color[1], color[2]};
}

/// A row of RGBA per colour.
inline Array<std::uint8_t> rows_of(const Palette& palette) {
  std::vector<std::uint8_t> entries;
  for (const Rgba entry : palette)
    entries.insert(entries.end(), {entry.r, entry.g, entry.b, entry.a});
  return to_rows(std::move(entries), 4);
}

}  // namespace llec::python
