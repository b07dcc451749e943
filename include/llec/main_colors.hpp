#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include <llec/core/ranking.hpp>
#include <llec/pipeline.hpp>

namespace llec {

/// The count that llec's programs ask `main_colors` for, unless they are told another.
inline constexpr int usual_main_colors = 8;

/// A picture's main colours, the commonest first.
struct MainColors {
  Palette colors;                     ///< All opaque. Empty if no pixel is visible.
  std::vector<std::uint64_t> counts;  ///< Of the pixels that are nearest to each.
};

/// Calls its argument once with each of some pictures.
using ForEachImage = std::function<void(const std::function<void(const ImageView&)>&)>;

namespace detail {

/// Calls `take` with the image, in which each pixel is made either opaque or clear. Returns whether
/// any is clear.
template <class Take>
bool with_solid_pixels(const ImageView& image, const Take& take) {
  check_image(image);
  if (image.channels % 2 == 1) {
    take(image);
    return false;
  }
  std::vector<std::uint8_t> bytes;
  bool has_clear = false;
  for (Index y = 0; y < image.height; ++y) {
    for (Index x = 0; x < image.width; ++x) {
      const Rgba pixel = image.pixel(x, y);
      const std::uint8_t alpha = is_visible(pixel) ? 255 : 0;
      bytes.insert(bytes.end(), {pixel.r, pixel.g, pixel.b, alpha});
      has_clear = has_clear || alpha == 0;
    }
  }
  take(ImageView{bytes.data(), image.width, image.height, 4});
  return has_clear;
}

}  // namespace detail

/// Up to `options.clusters` colours that describe the pictures together. Unlike a palette for
/// dithering, they lie in the middle of their pixels. A pixel that is more than half transparent is
/// left out, and any other counts as opaque.
///
/// \param pictures Is called twice, so that no two pictures need be in memory together.
/// \param options  As for `Pipeline::palette`; dither and loss are ignored.
LLEC_DETAIL_LAZY_REAL MainColors main_colors(const ForEachImage& pictures, Options options) {
  options.image.dither = options.image.lossy = 0;
  const Pipeline<Real> pipeline(options);
  ColorHistogram histogram;
  bool has_clear = false;
  pictures([&](const ImageView& image) {
    has_clear |= detail::with_solid_pixels(
        image, [&](const ImageView& solid) { histogram += pipeline.histogram(solid); });
  });
  if (histogram.size() == 0) return {};
  // The clear pixels take an entry, which is none of the colours that were asked for.
  if (has_clear && options.clusters > 0 && options.clusters < max_palette_size) ++options.clusters;
  const Palette palette = Pipeline<Real>(options).palette(histogram).colors;

  std::vector<std::uint64_t> counts(palette.size());
  pictures([&](const ImageView& image) {
    detail::with_solid_pixels(image, [&](const ImageView& solid) {
      const IndexedImage mapped = pipeline.remap(solid, palette);
      std::transform(counts.begin(), counts.end(), mapped.counts.begin(), counts.begin(),
                     std::plus<>());
    });
  });
  MainColors found;
  const auto fewer = [&](Index entry) { return -static_cast<double>(counts.data()[entry]); };
  for (const detail::Ranked& rank : detail::ranked_by(static_cast<Index>(counts.size()), fewer)) {
    const auto entry = static_cast<std::size_t>(rank.second);
    const Palette& pinned = options.image.pinned;
    const bool is_pinned = std::find(pinned.begin(), pinned.end(), palette[entry]) != pinned.end();
    if (palette[entry].a != 255 || (counts[entry] == 0 && !is_pinned)) continue;
    found.colors.push_back(palette[entry]);
    found.counts.push_back(counts[entry]);
  }
  return found;
}

/// The same for one picture.
LLEC_DETAIL_LAZY_REAL MainColors main_colors(const ImageView& image, const Options& options) {
  return main_colors<Real>([&image](const auto& take) { take(image); }, options);
}

}  // namespace llec
