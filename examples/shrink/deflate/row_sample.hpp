#pragma once

#include <algorithm>
#include <cstddef>
#include <string>

#include <common/files/bytes.hpp>
#include <llec/image/image_view.hpp>

namespace llec::io::detail {

/// Some of an image's rows: two strips, a third and two thirds of the way down; or all of them.
/// Very long rows are cut short.
class RowSample {
 public:
  /// Of about so many `bytes`, or up to half as many again if that is the whole image.
  RowSample(const ImageView& image, std::ptrdiff_t bytes)
      : width_(std::min(image.width, most_columns)), channels_(image.channels) {
    const std::ptrdiff_t row_size = width_ * channels_;
    const std::ptrdiff_t strip = std::max<std::ptrdiff_t>(bytes / 2 / row_size, 4);
    const auto take = [&](std::ptrdiff_t first, std::ptrdiff_t count) {
      for (std::ptrdiff_t y = first; y < first + count; ++y)
        bytes_ += view_of(image.row(y), static_cast<std::size_t>(row_size));
    };
    if (3 * strip >= image.height) {
      take(0, image.height);
    } else {
      for (const int third : {1, 2}) take(image.height * third / 3 - strip / 2, strip);
    }
  }

  [[nodiscard]] ByteView bytes() const { return bytes_; }
  [[nodiscard]] ImageView view() const {
    const std::ptrdiff_t rows = static_cast<std::ptrdiff_t>(bytes_.size()) / (width_ * channels_);
    return {unsigned_data(bytes_), width_, rows, channels_};
  }

 private:
  static constexpr std::ptrdiff_t most_columns = 1 << 16;

  std::ptrdiff_t width_;
  int channels_;
  std::string bytes_;
};

}  // namespace llec::io::detail
