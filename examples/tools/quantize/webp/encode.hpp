#pragma once

#include <string>

#include <shrink/recipe.hpp>

namespace llec::tool {

/// Whether this build has libwebp.
bool has_webp();

/// A PNG's picture as a lossless WebP.
struct Webp {
  std::string bytes;     ///< Empty if the format cannot hold the picture.
  std::string obstacle;  ///< Why it cannot, or why the picture looks different. Otherwise empty.
};

/// The pixels are turned upright, since browsers ignore a WebP's orientation. Of the metadata only
/// the ICC profile is kept. Unless `recipe` is lossless, the colour under a clear pixel may change.
Webp webp_of(io::ByteView png, const shrinking::Recipe& recipe, int speed);

}  // namespace llec::tool
