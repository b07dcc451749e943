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

/// The error goes about as the palette's size to the minus 2 / D, and colours fill about 2.5
/// dimensions. Trials correct this guess.
inline constexpr double usual_exponent = 2 / 2.5;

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

/// Whether some entries of `full` might not pay for their bytes. On all but small or nearly exact
/// images the plain RGB error shows that all do, by a margin that no weighting would overturn.
inline bool may_drop_entries(const FittedPalette& full, const ColorCounts& counts,
                             const ImageOptions& options) {
  return full.distortion > 0 &&
         full.distortion / (255 * 255) * total_pixels(counts) <
             10 * price_of_entry(options) * static_cast<double>(full.colors.size());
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
      price_of_entry(options.image) / usual_exponent / std::max(seen.content_pixels, 1.0)};
  // Three entries are what keeps clear pixels clear and opaque ones opaque.
  Index too_few =
      static_cast<Index>(options.image.pinned.size()) + (full.colors.front().a < 255 ? 2 : 1);
  Index enough = start.size();
  Index size = enough;
  // No power of the size leads away from an error of 0; the pixels' own rounding stands in for it.
  const double rounding = 3.0 / 12 / (255 * 255);
  double error = seen.mean > 0 ? seen.mean : rounding;
  double exponent = usual_exponent;
  plan.refinement.swap_rounds = 0;  // After merging, they gain too little for their time.

  while (enough - too_few > 1) {
    const double allowed = limit.at(size);
    const bool has_passed = enough < start.size();
    if (error <= allowed && error >= (1 - tuned::error_slack) * allowed) break;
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
    error = std::max(found, 1e-30);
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
