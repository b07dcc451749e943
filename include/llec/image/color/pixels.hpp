#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

#include <llec/core/simd/packs.hpp>
#include <llec/image/image_view.hpp>

namespace llec::detail {

/// Red in the low byte, alpha in the high one. Every fully clear colour is 0.
using Pixel = std::uint32_t;

inline constexpr Pixel opaque_bits = 0xFF000000U;

constexpr Pixel pack_pixel(Pixel r, Pixel g, Pixel b, Pixel a) {
  return a == 0 ? 0 : r | (g << 8U) | (b << 16U) | (a << 24U);
}

constexpr Pixel pack_pixel(Rgba color) {
  return pack_pixel(color.r, color.g, color.b, color.a);
}

constexpr Rgba unpack_pixel(Pixel pixel) {
  return {static_cast<std::uint8_t>(pixel), static_cast<std::uint8_t>(pixel >> 8U),
          static_cast<std::uint8_t>(pixel >> 16U), static_cast<std::uint8_t>(pixel >> 24U)};
}

LLEC_DETAIL_SHARED inline void append_if_new(Buffer<Pixel>& pixels, Pixel pixel) {
  if (std::find(pixels.begin(), pixels.end(), pixel) == pixels.end()) pixels.push_back(pixel);
}

/// One to one, and best in its high bits.
constexpr std::uint32_t hash_pixel(Pixel pixel) {
  return pixel * 0x9E3779B1U;
}

/// Of pixels or other words. A fixed count vectorizes at -O2.
template <std::ptrdiff_t Count, class Word>
bool all_equal(const Word* words) {
  Word differences = 0;
  for (std::ptrdiff_t i = 0; i < Count; ++i) differences |= words[i] ^ words[0];
  return differences == 0;
}

/// Compilers make this one load.
inline Pixel read_word(const std::uint8_t* at) {
  return Pixel{at[0]} | (Pixel{at[1]} << 8U) | (Pixel{at[2]} << 16U) | (Pixel{at[3]} << 24U);
}

inline bool is_little_endian() {
  const Pixel one = 1;
  std::uint8_t first = 0;
  std::memcpy(&first, &one, 1);
  return first == 1;
}

/// Pixels [begin, end) of row `y`.
LLEC_DETAIL_SHARED inline void read_pixels(const ImageView& image, std::ptrdiff_t y,
                                           std::ptrdiff_t begin, std::ptrdiff_t end, Pixel* out) {
  const std::uint8_t* row = image.row(y);
  std::ptrdiff_t x = begin;
  if (image.channels == 3) {
    for (; x + 4 <= end; x += 4) {
      const Pixel a = read_word(row + 3 * x);
      const Pixel b = read_word(row + 3 * x + 3);
      const Pixel c = read_word(row + 3 * x + 6);
      const Pixel d = read_word(row + 3 * x + 8) >> 8U;
      const std::array<Pixel, 4> four{a | opaque_bits, b | opaque_bits, c | opaque_bits,
                                      d | opaque_bits};
      std::copy(four.begin(), four.end(), out + (x - begin));
    }
  } else if (image.channels == 4 && is_little_endian()) {
    for (; x + 8 <= end; x += 8) {
      std::array<Pixel, 8> words{};  // A fixed length vectorizes at -O2.
      std::memcpy(words.data(), row + 4 * x, sizeof words);
      for (Pixel& word : words) word = word >> 24U == 0 ? 0 : word;
      std::copy(words.begin(), words.end(), out + (x - begin));
    }
  }
  for (; x < end; ++x) out[x - begin] = pack_pixel(image.pixel(x, y));
}

/// Room for a piece of a row. A loop over all of it has a fixed length, and vectorizes at -O2.
using PixelRun = std::array<Pixel, 256>;

/// Calls `visit(run, count)` for all pixels in reading order, as long as it returns true. Returns
/// whether it did.
template <class Visit>
bool all_of_runs(const ImageView& image, const Visit& visit) {
  PixelRun run{};
  for (std::ptrdiff_t y = 0; y < image.height; ++y) {
    for (std::ptrdiff_t x = 0; x < image.width; x += std::ptrdiff_t{run.size()}) {
      const std::ptrdiff_t count = std::min<std::ptrdiff_t>(run.size(), image.width - x);
      read_pixels(image, y, x, x + count, run.data());
      if (!visit(run, count)) return false;
    }
  }
  return true;
}

/// A row with the rows above and below it, mirrored at the image's edges so that a pixel there is
/// not its own neighbour. Each may be read from -1 to the end of the last pack plus 1.
class RowWindow {
 public:
  explicit RowWindow(const ImageView& image)
      : image_(image), stride_(pad_to_lanes(image.width) + 2 * max_lanes), rows_(3 * stride_) {}

  void move_to(std::ptrdiff_t y) {
    if (y != y_ + 1) {
      read(y - 1);
      read(y);
    }
    read(y + 1);
    y_ = y;
  }

  [[nodiscard]] std::ptrdiff_t width() const { return image_.width; }
  /// `offset` is -1, 0 or 1.
  [[nodiscard]] const Pixel* row(std::ptrdiff_t offset = 0) const {
    return &rows_[start(y_ + offset)];
  }

 private:
  static std::ptrdiff_t mirror(std::ptrdiff_t i, std::ptrdiff_t size) {
    return std::clamp<std::ptrdiff_t>(i < 0 ? 1 : (i < size ? i : size - 2), 0, size - 1);
  }

  [[nodiscard]] std::ptrdiff_t start(std::ptrdiff_t y) const {
    return (y + 1) % 3 * stride_ + max_lanes;
  }

  LLEC_DETAIL_SHARED void read(std::ptrdiff_t y) {
    Pixel* out = &rows_[start(y)];
    read_pixels(image_, mirror(y, image_.height), 0, width(), out);
    out[-1] = out[mirror(-1, width())];
    out[width()] = out[mirror(width(), width())];
  }

  ImageView image_;
  std::ptrdiff_t stride_;
  Buffer<Pixel> rows_;
  std::ptrdiff_t y_ = -2;
};

}  // namespace llec::detail
