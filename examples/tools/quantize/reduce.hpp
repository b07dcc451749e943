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

/// A histogram that is freed before the remapping does not add to the peak of memory.
enum class Counts { freed, kept };

/// With `palette` if one is given, and otherwise with one of its own. `histogram` is the image's;
/// it is made if it is needed and empty.
Reduced reduce_colors(const ImageView& image, const Options& options,
                      const std::optional<FittedPalette>& palette, Quality quality,
                      std::optional<ColorHistogram>& histogram, Counts counts);

/// Appends a clear entry if some pixel is nearer to clear than to every entry's alpha. Throws
/// std::invalid_argument if the palette is full.
void add_clear_entry_if_needed(const ImageView& image, Palette& palette);

}  // namespace llec::tool
