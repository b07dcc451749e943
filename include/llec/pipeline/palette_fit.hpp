#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include <llec/image/color/pixel_columns.hpp>
#include <llec/image/histogram.hpp>
#include <llec/image/palette/channel_rules.hpp>
#include <llec/image/palette/entries.hpp>
#include <llec/pipeline/color_data.hpp>
#include <llec/pipeline/method.hpp>

namespace llec::detail {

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
                                           const Plan& plan, StageClock& clock) {
  std::optional<Seeds> seeds;
  if (start) seeds = Seeds{data.positions_of(start->colors), std::move(start->trace)};
  Clustering<float> clustering = run_method<float>(data, std::move(seeds), plan, clock);

  const Polished& polished = clustering.polished;
  Trace& trace = clustering.trace;
  if (!start && options.keep_trace && trace.points.size() > 0) {
    trace.points = converted<double, float>(columns_of_pixels(data.pixels_at(trace.points)));
  }
  FittedEntries fitted{
      data.entries_at(polished.centers, clustering.all, plan),
      summarize(counts.size(), std::move(trace), polished, ColorData<>::units.length, options)};
  fitted.summary.rare_colors = data.rescued(polished.centers);
  return fitted;
}

/// A palette of `plan.clusters` entries, without its times. `start` stands in for the seeds.
LLEC_DETAIL_LAZY FittedPalette fit_palette(const ColorCounts& counts,
                                           std::optional<StartColors> start, const Options& options,
                                           const Plan& plan, StageClock& clock) {
  const auto unrefined = [&] {
    return summarize(counts.size(), start ? std::move(start->trace) : Trace{}, options);
  };
  const Index size = plan.clusters > 0 ? plan.clusters : max_palette_size;
  Buffer<Pixel> palette = pinned_entries(options.image, size);
  const auto settled = [&](Index reserved, Summary summary) {
    clock.enter(Stage::refinement);
    const double distortion =
        settle_entries(counts, options.image, reserved, plan.execution, palette);
    return FittedPalette{sorted_palette(palette), distortion, std::move(summary)};
  };
  const int posterize = options.image.posterize;
  if (counts.size() <= (plan.clusters > 0 ? size : 1)) {
    Buffer<Pixel> exact = palette;
    for (const ColorCount& color : counts)
      append_if_new(exact, posterized(color.color(), posterize));
    if (exact.size() <= size && posterize == 0) return {sorted_palette(exact), 0, unrefined()};
    if (exact.size() <= size) return settled(std::exchange(palette, exact).size(), unrefined());
  }

  const bool has_clear = counts[0].key == 0;
  if (has_clear && size > std::max<Index>(palette.size(), 1)) append_if_new(palette, 0);
  const Index reserved = palette.size();
  FittedEntries fitted = reserved < size && counts.size() > Index{has_clear}
                             ? fit_entries(counts, {counts, palette, size, options.image},
                                           std::move(start), options, plan, clock)
                             : FittedEntries{{}, unrefined()};
  const ChannelRules rules(counts);
  for (const Pixel entry : fitted.entries)
    palette.push_back(posterized(rules.applied_to(entry), posterize));
  return settled(reserved, std::move(fitted.summary));
}

}  // namespace llec::detail
