#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <shrink/recipe.hpp>
#include <shrink/renderer.hpp>

// The compressor, as every front end calls it.
namespace llec::shrinking {

struct Compressed {
  std::string png;  ///< Empty if the quality is too low.
  ShrinkAction action = ShrinkAction::unchanged;
  /// The palette and how it was found, without the indices; nothing if the file has no new one.
  std::optional<Rendering> rendering;
  std::vector<std::string> warnings;
  double decode_seconds = 0;
  double encode_seconds = 0;
  std::string obstacle = {};  ///< Why the file could not be quantized, if it could not.
};

/// As reports spell it.
const char* name_of(ShrinkAction action);

enum class Limit { max_bytes, least_quality };

struct Miss {
  Limit limit;
  std::string reason;
};

/// The limit of `recipe` that `result` does not keep, if any.
std::optional<Miss> missed_limit(const Compressed& result, const Recipe& recipe);

using Decoder = io::Image (*)(io::Buffer, const io::ReadOptions&);

/// A recipe that optimizes takes a PNG alone; for another, `decode` reads the file. `palette` is
/// for a recipe whose palette is not its own. Throws io::DecodeError.
Compressed compress_file(io::Buffer file, Decoder decode, const Recipe& recipe,
                         const std::optional<FittedPalette>& palette = std::nullopt);

Compressed compress_pixels(const ImageView& pixels, const Recipe& recipe);

}  // namespace llec::shrinking
