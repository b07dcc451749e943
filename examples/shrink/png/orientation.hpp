#pragma once

#include <shrink/png/image.hpp>

namespace llec::io::detail {

/// The Orientation tag, 1 to 8, of EXIF data that starts at its TIFF header or at "Exif\0\0".
/// 1 (upright) where it is missing or unreadable, which is what viewers assume.
int exif_orientation(ByteView exif);

/// EXIF data that holds this tag and no other.
std::string exif_of_orientation(int orientation);

/// That of the eXIf chunk, if there is one.
int orientation_of(const Metadata& metadata);

/// Orientations 5 to 8 exchange width and height.
inline bool is_transposed(int orientation) {
  return orientation >= 5;
}

/// Turns and mirrors the pixels so that they display upright without the tag.
void make_upright(Image& image, int orientation);

}  // namespace llec::io::detail
