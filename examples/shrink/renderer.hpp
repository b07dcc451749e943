#pragma once

#include <optional>
#include <string>

#include <llec/pipeline.hpp>

namespace llec::shrinking {

/// An image in few colours.
struct Rendering {
  IndexedImage image;
  int quality = 0;            ///< Of its palette, rounded down; 0 unless it was measured.
  double lossy = 0;           ///< The loss that its pixels were chosen with.
  Palette full_palette = {};  ///< See `FittedPalette::full_colors`.
};

enum class Quality { unmeasured, measured };

/// A histogram that is freed before the remapping does not add to the peak of memory.
enum class Counts { freed, kept };

/// Renders one image under any options.
class Renderer {
 public:
  /// \param lossy_for_quality See `Recipe`. It takes no entries, so that `full_palette` is the one
  ///                          that no quality would give.
  Renderer(const ImageView& image, Quality quality, Counts counts, double lossy_for_quality)
      : image_(image), quality_(quality), counts_(counts), lossy_for_quality_(lossy_for_quality) {}

  /// With `palette` if one is given, and otherwise with one of its own. An image that is rich in
  /// colours keeps no `faithful` counterpart, which it would seldom need.
  Rendering render(Options options, const std::optional<FittedPalette>& palette);

  [[nodiscard]] const ImageView& image() const { return image_; }

 private:
  ImageView image_;
  Quality quality_;
  Counts counts_;
  double lossy_for_quality_;
  std::optional<ColorHistogram> histogram_;
};

/// Appends a clear entry if some pixel is nearer to clear than to every entry's alpha. Throws
/// std::invalid_argument if the palette is full.
void add_clear_entry_if_needed(const ImageView& image, Palette& palette);

/// Maps `image` to a palette that the user gave, with a clear entry at its end if the image, once
/// flattened, needs one.
IndexedImage remap_to_given(const ImageView& image, Palette palette,
                            const Pipeline<float>& pipeline);

}  // namespace llec::shrinking
