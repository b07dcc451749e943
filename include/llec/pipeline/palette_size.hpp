#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <llec/image/quality.hpp>
#include <llec/pipeline/palette_fit.hpp>

// Works down from one fit to the fewest entries that will do.
namespace llec::detail {

/// The error that a palette may have is the larger of two: what the quality allows, and what is
/// left once no entry gains less than the price of its bytes.
struct ErrorLimit {
  double for_quality;
  double per_entry;  ///< With an error D ~ size^-a, the last entry gains a D / size on each pixel.

  [[nodiscard]] double at(Index size) const {
    return std::max(for_quality, per_entry * static_cast<double>(size));
  }

  /// The size that comes a little below the limit, if `size` has `error` and a is `exponent`.
  [[nodiscard]] double size_to_try(Index size, double error, double exponent) const {
    const auto factor = [&](double allowed, double power) {
      return std::pow(error / std::max((1 - tuned::error_slack / 2) * allowed, 1e-30), 1 / power);
    };
    const auto from = static_cast<double>(size);
    return from * std::min(factor(for_quality, exponent), factor(per_entry * from, exponent + 1));
  }
};

inline double price_of_entry(const ImageOptions& options) {
  return options.drop_entries ? double{tuned::bit_price(options.lossy)} * tuned::bits_per_entry : 0;
}

/// Whether the options could take entries from `full`. On all but small or nearly exact images the
/// plain RGB error shows that every entry pays, by a margin that no weighting would overturn.
inline bool may_shrink(const FittedPalette& full, const ColorCounts& counts,
                       const Options& options) {
  if (options.clusters == 0 || full.distortion == 0) return false;
  if (options.image.quality < 100) return true;
  return full.distortion / (255 * 255) * total_pixels(counts) <
         10 * price_of_entry(options.image) * static_cast<double>(full.colors.size());
}

/// `full` with as few entries as the options allow. Each trial merges its entries down and refines
/// them briefly; the error goes about as a power of the size, which says what to try next.
LLEC_DETAIL_LAZY LLEC_DETAIL_COLD FittedPalette with_fewest_entries(FittedPalette full,
                                                                    const ColorCounts& counts,
                                                                    const Options& options,
                                                                    Plan plan, StageClock& clock) {
  const Buffer<Pixel> start = pack_palette(full.colors);
  const SeenError seen = seen_error(counts, start, plan.execution);
  const ErrorLimit limit{
      error_of_quality(options.image.quality),
      price_of_entry(options.image) / tuned::error_exponent / std::max(seen.content_pixels, 1.0)};
  // Three entries are what keeps clear pixels clear and opaque ones opaque.
  Index too_few =
      static_cast<Index>(options.image.pinned.size()) + (full.colors.front().a < 255 ? 2 : 1);
  Index enough = start.size();
  Index size = enough;
  double error = seen.mean;
  double exponent = tuned::error_exponent;
  plan.refinement.swap_rounds = std::min(plan.refinement.swap_rounds, tuned::trial_swap_rounds);

  for (int trials = 0; enough - too_few > 1 && error > 0; ++trials) {
    const double allowed = limit.at(size);
    const bool has_passed = enough < start.size();
    if (error <= allowed && error >= (1 - tuned::error_slack) * allowed) break;
    const bool is_cheap = enough <= tuned::cheap_trial_size;
    if (trials >= (has_passed && !is_cheap ? tuned::usual_trials : tuned::most_trials)) break;
    const double estimate = limit.size_to_try(size, error, exponent);
    if (!has_passed && estimate >= static_cast<double>(enough)) break;
    plan.clusters = std::max(
        too_few + 1,
        static_cast<Index>(std::min(std::ceil(estimate), static_cast<double>(enough - 1))));

    FittedPalette trial = fit_palette(counts, StartColors{start, {}}, options, plan, clock);
    const double found = seen_error(counts, pack_palette(trial.colors), plan.execution).mean;
    exponent =
        std::clamp(std::log((found + 1e-30) / error) /
                       std::log(static_cast<double>(size) / static_cast<double>(plan.clusters)),
                   0.5, 2.0);
    size = plan.clusters;
    error = found;
    if (error > limit.at(size)) {
      too_few = size;
    } else {
      enough = size;
      full.colors = std::move(trial.colors);
      full.distortion = trial.distortion;
      full.summary.rare_colors = trial.summary.rare_colors;
    }
  }
  return full;
}

}  // namespace llec::detail
