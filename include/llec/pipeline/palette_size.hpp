#pragma once

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <utility>

#include <llec/image/quality.hpp>
#include <llec/pipeline/palette_fit.hpp>

// Works down from one fit to the fewest entries that will do.
namespace llec::detail {

/// Errors that end the search, as root mean squares.
struct ErrorWindow {
  double least;
  double most;
};

/// What the quality allows, or else what nobody would notice at this loss. Entries for edges and
/// texture are missed least; in a smooth area fewer would call for dither, which costs bytes.
inline ErrorWindow window_for(const SeenError& full, const ImageOptions& options) {
  const double for_quality = std::sqrt(error_of_quality(options.quality));
  const double unnoticed = options.drop_entries ? tuned::unnoticed_error(options.lossy) *
                                                      full.hidden_share * full.hidden_share
                                                : 0;
  const double start = std::sqrt(full.mean);
  return {std::max(std::sqrt(1 - tuned::error_slack) * for_quality,
                   start + (1 - tuned::unnoticed_slack) * unnoticed),
          std::max(for_quality, start + unnoticed)};
}

/// A palette's size and error, on scales on which the one falls about linearly with the other. A
/// power law fails near an exact palette, so the error has an offset.
struct SizePoint {
  SizePoint(Index size, double error)
      : log_size(std::log(static_cast<double>(size))),
        log_error(std::log(error + tuned::size_law_offset)) {}

  double log_size;
  double log_error;
};

/// Whether most of `colors` have another so near that they are steps of one continuous tone.
inline bool is_continuous_tone(const Palette& colors) {
  const auto has_neighbor = [&](const Rgba& a) {
    return std::any_of(colors.begin(), colors.end(), [&](const Rgba& b) {
      return &a != &b && std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b),
                                   std::abs(a.a - b.a)}) <= tuned::continuous_step;
    });
  };
  return 2 * std::count_if(colors.begin(), colors.end(), has_neighbor) >
         static_cast<Index>(colors.size());
}

inline bool is_spared(const FittedPalette& full, Spared spared) {
  if (full.distortion > 0 || spared == Spared::none) return false;
  return spared == Spared::all || !is_continuous_tone(full.colors);
}

/// Whether `full` is so nearly exact that some of its entries might not be missed.
inline bool may_drop_entries(const FittedPalette& full, const ImageOptions& options) {
  return options.drop_entries && full.distortion > 0 &&
         std::sqrt(full.distortion) / 255 <
             tuned::most_error_for_dropping * tuned::unnoticed_error(options.lossy);
}

/// `full` with as few entries as the options allow. Each trial merges its entries down and refines
/// them briefly, and the last two say what to try next.
LLEC_DETAIL_LAZY LLEC_DETAIL_COLD FittedPalette with_fewest_entries(FittedPalette full,
                                                                    const ColorCounts& counts,
                                                                    Options options, Plan plan,
                                                                    StageClock& clock) {
  const Buffer<Pixel> start = pack_palette(full.colors);
  options.image.drop_entries = may_drop_entries(full, options.image);
  // A quality bounds a large error. What is dropped unnoticed is too small to band a shadow.
  const Ground ground = options.image.quality < 100 ? Ground::worse : Ground::both;
  const SeenError seen = seen_error(counts, start, ground, plan.execution);
  const ErrorWindow window = window_for(seen, options.image);
  // Three entries are what keeps clear pixels clear and opaque ones opaque.
  Index too_few =
      static_cast<Index>(options.image.pinned.size()) + (full.colors.front().a < 255 ? 2 : 1);
  Index enough = start.size();
  plan.refinement.swap_rounds = 0;  // After merging, they gain too little for their time.
  // Errors that go unnoticed are not dithered away, so the entries need not be placed for that.
  if (options.image.quality == 100) options.image.dither = 0;

  SizePoint last(enough, std::sqrt(seen.mean));
  const double aim = SizePoint(1, (window.least + window.most) / 2).log_error;
  double slope = tuned::size_law_slope(start.size(), counts.size());
  const double guess = slope;
  for (double reached = std::sqrt(seen.mean); reached < window.least && enough - too_few > 1;) {
    const double estimate = std::exp(last.log_size - (aim - last.log_error) / slope);
    if (estimate > (1 - tuned::least_dropped_share) * static_cast<double>(start.size())) break;
    plan.clusters = std::clamp(static_cast<Index>(std::ceil(std::min(estimate, 256.0))),
                               too_few + 1, enough - 1);
    FittedPalette trial = fit_palette(counts, StartColors{start, {}}, options, plan, clock);
    const double error =
        std::sqrt(seen_error(counts, pack_palette(trial.colors), ground, plan.execution).mean);
    const SizePoint point(plan.clusters, error);
    slope = std::clamp((point.log_error - last.log_error) / (last.log_size - point.log_size),
                       guess / 3, guess * 3);
    last = point;
    if (error > window.most) {
      too_few = plan.clusters;
    } else {
      reached = error;
      enough = plan.clusters;
      full.colors = std::move(trial.colors);
      full.distortion = trial.distortion;
      full.summary.rare_colors = trial.summary.rare_colors;
    }
  }
  return full;
}

}  // namespace llec::detail
