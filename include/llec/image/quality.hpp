#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include <llec/core/column_math.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/image/color/palette_index.hpp>
#include <llec/image/histogram.hpp>
#include <llec/image/mapped_image.hpp>

namespace llec {
namespace detail {

/// The squared distance in Oklab from colours to their nearest entries.
struct SeenError {
  double mean = 0;            ///< Over the content, or over all that is not clear if that is more.
  double content_pixels = 0;  ///< What the content counts for.
};

/// The most pixels that one colour counts for. A margin or backdrop has few colours, each far more
/// common than those of the content; the mean of the roots is hardly moved by them.
inline double most_content_pixels(const ColorCounts& colors) {
  double roots = 0;
  for (const ColorCount& color : colors) roots += std::sqrt(static_cast<float>(color.pixels));
  const double usual = roots / static_cast<double>(colors.size());
  return tuned::content_ratio * usual * usual;
}

LLEC_DETAIL_LAZY SeenError seen_error(const ColorCounts& colors, const Buffer<Pixel>& palette,
                                      const Execution& execution) {
  struct Sums {
    double error = 0;
    double pixels = 0;
    double content_error = 0;
    double content_pixels = 0;
  };
  const WorkingSpace space(ColorSpace::oklab, max_palette_size);
  const PaletteIndex index = index_palette(palette, space, colors.size(), execution);
  const Matrix<float> entries = space.coordinates(palette, 4);
  const double most = most_content_pixels(colors);
  constexpr Index part = 8192;
  Buffer<Sums> parts(ceil_div(colors.size(), part));
  parallel_ranges(colors.size(), part, execution, [&](Index begin, Index end, int /*worker*/) {
    const Buffer<Pixel> pixels = pixels_of(&colors[begin], end - begin);
    const Matrix<float> points = space.coordinates(pixels, 4);
    Buffer<std::uint8_t> nearest(pixels.size());
    nearest_entries(index, pixels.data(), pixels.size(), nearest.data());
    Sums sums;
    for (Index i = 0; i < pixels.size(); ++i) {
      const Pixel entry = palette[nearest[i]];
      if (pixels[i] == 0 && entry == 0) continue;
      const double error =
          entry == pixels[i] ? 0 : column_distance2(&points(0, i), &entries(0, nearest[i]), 4);
      const double count = colors[begin + i].pixels;
      sums = {sums.error + count * error, sums.pixels + count,
              sums.content_error + std::min(count, most) * error,
              sums.content_pixels + std::min(count, most)};
    }
    parts[begin / part] = sums;
  });
  Sums all;
  for (const Sums& sums : parts) {
    all = {all.error + sums.error, all.pixels + sums.pixels, all.content_error + sums.content_error,
           all.content_pixels + sums.content_pixels};
  }
  if (all.pixels == 0) return {};
  return {std::max(all.content_error / all.content_pixels, all.error / all.pixels),
          all.content_pixels};
}

/// The scale is a line down to `tuned::quality_knee`, and from there a hyperbola of the same slope,
/// so that every palette has a place on it.
inline double quality_of_points(double points_lost) {
  const double knee = tuned::quality_knee;
  const double on_line = 100 - points_lost;
  return on_line >= knee ? on_line : knee * knee / (2 * knee - on_line);
}

inline double quality_of_error(double error) {
  return quality_of_points(error / tuned::error_per_quality_point);
}

inline double error_of_quality(double quality) {
  const double knee = tuned::quality_knee;
  const double on_line =
      quality >= knee ? quality : 2 * knee - knee * knee / std::max(quality, 1e-6);
  return (100 - on_line) * tuned::error_per_quality_point;
}

}  // namespace detail

/// How well `palette` serves the colours of `histogram` without dithering, from 0 to 100.
///
/// It is 100 less a multiple of the mean squared error in Oklab. The mean is over the content: no
/// colour counts for many times the usual number of pixels, so a margin cannot dilute it. On
/// photographs it is close to 100 - `FittedPalette::distortion` / 2. Only an exact palette has 100.
/// Below 25 it falls ever more slowly, and never reaches 0.
LLEC_DETAIL_LAZY double palette_quality(const ColorHistogram& histogram, const Palette& palette,
                                        const Execution& execution = {}) {
  detail::check_histogram(histogram);
  detail::check_palette(palette);
  return detail::quality_of_error(detail::seen_error(detail::HistogramAccess::counts(histogram),
                                                     detail::pack_palette(palette), execution)
                                      .mean);
}

}  // namespace llec
