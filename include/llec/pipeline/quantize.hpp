#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include <llec/image/histogram.hpp>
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

/// The paper's procedure on the pixels' RGB values; returns the subspaces' mean colours.
template <class Real>
Buffer<Pixel> literal_colors(const ImageView& image, Options options, Summary& summary) {
  if (options.segmentation.color_unit == 0) options.segmentation.color_unit = 255;
  const Matrix<double> colors = columns_of_pixels(all_pixels(image));
  const Matrix<Real> rgb = colors.topRows(3).cast<Real>();
  literal_seeds<Real>(rgb, Vector<double>::Ones(rgb.cols()), options, summary);
  summary.trace.points = colors;
  return pixels_of_columns(subspace_means(summary.trace));
}

/// Each pixel takes the mean of its subspace, whether or not that is the nearest.
inline IndexedImage paint_subspaces(const ImageView& image, const Buffer<Pixel>& means,
                                    Summary summary) {
  const Buffer<Pixel> pixels = all_pixels(image);
  const Eigen::VectorXi& labels = summary.trace.segmentation.labels;
  MappedImage out{image.width, image.height, {}, {}, {}, 0};
  for (const Pixel mean : means) out.palette.push_back(unpack_pixel(mean));
  for (const int label : labels) out.indices.push_back(static_cast<std::uint8_t>(label));
  RemapTally tally;
  tally.add(pixels.data(), out.indices.data(), pixels.size(), means);
  out.counts.assign(tally.counts.begin(), tally.counts.begin() + means.size());
  out.distortion = tally.error / static_cast<double>(pixels.size());
  return {std::move(out), std::move(summary)};
}

template <class Real>
IndexedImage quantize_image(const ImageView& image, const std::optional<ImageView>& importance,
                            const Options& options) {
  check_image_options(options);
  check_image(image);
  const bool literal = options.procedure == Procedure::paper && options.start == Start::llec;
  if (literal) check_paper_size(image.width * image.height);
  const Execution execution = execution_of(options);
  Stopwatch watch;
  Summary summary;
  ColorHistogram histogram = color_histogram(image, importance, options.image, execution);
  const ColorCounts& counts = HistogramAccess::counts(histogram);
  summary.seconds.sampling = watch.lap();

  std::optional<Buffer<Pixel>> start;
  if (literal) {
    start = literal_colors<Real>(image, options, summary);
    summary.distinct_points = counts.size();
    const bool opaque = std::all_of(counts.begin(), counts.end(),
                                    [](const ColorCount& c) { return c.color() >= opaque_bits; });
    // The paper knows no alpha, pinned colours or dither; with them its means are only the start.
    if (keeps_subspaces(options) && opaque && options.image.pinned.empty() &&
        options.image.dither == 0 && start->size() <= max_palette_size) {
      return paint_subspaces(image, *start, std::move(summary));
    }
  }
  FittedPalette fitted = fit_palette<Real>(counts, std::move(start), options, std::move(summary));
  histogram = {};

  watch.lap();
  const double dither = fitted.distortion > 0 ? options.image.dither : 0;
  MappedImage out = remap(image, fitted.colors, options.image.space, dither, execution);
  use_every_entry(image, options.image.pinned, out);
  fitted.summary.seconds.remap = watch.lap();
  return {std::move(out), std::move(fitted.summary)};
}

}  // namespace llec::detail
