#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include <llec/core/ranking.hpp>
#include <llec/image/flatten.hpp>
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

/// Up to `options.clusters` colours that describe the pictures together. Unlike a palette for
/// dithering, they lie in the middle of their pixels. Clear pixels are left out. Without an
/// `image.background` or an `image.alpha_threshold`, that threshold is a half.
///
/// \param pictures Is called twice, so that no two pictures need be in memory together.
/// \param options  As for `Pipeline::palette`; dither and loss are ignored.
LLEC_DETAIL_LAZY_REAL MainColors main_colors(const ForEachImage& pictures, Options options) {
  options.image.dither = options.image.lossy = 0;
  if (!detail::flattens(options.image)) options.image.alpha_threshold = half_alpha;
  const Pipeline<Real> pipeline(options);
  ColorHistogram histogram;
  pictures([&](const ImageView& image) { histogram += pipeline.histogram(image); });
  if (histogram.size() == 0) return {};
  const bool has_clear = histogram[0].color.a == 0;
  // The clear pixels take an entry, which is none of the colours that were asked for.
  if (has_clear && options.clusters > 0 && options.clusters < max_palette_size) ++options.clusters;
  const Palette palette = Pipeline<Real>(options).palette(histogram).colors;

  std::vector<std::uint64_t> counts(palette.size());
  pictures([&](const ImageView& image) {
    const IndexedImage mapped = pipeline.remap(image, palette);
    std::transform(counts.begin(), counts.end(), mapped.counts.begin(), counts.begin(),
                   std::plus<>());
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
