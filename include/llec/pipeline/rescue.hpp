#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <llec/image/rare_patches.hpp>
#include <llec/refinement/steps.hpp>

namespace llec::detail {

/// The colours that a partition holds.
struct PartitionColors {
  const ColorCount* colors;  ///< One per point.
  double pixels;             ///< In the whole image.
  const WorkingSpace& space;
};

inline double total_salience(const std::vector<Patch>& patches) {
  double sum = 0;
  for (const Patch& patch : patches) sum += patch.salience;
  return sum;
}

/// The patches that `centers` serve badly. Assigns `all` to them.
LLEC_DETAIL_LAZY std::vector<Patch> patches_of(Partition<float>& all, const Centers& centers,
                                               const PartitionColors& image,
                                               const PatchRule& rule) {
  all.assign(centers.positions);
  const double limit = rule.distance * rule.distance;
  const float most_stretch = *std::max_element(rule.stretch.begin(), rule.stretch.end());
  const float least_unstretched = static_cast<float>(limit) / (most_stretch * most_stretch);
  Buffer<Outlier> outliers;
  for (Index i = 0; i < all.size(); ++i) {
    if (all.distances()[i] <= least_unstretched || is_stray(image.colors[i])) continue;
    double distance = 0;
    for (Index d = 0; d < all.dimension(); ++d) {
      const double step = (all.coordinate(d, i) - centers.positions(d, all.labels()[i])) *
                          double{rule.stretch[static_cast<std::size_t>(d)]};
      distance += step * step;
    }
    if (distance > limit) outliers.push_back({image.colors + i, static_cast<float>(distance)});
  }
  return find_patches(outliers, image.space, rule);
}

/// `centers` with more pinned ones: on the most salient patches that clear a bar, which rises as
/// the `budget` is `spent`. Takes at most half of what is left of that.
LLEC_DETAIL_LAZY Centers pin_patches(const Centers& centers, const std::vector<Patch>& patches,
                                     const PatchRule& rule, Index spent, Index budget) {
  const Index rows = centers.positions.rows();
  const Index most = centers.pinned + ceil_div(budget - spent, 2);
  Matrix<double> pinned = with_columns(centers.positions, most);
  Index count = centers.pinned;
  for (const Patch& patch : patches) {
    const double used = static_cast<double>(spent) / static_cast<double>(budget);
    if (patch.distance < rule.distance * (1 + tuned::rescue_bar_rise * used)) continue;
    std::copy_n(patch.color.data(), rows, &pinned(0, count));
    ++spent;
    if (++count == most) break;
  }
  return {side_by_side(with_columns(pinned, count),
                       columns_of<double>(centers.positions, centers.pinned, centers.count())),
          count};
}

/// Pins entries on small patches that are far from all others, and pays for them with the cheapest
/// merges.
LLEC_DETAIL_LAZY Centers rescue_rare_colors(Partition<float>& all, PreparedPoints<float>& coarse,
                                            Centers centers, const PartitionColors& image,
                                            const ImageOptions& options,
                                            const RefinementOptions& refinement) {
  const Index count = centers.count();
  const Index given = centers.pinned;
  const auto budget = static_cast<Index>(tuned::rescue_budget(static_cast<double>(count - given)) *
                                         std::sqrt(options.rare_colors));
  if (budget == 0) return centers;
  RefinementOptions briefly;
  briefly.iterations = std::min(refinement.iterations, 2 * tuned::rounds_after_merge);
  briefly.tolerance = tuned::settle_tolerance;
  Random unused(0);  // Merging draws nothing.

  const PatchRule rule = patch_rule(all.assign(centers.positions), image.pixels, options);
  std::vector<Patch> patches = patches_of(all, centers, image, rule);
  for (int round = 0; round < tuned::rescue_rounds && centers.pinned - given < budget; ++round) {
    Centers trial = pin_patches(centers, patches, rule, centers.pinned - given, budget);
    if (trial.pinned == centers.pinned) break;
    trial = resize_centers(coarse, std::move(trial), count, unused);
    trial = polish_centers(coarse, std::move(trial), briefly).centers;

    // The merges may have cost other patches their entries.
    std::vector<Patch> remaining = patches_of(all, trial, image, rule);
    if (total_salience(remaining) >= total_salience(patches) &&
        remaining.front().salience >= patches.front().salience) {
      break;
    }
    centers = std::move(trial);
    patches = std::move(remaining);
  }
  return centers;
}

}  // namespace llec::detail
