#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <llec/image/palette/rare_patches.hpp>
#include <llec/pipeline/opaque_entries.hpp>
#include <llec/refinement/steps.hpp>

namespace llec::detail {

/// The colours that a partition holds.
struct PartitionColors {
  const ColorCount* colors;  ///< One per point.
  const WorkingSpace& space;
};

struct Salience {
  double total = 0;  ///< Of the squares.
  double most = 0;
};

inline Salience salience_of(const std::vector<Patch>& patches) {
  Salience all;
  for (const Patch& patch : patches)
    all = {all.total + patch.salience * patch.salience, std::max(all.most, patch.salience)};
  return all;
}

/// The patches that `centers` serve badly. Assigns `all` to them.
LLEC_DETAIL_LAZY std::vector<Patch> patches_of(Partition<float>& all, const Centers& centers,
                                               const PartitionColors& image,
                                               const PatchRule& rule) {
  all.assign(centers.positions);
  const double limit = std::pow(tuned::patch_nearest_share * rule.distance, 2);
  Matrix<double> served = centers.positions;
  const bool has_alpha = all.dimension() == 4;
  if (has_alpha) serve_opaque_pixels(all, centers.pinned, served);
  Buffer<Outlier> outliers;
  const int* labels = all.labels().data();
  const float* distances = all.distances().data();
  for (Index i = 0, count = all.size(); i < count; ++i) {
    const Index center = has_alpha ? serving_center(all, i, served) : labels[i];
    // No stretch is above 1, so what is near without it is near.
    if (center == labels[i] && distances[i] <= limit) continue;
    if (image.colors[i].coherent() == 0) continue;
    double distance = 0;
    for (Index d = 0; d < all.dimension(); ++d) {
      const double step = (all.coordinate(d, i) - served(d, center)) *
                          double{rule.stretch[static_cast<std::size_t>(d)]};
      distance += step * step;
    }
    if (distance > limit) add_outlier(image.colors[i], static_cast<float>(distance), outliers);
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
    if (patch.salience < rule.distance * (1 + tuned::rescue_bar_rise * used)) continue;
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
  briefly.iterations = std::min(refinement.iterations, tuned::rounds_after_merge);
  briefly.tolerance = tuned::settle_tolerance;
  Random unused(0);  // Merging draws nothing.

  const PatchRule rule = patch_rule(all.assign(centers.positions), options);
  std::vector<Patch> patches = patches_of(all, centers, image, rule);
  // The merges may cost other patches their entries. A further round can give those back, so one
  // that gains nothing is not yet the end.
  Centers best = centers;
  Salience least = salience_of(patches);
  for (int round = 0; round < tuned::rescue_rounds && centers.pinned - given < budget; ++round) {
    Centers trial = pin_patches(centers, patches, rule, centers.pinned - given, budget);
    if (trial.pinned == centers.pinned) break;
    trial = resize_centers(coarse, std::move(trial), count, unused);
    centers = polish_centers(coarse, std::move(trial), briefly).centers;
    patches = patches_of(all, centers, image, rule);
    const Salience left = salience_of(patches);
    if (left.total >= least.total && left.most >= least.most) continue;
    best = centers;
    least = left;
  }
  return best;
}

}  // namespace llec::detail
