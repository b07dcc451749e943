#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <llec/image/image_view.hpp>

namespace llec::tool {

/// Strips of an image's rows, spread evenly from top to bottom and put together.
class Strips {
 public:
  explicit Strips(const ImageView& image);

  [[nodiscard]] ImageView view() const;

 private:
  std::ptrdiff_t width_;
  int channels_;
  std::vector<std::uint8_t> bytes_;
};

/// What the strips of an indexed image deflate to. That tells which of two renderings is smaller
/// only in grain, as of a photograph: graphics and gradients repeat what lies far above a strip.
class SizeSample {
 public:
  explicit SizeSample(const ImageView& strips);

  /// Nothing if the strips have no such grain, or the image is small.
  static std::optional<SizeSample> of_grain(const ImageView& indices);

  // In a strip, the first row of a gradient can look like grain. Either of the next two rules that
  // out; the first answers before the file is encoded, so that the pixels can be freed sooner.

  /// Whether the strips take so many bytes that their first rows cannot be the cause.
  [[nodiscard]] bool is_beyond_doubt() const;

  /// Whether the whole file, once encoded, bears out that it is grain.
  static bool stands_for(const ImageView& indices, std::size_t file_bytes);

  /// Whether another rendering, whose indices have these strips, will make a larger PNG.
  [[nodiscard]] bool surely_beats(const ImageView& rival_strips) const;

 private:
  double bytes_;
  double pixels_;
};

}  // namespace llec::tool
