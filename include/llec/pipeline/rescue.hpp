#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <llec/image/rare_patches.hpp>
#include <llec/pipeline/clustering.hpp>

namespace llec::detail {

inline double total_salience(const std::vector<Patch>& patches) {
  double sum = 0;
  for (const Patch& patch : patches) sum += patch.salience;
  return sum;
}

/// `partition` holds `colors` and is assigned to `centers`.
template <class Real>
std::vector<Patch> patches_of(const Partition<Real>& partition, const Centers& centers,
                              const ColorCount* colors, const WorkingSpace& space,
                              const PatchRule& rule) {
  const double limit = rule.distance * rule.distance;
  const auto least_unstretched = static_cast<Real>(limit) / rule.stretch.square().maxCoeff();
  std::vector<Outlier> outliers;
  for (Index i = 0; i < partition.size(); ++i) {
    if (partition.distances()[i] <= least_unstretched) continue;
    const double distance =
        (partition.point(i) - centers.positions.col(partition.labels()[i]))
            .cwiseProduct(rule.stretch.head(partition.dimension()).matrix().template cast<double>())
            .squaredNorm();
    if (distance > limit) outliers.push_back({colors + i, static_cast<float>(distance)});
  }
  return find_patches(std::move(outliers), space, partition.dimension(), rule);
}

/// Pins entries on small patches that are far from all others, and pays for them with the cheapest
/// merges. `colors` are those of `clustering.all()`. Returns how many entries were pinned.
template <class Real>
int rescue_rare_colors(Clustering<Real>& clustering, const ColorCount* colors, double pixels,
                       const WorkingSpace& space, const Options& options, Centers& centers) {
  const Index count = centers.count();
  const Index free_entries = count - centers.pinned;
  const double eagerness = options.image.rare_colors;
  const auto budget =
      static_cast<Index>(static_cast<double>(free_entries) * std::sqrt(eagerness) / 4);
  if (budget == 0) return 0;

  Partition<Real>& all = clustering.all();
  const PatchRule rule = patch_rule(all.assign(centers.positions), pixels, options.image);
  std::vector<Patch> patches = patches_of(all, centers, colors, space, rule);
  Index rescued = 0;
  for (int round = 0; round < 6 && !patches.empty() && rescued < budget; ++round) {
    report(execution_of(options), Stage::refinement, 0);
    // Each entry given away makes the rest dearer, so the bar rises.
    std::vector<const Patch*> chosen;
    Index taken = 0;
    for (const Patch& patch : patches) {
      const double spent = static_cast<double>(rescued + taken) / static_cast<double>(budget);
      if (patch.distance < rule.distance * (1 + 1.5 * spent)) continue;
      chosen.push_back(&patch);
      if (++taken == ceil_div(budget - rescued, 2)) break;
    }
    if (taken == 0) break;
    Centers trial{Matrix<double>(all.dimension(), count + taken), centers.pinned + taken};
    trial.positions.leftCols(centers.pinned) = centers.positions.leftCols(centers.pinned);
    for (Index i = 0; i < taken; ++i) {
      trial.positions.col(centers.pinned + i) = chosen[static_cast<std::size_t>(i)]->color;
    }
    trial.positions.rightCols(count - centers.pinned) =
        centers.positions.rightCols(count - centers.pinned);
    clustering.coarse().assign(trial.positions);
    merge_cheapest(clustering.coarse(), trial, count);
    run_lbg(clustering.coarse(), trial,
            std::min(options.refinement.iterations, 2 * rounds_after_merge), settle_tolerance,
            overshoot);

    // The merges may have cost other patches their entries.
    all.assign(trial.positions);
    std::vector<Patch> remaining = patches_of(all, trial, colors, space, rule);
    if (total_salience(remaining) >= total_salience(patches) &&
        remaining.front().salience >= patches.front().salience) {
      break;
    }
    centers = trial;
    patches = std::move(remaining);
    rescued += taken;
  }
  return static_cast<int>(rescued);
}

}  // namespace llec::detail
