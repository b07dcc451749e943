#pragma once

#include <llec/core/errors.hpp>
#include <llec/image/image_view.hpp>

namespace llec {

enum class ColorSpace {
  oklab,  ///< Errors count as they are seen: perceptually, and for more in smooth areas.
  rgb,    ///< Errors count as plain distances between the stored values.
};

struct ImageOptions {
  ColorSpace space = ColorSpace::oklab;
  /// The strength of error diffusion, from 0 (none) to 1.
  double dither = 0;
  /// How readily a small patch far from every entry gets its own, from 0 (never) to 4.
  double rare_colors = 1;
  /// Colours that every palette holds exactly. They count towards its size.
  Palette pinned;

  void validate() const {
    detail::require(space == ColorSpace::oklab || space == ColorSpace::rgb, "image.space",
                    static_cast<int>(space), "be a ColorSpace");
    detail::require(dither >= 0 && dither <= 1, "image.dither", dither, "be from 0 to 1");
    detail::require(rare_colors >= 0 && rare_colors <= 4, "image.rare_colors", rare_colors,
                    "be from 0 to 4");
    detail::require(pinned.size() <= max_palette_size, "image.pinned.size()", pinned.size(),
                    "be at most ", max_palette_size);
  }
};

}  // namespace llec
