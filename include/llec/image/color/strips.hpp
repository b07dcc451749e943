#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <llec/core/parallel.hpp>
#include <llec/image/image_view.hpp>
#include <llec/image/tuning.hpp>

// The image stages work row by row, with some memory for each pixel of a row and some time for each
// row. So a very wide image is cut into strips of columns, and a very narrow one is laid on its
// side.
namespace llec::detail {

inline std::ptrdiff_t strip_count(const ImageView& image) {
  return ceil_div(image.width, tuned::strip_width);
}

inline ImageView strip_of(const ImageView& image, std::ptrdiff_t strip) {
  const std::ptrdiff_t left = strip * tuned::strip_width;
  return {image.data + left * image.channels, std::min(tuned::strip_width, image.width - left),
          image.height, image.channels,
          image.stride != 0 ? image.stride : image.width * image.channels};
}

inline bool is_narrow(const ImageView& image) {
  return image.width <= tuned::narrow_width && image.height > tuned::narrow_height;
}

/// Writes the pixels column by column.
LLEC_DETAIL_SHARED inline void transpose(const ImageView& image, std::uint8_t* out) {
  for (std::ptrdiff_t y = 0; y < image.height; ++y) {
    const std::uint8_t* in = image.row(y);
    for (std::ptrdiff_t x = 0; x < image.width; ++x) {
      for (int c = 0; c < image.channels; ++c)
        out[(x * image.height + y) * image.channels + c] = *in++;
    }
  }
}

}  // namespace llec::detail
