#pragma once

#include <algorithm>
#include <cstddef>

#include <llec/image/color/pixels.hpp>

// An Android nine-patch has a frame of one pixel, clear or white, with black marks for what
// stretches and red ones for the optical bounds. Android's tools refuse any other colour there.
namespace llec::detail {

/// Calls `visit(x, y)` for the outermost pixels, as long as it returns true. Returns whether it
/// did.
template <class Visit>
bool all_of_frame(const ImageView& image, const Visit& visit) {
  for (std::ptrdiff_t y = 0; y < image.height; ++y) {
    const bool is_edge = y == 0 || y == image.height - 1;
    for (std::ptrdiff_t x = 0; x < image.width; x += is_edge ? 1 : image.width - 1) {
      if (!visit(x, y)) return false;
    }
  }
  return true;
}

/// The colours of the frame, but for the clear one; none unless the image is a nine-patch.
LLEC_DETAIL_SHARED inline Buffer<Pixel> nine_patch_marks(const ImageView& image) {
  constexpr Pixel black = pack_pixel(0, 0, 0, 255);
  constexpr Pixel red = pack_pixel(255, 0, 0, 255);
  constexpr Pixel white = pack_pixel(255, 255, 255, 255);
  const Pixel ground = pack_pixel(image.pixel(0, 0));
  if (image.width < 3 || image.height < 3 || (ground != 0 && ground != white)) return {};
  Buffer<Pixel> marks;
  const bool is_frame = all_of_frame(image, [&](std::ptrdiff_t x, std::ptrdiff_t y) {
    const Pixel pixel = pack_pixel(image.pixel(x, y));
    if (pixel != 0) append_if_new(marks, pixel);
    return pixel == ground || pixel == black || pixel == red;
  });
  const bool is_marked = std::find(marks.begin(), marks.end(), black) != marks.end();
  return is_frame && is_marked ? marks : Buffer<Pixel>();
}

}  // namespace llec::detail
