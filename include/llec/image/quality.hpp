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
  double mean = 0;          ///< Over the content, or over all that is not clear if that is more.
  double hidden_share = 0;  ///< Of that error: the part that lies on edges and in texture.
};

/// The most pixels that one colour counts for. A margin or backdrop has few colours, each far more
/// common than those of the content; the mean of the roots is hardly moved by them.
inline double most_content_pixels(const ColorCounts& colors) {
  double roots = 0;
  for (const ColorCount& color : colors) roots += std::sqrt(static_cast<float>(color.pixels));
  const double usual = roots / static_cast<double>(colors.size());
  return tuned::content_ratio * usual * usual;
}

/// From 1 if the pixels of a colour lie in smooth areas, to 0 if on edges and in texture.
inline double smoothness_of(const ColorCount& color) {
  const double visibility = static_cast<double>(static_cast<std::int64_t>(color.weight())) /
                            (double{full_visibility} * full_importance * color.pixels);
  const double floor = tuned::masking_floor;
  return std::max((visibility - floor) / (1 - floor), 0.0);
}

/// What a translucent colour is judged on: white and black alike, or whichever shows its error
/// more.
enum class Ground { both, worse };

/// The squared distance in the working space is the mean of those on white and on black, where a
/// step of alpha adds to the step of lightness or takes from it. A shadow shows on white alone.
inline double error_on(Ground ground, const float* color, const float* entry) {
  const double cross = double{color[0] - entry[0]} * double{color[3] - entry[3]};
  return column_distance2(color, entry, 4) + (ground == Ground::worse ? 2 * std::abs(cross) : 0);
}

LLEC_DETAIL_LAZY SeenError seen_error(const ColorCounts& colors, const Buffer<Pixel>& palette,
                                      Ground ground, const Execution& execution) {
  struct Sums {
    double error = 0;
    double pixels = 0;
    double content_error = 0;
    double content_pixels = 0;
    double smooth_error = 0;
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
          entry == pixels[i] ? 0 : error_on(ground, &points(0, i), &entries(0, nearest[i]));
      const double count = colors[begin + i].pixels;
      sums = {sums.error + count * error, sums.pixels + count,
              sums.content_error + std::min(count, most) * error,
              sums.content_pixels + std::min(count, most),
              sums.smooth_error + std::min(count, most) * error * smoothness_of(colors[begin + i])};
    }
    parts[begin / part] = sums;
  });
  Sums all;
  for (const Sums& sums : parts) {
    all = {all.error + sums.error, all.pixels + sums.pixels, all.content_error + sums.content_error,
           all.content_pixels + sums.content_pixels, all.smooth_error + sums.smooth_error};
  }
  if (all.pixels == 0) return {};
  return {std::max(all.content_error / all.content_pixels, all.error / all.pixels),
          all.content_error > 0 ? 1 - all.smooth_error / all.content_error : 0};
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
/// A translucent colour is judged on white or on black, whichever shows its error more.
/// Below 25 it falls ever more slowly, and never reaches 0.
LLEC_DETAIL_LAZY double palette_quality(const ColorHistogram& histogram, const Palette& palette,
                                        const Execution& execution = {}) {
  detail::check_histogram(histogram);
  detail::check_palette(palette);
  return detail::quality_of_error(detail::seen_error(detail::HistogramAccess::counts(histogram),
                                                     detail::pack_palette(palette),
                                                     detail::Ground::worse, execution)
                                      .mean);
}

}  // namespace llec
