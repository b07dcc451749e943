#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/image/color/palette_index.hpp>
#include <llec/image/flatten.hpp>
#include <llec/image/mapped_image.hpp>

namespace llec {
namespace detail {

/// How one rendering of a tile departs from the picture.
struct TileError {
  double squares = 0;
  double peak = 0;
  std::array<double, 4> sum{};

  /// Returns this pixel's squared error.
  double add(const float* shown, const float* wanted) {
    double square = 0;
    for (std::size_t d = 0; d < 4; ++d) {
      const double step = shown[d] - wanted[d];
      sum[d] += step;
      square += step * step;
    }
    squares += square;
    peak = std::max(peak, square);
    return square;
  }

  /// The part of `squares` that does not average out.
  [[nodiscard]] double tint(Index pixels) const {
    return (sum[0] * sum[0] + sum[1] * sum[1] + sum[2] * sum[2] + sum[3] * sum[3]) /
           static_cast<double>(pixels);
  }

  /// Its worst pixel may be worse by the same luck twice. Its mean may be off by what the mean of
  /// so many errors is by chance.
  [[nodiscard]] bool can_replace(const TileError& dither, Index pixels) const {
    const double luck = tuned::background_noise_ratio;
    return squares <= luck * dither.squares && peak <= luck * luck * dither.peak &&
           tint(pixels) <= dither.tint(pixels) + dither.squares / static_cast<double>(pixels);
  }
};

/// Decides, for one row of tiles at a time, where the background shows.
class BackgroundJudge {
 public:
  BackgroundJudge(const Buffer<Pixel>& palette, const ImageOptions& options, Index area)
      : space_(options.space, palette.size(), options.dither),
        index_(index_palette(palette, space_, area)),
        entries_(space_.coordinates(palette, 4)),
        dithered_(options.dither > 0) {}

  /// 1 for each pixel that the background serves. All three arguments have rows of `width`.
  [[nodiscard]] Buffer<std::uint8_t> served(const Buffer<Pixel>& pixels,
                                            const Buffer<Pixel>& behind,
                                            const std::uint8_t* indices, Index width) const {
    const Matrix<float> wanted = space_.coordinates(pixels, 4);
    const Matrix<float> old = space_.coordinates(behind, 4);
    Buffer<std::uint8_t> nearest(pixels.size());
    nearest_entries(index_, pixels.data(), pixels.size(), nearest.data());

    Buffer<std::uint8_t> shows(pixels.size(), 0);
    for (Index left = 0; left < width; left += tuned::background_tile) {
      TileError of_background;
      TileError of_entries;
      TileError of_nearest;
      std::array<Index, tuned::background_tile * tuned::background_tile> inexact{};
      Index* inexact_end = inexact.data();
      Index count = 0;
      for (Index row = 0; row < pixels.size(); row += width) {
        for (Index i = row + left; i < row + std::min(width, left + tuned::background_tile); ++i) {
          if ((pixels[i] & behind[i]) < opaque_bits) continue;
          ++count;
          const double kept = of_background.add(&old(0, i), &wanted(0, i));
          const double drawn = of_entries.add(&entries_(0, indices[i]), &wanted(0, i));
          const double best = of_nearest.add(&entries_(0, nearest[i]), &wanted(0, i));
          // A tie with the nearest entry must not undo the dither's choice of another.
          shows[i] = kept < best || kept == drawn;
          if (drawn > 0) *inexact_end++ = i;
        }
      }
      if (dithered_ && count > 0 && of_background.can_replace(of_entries, count))
        std::for_each(inexact.data(), inexact_end, [&](Index i) { shows[i] = 1; });
    }
    return shows;
  }

 private:
  WorkingSpace space_;
  PaletteIndex index_;
  Matrix<float> entries_;
  bool dithered_;
};

inline Buffer<Pixel> pixels_of_rows(const ImageView& image, Index begin, Index end) {
  Buffer<Pixel> pixels((end - begin) * image.width);
  for (Index y = begin; y < end; ++y)
    read_pixels(image, y, 0, image.width, &pixels[(y - begin) * image.width]);
  return pixels;
}

inline void check_background(const MappedImage& mapped, const ImageView& image,
                             const ImageView& background) {
  check_image(background);
  check_palette(mapped.palette);
  require(background.width == image.width, "background.width", background.width,
          "equal the image's, ", image.width);
  require(background.height == image.height, "background.height", background.height,
          "equal the image's, ", image.height);
  require(mapped.width == image.width, "mapped.width", mapped.width, "equal the image's, ",
          image.width);
  require(static_cast<Index>(mapped.indices.size()) == image.width * image.height,
          "mapped.indices.size()", mapped.indices.size(), "equal the image's number of pixels");
  const int highest = *std::max_element(mapped.indices.begin(), mapped.indices.end());
  require(highest < static_cast<int>(mapped.palette.size()), "the highest of mapped.indices",
          highest, "be below the palette's size, ", mapped.palette.size());
}

}  // namespace detail

/// Makes `mapped` clear wherever `background`, on which it will be drawn, serves the image as well.
/// With the previous frame as the background, this keeps an animation small and still.
///
/// A pixel becomes clear if the background there is its entry's colour, or is nearer than every
/// entry. With `options.dither`, so does a whole tile whose background is about as good a
/// dithering. Only pixels that are opaque in both images change, and none if the palette has no
/// clear entry.
///
/// \param mapped What `remap` made of the `original` with these `options`.
/// \return Its `distortion` counts the background's colour where that shows.
LLEC_DETAIL_LAZY MappedImage reveal_background(MappedImage mapped, const ImageView& original,
                                               const ImageView& background,
                                               const ImageOptions& options = {},
                                               const Execution& execution = {}) {
  using detail::Buffer;
  using detail::Pixel;
  const FlatImage flat(original, options);
  const ImageView image = flat.view();
  detail::check_background(mapped, image, background);
  const Buffer<Pixel> palette = detail::pack_palette(mapped.palette);
  const Index clear = std::find(palette.begin(), palette.end(), 0U) - palette.begin();
  if (clear == palette.size()) return mapped;

  const Index area = image.width * image.height;
  const detail::BackgroundJudge judge(palette, options, area);
  Buffer<std::uint64_t> errors(detail::ceil_div(image.height, detail::tuned::background_tile), 0);
  const auto reveal_rows = [&](Index begin, Index end) {
    const Buffer<Pixel> pixels = detail::pixels_of_rows(image, begin, end);
    const Buffer<Pixel> behind = detail::pixels_of_rows(background, begin, end);
    std::uint8_t* indices = mapped.indices.data() + begin * image.width;
    const Buffer<std::uint8_t> shows = judge.served(pixels, behind, indices, image.width);
    std::uint64_t error = 0;
    for (Index i = 0; i < pixels.size(); ++i) {
      error += detail::scaled_squared_error(pixels[i], shows[i] ? behind[i] : palette[indices[i]]);
      if (shows[i]) indices[i] = static_cast<std::uint8_t>(clear);
    }
    errors[begin / detail::tuned::background_tile] = error;
  };
  detail::parallel_stage(Stage::remap, image.height, detail::tuned::background_tile, execution,
                         reveal_rows);

  mapped.counts.assign(mapped.palette.size(), 0);
  for (const std::uint8_t index : mapped.indices) ++mapped.counts[index];
  mapped.distortion = 0;
  for (const std::uint64_t error : errors) mapped.distortion += static_cast<double>(error);
  mapped.distortion /= detail::squared_error_scale * static_cast<double>(area);
  return mapped;
}

}  // namespace llec
