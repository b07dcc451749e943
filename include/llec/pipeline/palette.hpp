#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>

#include <llec/pipeline/palette_fit.hpp>
#include <llec/pipeline/palette_size.hpp>

namespace llec::detail {

inline void check_image_options(const Options& options) {
  require(options.clusters <= max_palette_size, "clusters", options.clusters, "be at most ",
          max_palette_size, " for an image");
  require(options.metric == Metric::euclidean, "metric", "spectral_angle",
          "be euclidean for an image");
}

inline Plan plan_for_colors(const Options& options, const Execution& execution) {
  Plan plan = resolve(options, ColorData<>::units, execution);
  if (plan.clusters == 0 && options.image.quality < 100 && options.start != Start::given) {
    plan.clusters = max_palette_size;
  }
  if (plan.clusters > tuned::few_centers) {
    const auto lighten = [](int& amount) { amount -= amount / tuned::large_palette_saving; };
    lighten(plan.refinement.swap_rounds);
    lighten(plan.sampling.coarse_points);
    lighten(plan.sampling.landmarks);
  }
  return plan;
}

/// Pins the colours that must stay exact, as far as that leaves a clear entry and one for the
/// picture: the marks of a nine-patch, and the background, which is to match a page.
inline void pin_exact_colors(const ColorHistogram& histogram, Options& options) {
  Buffer<Pixel> marks = HistogramAccess::marks(histogram);
  if (const std::optional<Rgba> background = options.image.background) {
    const ColorCounts& counts = HistogramAccess::counts(histogram);
    const std::uint32_t key = morton_key(pack_pixel(*background));
    if (std::any_of(counts.begin(), counts.end(),
                    [key](const ColorCount& c) { return c.key == key; }))
      marks.push_back(pack_pixel(*background));
  }
  const int size = options.clusters > 0 ? options.clusters : max_palette_size;
  Palette& pinned = options.image.pinned;
  for (const Pixel mark : marks) {
    const bool is_new = std::find(pinned.begin(), pinned.end(), unpack_pixel(mark)) == pinned.end();
    if (is_new && static_cast<int>(pinned.size()) + 2 < size) pinned.push_back(unpack_pixel(mark));
  }
}

/// All of a `FittedPalette` but its times. `start` stands in for `options.start` if it is set.
LLEC_DETAIL_LAZY FittedPalette find_palette(const ColorHistogram& histogram,
                                            std::optional<StartColors> start, Options options,
                                            const Execution& execution, StageClock& clock) {
  const ColorCounts& counts = HistogramAccess::counts(histogram);
  pin_exact_colors(histogram, options);
  if (options.start == Start::given) {
    start = StartColors{pixels_of_columns(options.initial_centers), {}};
  }
  const Plan plan = plan_for_colors(options, execution);
  FittedPalette full = fit_palette(counts, std::move(start), options, plan, clock);
  const bool may_drop = options.clusters > 0 && may_drop_entries(full, options.image);
  const bool has_quality = options.image.quality < 100;
  if (has_quality && options.clusters > 0) {
    Options unreduced = options;
    unreduced.image.quality = 100;
    full.full_colors =
        may_drop ? with_fewest_entries(full, counts, unreduced, plan, clock).colors : full.colors;
  }
  if (!may_drop && (!has_quality || is_spared(full, options.image.spared))) return full;
  return with_fewest_entries(std::move(full), counts, options, plan, clock);
}

LLEC_DETAIL_LAZY FittedPalette palette_of_histogram(const ColorHistogram& histogram,
                                                    const Options& options) {
  StageClock clock;
  require(options.procedure == Procedure::scalable, "procedure", "paper",
          "be scalable for a histogram, which does not keep the order of the pixels");
  check_image_options(options);
  check_histogram(histogram);
  FittedPalette fitted =
      find_palette(histogram, std::nullopt, options, execution_of(options), clock);
  fitted.summary.seconds = clock.read();
  return fitted;
}

}  // namespace llec::detail
