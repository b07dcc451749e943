#pragma once

#include <optional>

#include <llec/core/errors.hpp>
#include <llec/image/image_view.hpp>

namespace llec {

enum class ColorSpace {
  oklab,  ///< Errors count as they are seen: perceptually, and for more in smooth areas.
  rgb,    ///< Errors count as plain distances between the stored values.
};

enum class DitherPattern {
  diffusion,  ///< Floyd-Steinberg: the finest grain, but it changes with every pixel above it.
  bayer,      ///< Ordered, in a regular cross-hatch. A pixel depends on its colour and place alone.
  blue_noise,  ///< Ordered likewise, in an even grain without structure.
  /// Diffusion that passes on three quarters of each error: more contrast and cleaner highlights
  /// and shadows, as e-paper likes, but tones that are not exact.
  atkinson,
};

/// Which images keep all their colours at any `quality`, if they fit the palette.
enum class Spared {
  /// Those whose colours stand apart, as in pixel art and in an image that was quantized before;
  /// not a grey photograph or a scan, where most colours have a neighbour within two levels.
  distinct_colors,
  all,
  none,
};

struct ImageOptions {
  ColorSpace space = ColorSpace::oklab;
  /// The strength of dithering, from 0 (none) to 1.
  double dither = 0;
  /// How readily a small patch far from every entry gets its own, from 0 (never) to 4.
  double rare_colors = 1;
  /// Colours that every palette holds exactly. They count towards its size.
  Palette pinned;

  DitherPattern pattern = DitherPattern::diffusion;
  /// Dithered mixtures average to the right amount of light, not to the right stored value. That is
  /// right for a coarse palette whose pixels are shown one to one, and never scaled.
  bool linear_light = false;

  /// How much error is accepted for a smaller PNG or GIF, from 0 (none) to 100.
  double lossy = 0;
  /// Even with `lossy`, an image whose every pixel equals an entry comes back unchanged.
  bool keep_exact = false;
  /// With `lossy`, entries that nobody would miss are left out, such as most of an edge's shades.
  bool drop_entries = false;

  /// Below 100, the palette has only as many entries as it needs for this `palette_quality`: up to
  /// `Options::clusters`, or up to 256 if that is 0. See also `spared`.
  double quality = 100;
  /// The low bits of each channel that entries do without, from 0 to 4: 4 leaves multiples of 17.
  int posterize = 0;

  Spared spared = Spared::distinct_colors;
  /// With `lossy`, the result also holds its `faithful` counterpart.
  bool keep_faithful = false;

  /// An opaque colour that the image is put on first. It then has no translucent pixels, nor any
  /// clear ones but those that `alpha_threshold` makes.
  std::optional<Rgba> background = std::nullopt;
  /// From 1 to 255: pixels with less alpha become clear, and all others opaque, as a GIF needs
  /// them. 0 turns it off.
  int alpha_threshold = 0;

  void validate() const {
    detail::require(space == ColorSpace::oklab || space == ColorSpace::rgb, "image.space",
                    static_cast<int>(space), "be a ColorSpace");
    detail::require(dither >= 0 && dither <= 1, "image.dither", dither, "be from 0 to 1");
    detail::require(rare_colors >= 0 && rare_colors <= 4, "image.rare_colors", rare_colors,
                    "be from 0 to 4");
    detail::require(pinned.size() <= max_palette_size, "image.pinned.size()", pinned.size(),
                    "be at most ", max_palette_size);
    detail::require(pattern >= DitherPattern::diffusion && pattern <= DitherPattern::atkinson,
                    "image.pattern", static_cast<int>(pattern), "be a DitherPattern");
    detail::require(lossy >= 0 && lossy <= 100, "image.lossy", lossy, "be from 0 to 100");
    detail::require(quality >= 0 && quality <= 100, "image.quality", quality, "be from 0 to 100");
    detail::require(posterize >= 0 && posterize <= 4, "image.posterize", posterize,
                    "be from 0 to 4");
    detail::require(spared >= Spared::distinct_colors && spared <= Spared::none, "image.spared",
                    static_cast<int>(spared), "be a Spared");
    const int alpha = background.value_or(Rgba{}).a;
    detail::require(alpha == 255, "the alpha of image.background", alpha, "be 255");
    detail::require(alpha_threshold >= 0 && alpha_threshold <= 255, "image.alpha_threshold",
                    alpha_threshold, "be from 0 to 255");
  }
};

}  // namespace llec
