#include <quantize/quality.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace llec::tool {

int quality_of(double distortion) {
  return static_cast<int>(std::max(0.0, 100 - distortion / 2));
}

FittedPalette fit_to_quality(const ColorHistogram& histogram, Options options, int target) {
  FittedPalette best = Pipeline<float>(options).palette(histogram);
  if (options.clusters == 0 || target == 100 || quality_of(best.distortion) < target) return best;

  // Three entries are what keeps clear pixels clear and opaque ones opaque.
  const bool has_alpha = best.colors.front().a != 255;
  const int fewest = static_cast<int>(options.image.pinned.size()) + (has_alpha ? 3 : 2);
  int too_few = fewest - 1;
  int enough = static_cast<int>(best.colors.size());
  StageTimes seconds = best.summary.seconds;
  // Distortion falls about as 1 / count, which finds the count in half the steps of bisection.
  const double allowed = 2.0 * (100 - target);
  double estimate = enough * best.distortion / allowed;
  constexpr int estimated_steps = 5;
  for (int step = 0; enough - too_few > 1; ++step) {
    if (step >= estimated_steps || estimate == 0) estimate = (too_few + enough) / 2.0;
    options.clusters =
        static_cast<int>(std::clamp(std::ceil(estimate), too_few + 1.0, enough - 1.0));
    FittedPalette trial = Pipeline<float>(options).palette(histogram);
    seconds += trial.summary.seconds;
    estimate = options.clusters * trial.distortion / allowed;
    if (quality_of(trial.distortion) >= target) {
      enough = options.clusters;
      best = std::move(trial);
    } else {
      too_few = options.clusters;
    }
  }
  best.summary.seconds = seconds;
  return best;
}

}  // namespace llec::tool
