#pragma once

#include <optional>

#include <llec/pipeline.hpp>

namespace llec::tool {

/// An image in few colours.
struct Reduced {
  IndexedImage image;
  int quality = 0;            ///< Of its palette, rounded down; 0 unless it was measured.
  Palette full_palette = {};  ///< See `FittedPalette::full_colors`.
};

enum class Quality { unmeasured, measured };

/// With `palette` if one is given, and otherwise with one of its own.
Reduced reduce_colors(const ImageView& image, const Options& options,
                      const std::optional<FittedPalette>& palette, Quality quality);

/// Appends a clear entry if some pixel is nearer to clear than to every entry's alpha. Throws
/// std::invalid_argument if the palette is full.
void add_clear_entry_if_needed(const ImageView& image, Palette& palette);

}  // namespace llec::tool
