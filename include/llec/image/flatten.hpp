#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <llec/core/compile_cost.hpp>
#include <llec/image/image_options.hpp>
#include <llec/image/image_view.hpp>

namespace llec {
namespace detail {

inline bool flattens(const ImageOptions& options) {
  return options.background || options.alpha_threshold != 0;
}

}  // namespace detail

/// An image after `ImageOptions::background` and `alpha_threshold`. Quantizing, counting and
/// remapping do this themselves. If no pixel changes, it only refers to the image.
class FlatImage {
 public:
  LLEC_DETAIL_COLD FlatImage(const ImageView& image, const ImageOptions& options) : image_(image) {
    options.validate();
    detail::check_image(image);
    if (image.channels % 2 == 1 || !detail::flattens(options)) return;
    const auto changes = [&](std::ptrdiff_t y) {
      for (std::ptrdiff_t x = 0; x < image.width; ++x) {
        if (flattened(image.pixel(x, y), options).a != image.pixel(x, y).a) return true;
      }
      return false;
    };
    std::ptrdiff_t kept_rows = 0;
    while (kept_rows < image.height && !changes(kept_rows)) ++kept_rows;
    if (kept_rows == image.height) return;

    bytes_.resize(static_cast<std::size_t>(4 * image.width * image.height));
    std::uint8_t* out = bytes_.data();
    for (std::ptrdiff_t y = 0; y < image.height; ++y) {
      for (std::ptrdiff_t x = 0; x < image.width; ++x) {
        const Rgba c = flattened(image.pixel(x, y), options);
        for (const std::uint8_t level : {c.r, c.g, c.b, c.a}) *out++ = level;
      }
    }
  }

  [[nodiscard]] bool has_changed() const { return !bytes_.empty(); }

  /// Valid while this and the image live. RGBA, if it has changed.
  [[nodiscard]] ImageView view() const& {
    return has_changed() ? ImageView{bytes_.data(), image_.width, image_.height, 4} : image_;
  }
  [[nodiscard]] ImageView view() const&& = delete;

 private:
  /// Blends the stored values, as browsers do.
  static Rgba flattened(Rgba color, const ImageOptions& options) {
    if (color.a < options.alpha_threshold) return {0, 0, 0, 0};
    const Rgba ground = options.background.value_or(color);
    const auto over = [&](int own, int behind) {
      return static_cast<std::uint8_t>((own * color.a + behind * (255 - color.a) + 127) / 255);
    };
    return {over(color.r, ground.r), over(color.g, ground.g), over(color.b, ground.b), 255};
  }

  ImageView image_;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace llec
