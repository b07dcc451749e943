#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include <llec/image/entries.hpp>
#include <llec/image/histogram.hpp>
#include <llec/image/pixel_columns.hpp>
#include <llec/pipeline/color_data.hpp>
#include <llec/pipeline/method.hpp>

namespace llec::detail {

inline void check_image_options(const Options& options) {
  require(options.clusters <= max_palette_size, "clusters", options.clusters, "be at most ",
          max_palette_size, " for an image");
  require(options.metric == Metric::euclidean, "metric", "spectral_angle",
          "be euclidean for an image");
}

inline void append_if_new(Buffer<Pixel>& pixels, Pixel pixel) {
  if (std::find(pixels.begin(), pixels.end(), pixel) == pixels.end()) pixels.push_back(pixel);
}

inline Buffer<Pixel> pinned_entries(const ImageOptions& options, Index size) {
  Buffer<Pixel> entries;
  for (const Rgba color : options.pinned) append_if_new(entries, pack_pixel(color));
  require(entries.size() <= size, "the number of colours in image.pinned", entries.size(),
          "be at most clusters, ", size);
  return entries;
}

/// The colours that a palette starts from, and what LLEC saw if it found them.
struct StartColors {
  Buffer<Pixel> colors;
  Trace trace;
};

/// New entries, and how they were found.
struct FittedEntries {
  Buffer<Pixel> entries;
  Summary summary;
};

LLEC_DETAIL_LAZY FittedEntries fit_entries(const ColorCounts& counts, const ColorData<>& data,
                                           std::optional<StartColors> start, const Options& options,
                                           StageClock& clock) {
  const Plan plan = resolve(options, ColorData<>::units);
  std::optional<Seeds> seeds;
  if (start) seeds = Seeds{data.positions_of(start->colors), std::move(start->trace)};
  Clustering<float> clustering = run_method<float>(data, std::move(seeds), plan, clock);

  const Polished& polished = clustering.polished;
  Trace& trace = clustering.trace;
  if (!start && options.keep_trace && trace.points.size() > 0) {
    trace.points = converted<double, float>(columns_of_pixels(data.pixels_at(trace.points)));
  }
  FittedEntries fitted{
      data.entries_at(polished.centers.positions, clustering.all, plan),
      summarize(counts.size(), std::move(trace), polished, ColorData<>::units.length, options)};
  fitted.summary.rare_colors = data.rescued(polished.centers);
  return fitted;
}

/// All of a `FittedPalette` but its times. `start` stands in for `options.start` if it is set.
LLEC_DETAIL_LAZY FittedPalette fit_palette(const ColorCounts& counts,
                                           std::optional<StartColors> start, const Options& options,
                                           StageClock& clock) {
  if (options.start == Start::given) {
    start = StartColors{pixels_of_columns(options.initial_centers), {}};
  }
  const auto unrefined = [&] {
    return summarize(counts.size(), start ? std::move(start->trace) : Trace{}, options);
  };
  const Index size = options.clusters > 0 ? options.clusters : max_palette_size;
  Buffer<Pixel> palette = pinned_entries(options.image, size);
  if (counts.size() <= (options.clusters > 0 ? size : 1)) {
    Buffer<Pixel> exact = palette;
    for (const ColorCount& color : counts) append_if_new(exact, color.color());
    if (exact.size() <= size) return {sorted_palette(exact), 0, unrefined()};
  }

  const bool has_clear = counts[0].key == 0;
  if (has_clear && size > std::max<Index>(palette.size(), 1)) append_if_new(palette, 0);
  const Index reserved = palette.size();
  FittedEntries fitted = reserved < size && counts.size() > Index{has_clear}
                             ? fit_entries(counts, {counts, palette, size, options.image},
                                           std::move(start), options, clock)
                             : FittedEntries{{}, unrefined()};
  for (const Pixel entry : fitted.entries) palette.push_back(entry);

  clock.enter(Stage::refinement);
  const WorkingSpace space(options.image.space, palette.size());
  const double distortion = settle_entries(counts, space, reserved, execution_of(options), palette);
  return {sorted_palette(palette), distortion, std::move(fitted.summary)};
}

LLEC_DETAIL_LAZY FittedPalette palette_of_histogram(const ColorHistogram& histogram,
                                                    const Options& options) {
  StageClock clock;
  require(options.procedure == Procedure::scalable, "procedure", "paper",
          "be scalable for a histogram, which does not keep the order of the pixels");
  check_image_options(options);
  require_at_least("histogram.size()", static_cast<Index>(histogram.size()), 1);
  FittedPalette fitted =
      fit_palette(HistogramAccess::counts(histogram), std::nullopt, options, clock);
  fitted.summary.seconds = clock.read();
  return fitted;
}

}  // namespace llec::detail
