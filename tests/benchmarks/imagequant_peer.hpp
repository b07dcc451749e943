#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <llec/image/image_view.hpp>

namespace llec::benchmarks {

struct ImagequantRun {
  double seconds = 0;  ///< Palette and remapping, but not the conversion to RGBA that it needs.
  Palette palette;
  std::vector<std::uint8_t> indices;
};

/// libimagequant with its defaults: 256 colours at speed 4. Nothing if it is not installed.
std::optional<ImagequantRun> run_imagequant(const ImageView& image, bool dithered);

}  // namespace llec::benchmarks
