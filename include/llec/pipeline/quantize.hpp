#pragma once

#include <cstdint>
#include <optional>
#include <utility>

#include <llec/image/histogram.hpp>
#include <llec/image/remap.hpp>
#include <llec/pipeline/palette.hpp>

namespace llec::detail {

/// Every pixel in reading order.
inline Buffer<Pixel> all_pixels(const ImageView& image) {
  Buffer<Pixel> pixels(image.width * image.height);
  for (std::ptrdiff_t y = 0; y < image.height; ++y) {
    read_pixels(image, y, 0, image.width, &pixels[y * image.width]);
  }
  return pixels;
}

/// The paper's procedure on the pixels' RGB values: the subspaces' mean colours, with alpha.
LLEC_DETAIL_LAZY LLEC_DETAIL_COLD StartColors peel_pixels(const ImageView& image, const Plan& plan,
                                                          StageClock& clock) {
  const Buffer<Pixel> pixels = all_pixels(image);
  const Matrix<float> rgba = columns_of_pixels(pixels);
  const Vector<float> weights = filled(pixels.size(), 1.0F);
  Trace trace = embed_and_peel<float>(columns_of_pixels(pixels, 3), weights, 0, plan, clock);
  trace.points = converted<double, float>(rgba);
  const Matrix<double> means =
      subspace_means(trace.segmentation, MatrixRef<float>(rgba), VectorRef<float>(weights));
  return {pixels_of_columns(means), std::move(trace)};
}

/// Each pixel takes the mean of its subspace, whether or not that is the nearest.
LLEC_DETAIL_LAZY LLEC_DETAIL_COLD MappedImage paint_subspaces(const ImageView& image,
                                                              const StartColors& peeled) {
  const Buffer<Pixel> pixels = all_pixels(image);
  const auto size = static_cast<std::size_t>(peeled.colors.size());
  MappedImage out{image.width,
                  image.height,
                  Palette(size),
                  std::vector<std::uint8_t>(static_cast<std::size_t>(pixels.size())),
                  std::vector<std::uint64_t>(size),
                  0};
  std::transform(peeled.colors.begin(), peeled.colors.end(), out.palette.begin(), unpack_pixel);
  const int* label = peeled.trace.segmentation.labels.data();
  for (std::uint8_t& index : out.indices) index = static_cast<std::uint8_t>(*label++);
  RemapTally tally;
  tally.add(pixels.data(), out.indices.data(), pixels.size(), peeled.colors);
  std::copy_n(tally.counts.begin(), size, out.counts.begin());
  out.distortion = tally.error / static_cast<double>(pixels.size());
  return out;
}

/// All of `quantize_image` but its times.
LLEC_DETAIL_LAZY IndexedImage reduce_colors(const ImageView& image,
                                            const std::optional<ImageView>& importance,
                                            const Options& options, StageClock& clock) {
  check_image_options(options);
  const Plan in_rgb = resolve(options, {1, 255});
  ColorHistogram histogram = color_histogram(image, importance, options.image, in_rgb.execution);
  const ColorCounts& counts = HistogramAccess::counts(histogram);

  std::optional<StartColors> start;
  if (in_rgb.peels_every_point) {
    check_paper_size(image.width * image.height);
    start = peel_pixels(image, in_rgb, clock);
    // The paper knows no alpha, pinned colours, dither, quality or bytes; with them its means are
    // only the start.
    if (in_rgb.keeps_subspaces && all_opaque(counts.begin(), counts.end()) &&
        options.image.pinned.empty() && options.image.dither == 0 && options.image.posterize == 0 &&
        options.image.lossy == 0 && options.image.quality == 100 &&
        start->colors.size() <= max_palette_size) {
      clock.enter(Stage::remap);
      MappedImage painted = paint_subspaces(image, *start);
      return {std::move(painted), summarize(counts.size(), std::move(start->trace), options)};
    }
  }
  FittedPalette fitted =
      find_palette(histogram, std::move(start), options, in_rgb.execution, clock);
  histogram = {};

  clock.enter(Stage::remap);
  return {map_image(image, fitted.colors, options.image, in_rgb.execution),
          std::move(fitted.summary)};
}

LLEC_DETAIL_LAZY IndexedImage quantize_image(const ImageView& image,
                                             const std::optional<ImageView>& importance,
                                             const Options& options) {
  StageClock clock;
  const FlatImage flat(image, options.image);
  IndexedImage out = reduce_colors(flat.view(), importance, options, clock);
  out.summary.seconds = clock.read();
  return out;
}

LLEC_DETAIL_LAZY ColorHistogram histogram_of_image(const ImageView& image,
                                                   const std::optional<ImageView>& importance,
                                                   const Options& options) {
  return color_histogram(image, importance, options.image, execution_of(options));
}

LLEC_DETAIL_LAZY double quality_of_palette(const ColorHistogram& histogram, const Palette& palette,
                                           const Options& options) {
  return palette_quality(histogram, palette, execution_of(options));
}

LLEC_DETAIL_LAZY MappedImage remap_image(const ImageView& image, const Palette& palette,
                                         const Options& options) {
  return remap(image, palette, options.image, execution_of(options));
}

}  // namespace llec::detail
