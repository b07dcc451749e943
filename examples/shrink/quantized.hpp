#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include <shrink/recipe.hpp>
#include <shrink/renderer.hpp>

// The candidates that change pixels.
namespace llec::shrinking {

/// What stays the same in all attempts on one image.
struct Source {
  Renderer renderer;
  const io::Metadata& metadata;
  const Recipe& recipe;
  std::optional<FittedPalette> palette;  ///< One that is given, or shared.
  double encode_seconds = 0;             ///< Summed over the attempts.
};

struct QuantizedFile {
  Rendering rendering;  ///< Its indices may be gone.
  std::string png;      ///< Empty if it would be too large, or its quality too low.
};

/// The PNG that `options` give, or that of a plainer rendering if that is smaller: a quality and a
/// loss are there to save bytes, and on a smooth picture can cost them.
QuantizedFile smallest_quantized(Source& source, Options options, std::size_t most_bytes);

}  // namespace llec::shrinking
