#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <llec/core/errors.hpp>

namespace llec {

/// An 8-bit sRGB colour with straight (not premultiplied) alpha.
struct Rgba {
  std::uint8_t r = 0;
  std::uint8_t g = 0;
  std::uint8_t b = 0;
  std::uint8_t a = 255;

  friend bool operator==(Rgba x, Rgba y) {
    return x.r == y.r && x.g == y.g && x.b == y.b && x.a == y.a;
  }
  friend bool operator!=(Rgba x, Rgba y) { return !(x == y); }
};

using Palette = std::vector<Rgba>;

/// An index is one byte.
inline constexpr int max_palette_size = 256;

/// The usual `ImageOptions::alpha_threshold`: with less, a pixel is more than half transparent.
inline constexpr int half_alpha = 128;

/// Interleaved 8-bit pixels that the caller owns. Channels: 1 grey, 2 grey and alpha, 3 RGB, 4
/// RGBA.
struct ImageView {
  const std::uint8_t* data = nullptr;
  std::ptrdiff_t width = 0;
  std::ptrdiff_t height = 0;
  int channels = 0;
  std::ptrdiff_t stride = 0;  ///< Bytes from row to row; negative for bottom-up, 0 for packed.

  ImageView() = default;

  /// Takes sizes of any integer type, since every image library has its own.
  template <class Width, class Height, class Channels, class Stride = int>
  ImageView(const std::uint8_t* pixels, Width columns, Height rows, Channels channel_count,
            Stride row_stride = 0)
      : data(pixels),
        width(static_cast<std::ptrdiff_t>(columns)),
        height(static_cast<std::ptrdiff_t>(rows)),
        channels(static_cast<int>(channel_count)),
        stride(static_cast<std::ptrdiff_t>(row_stride)) {}

  [[nodiscard]] const std::uint8_t* row(std::ptrdiff_t y) const {
    return data + y * (stride != 0 ? stride : width * channels);
  }

  [[nodiscard]] Rgba pixel(std::ptrdiff_t x, std::ptrdiff_t y) const {
    const std::uint8_t* at = row(y) + x * channels;
    const std::uint8_t alpha = channels % 2 == 0 ? at[channels - 1] : std::uint8_t{255};
    return channels < 3 ? Rgba{at[0], at[0], at[0], alpha} : Rgba{at[0], at[1], at[2], alpha};
  }
};

namespace detail {

inline void check_image(const ImageView& image) {
  require_at_least("image.width", image.width, 1);
  require_at_least("image.height", image.height, 1);
  require(image.channels >= 1 && image.channels <= 4, "image.channels", image.channels,
          "be 1, 2, 3 or 4");
  require(image.data != nullptr, "image.data", "null", "point to the pixels");
  require(image.width <= PTRDIFF_MAX / 16 / image.height, "image.width", image.width,
          "be small enough to address ", image.height, " rows");
  const std::ptrdiff_t row_bytes = image.width * image.channels;
  require(image.stride == 0 || image.stride >= row_bytes || image.stride <= -row_bytes,
          "image.stride", image.stride, "be 0 or span a row of ", row_bytes, " bytes");
}

}  // namespace detail
}  // namespace llec
