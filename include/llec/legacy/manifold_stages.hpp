#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include <llec/core/ranking.hpp>
#include <llec/manifold/lines.hpp>
#include <llec/manifold/spectrum.hpp>
#include <llec/manifold/tree_building.hpp>

// Stages of manifold mode that `fit` no longer runs. They stay for the programs that call them;
// `build_cluster_tree` does the work of all three.
namespace llec {
namespace detail {
namespace legacy {

/// Leaks below this are alike: they are those of the links that join components.
inline constexpr double negligible_leak = 1e-7;
/// An eigenvalue below this belongs to a piece that is all but separate.
inline constexpr double separate_eigenvalue = 1e-5;
/// A count whose gap is `clear_contrast` times its leak plus `clear_margin` is beyond doubt, and
/// the largest such is taken. The margin rules out the arcs that a thin curve breaks into by
/// chance.
inline constexpr double clear_contrast = 2;
inline constexpr double clear_margin = 1e-3;
/// One blob, cut anywhere, stays below this contrast, and by Weyl's law its K-th eigenvalue is
/// followed by one within `usual_gap` / K of it.
inline constexpr double chance_contrast = 0.12;
inline constexpr double usual_gap = 5;
/// The bar for a boundary's evidence may sink by this to reach a known count.
inline constexpr double lenience = 0.8;
/// More evidence than this counts no further.
inline constexpr double ample_evidence = 5;

/// The weak points of some clusters.
struct Weakness {
  Index count = 0;
  double least_evidence = ample_evidence;
  bool has_clump = false;  ///< A cluster that is minor beside the mean.
};

LLEC_DETAIL_LAZY Weakness weakness_of(const Terrain& terrain, const Eigen::VectorXi& labels) {
  Regions<> regions(terrain, labels);
  Weakness weakness{regions.count()};
  const double mean = static_cast<double>(terrain.size()) / static_cast<double>(regions.count());
  for (const auto& entry : regions.tightest_first()) {
    weakness.least_evidence = std::min(weakness.least_evidence, regions.evidence(entry.second));
    weakness.has_clump |= regions.lesser_mass(entry.second) < tuned::minor_share * mean;
  }
  return weakness;
}

}  // namespace legacy

/// The share of a cluster's links that leave it, averaged over the `count` clusters.
LLEC_DETAIL_LAZY double mean_leak(const SparseColumns& affinity, const Eigen::VectorXi& labels,
                                  Index count) {
  Vector<double> all = filled(count, 0.0);
  Vector<double> leaving = all;
  for (Index j = 0; j < affinity.cols(); ++j) {
    for (SparseColumns::InnerIterator entry(affinity, j); entry; ++entry) {
      all[labels[j]] += entry.value();
      if (labels[entry.row()] != labels[j]) leaving[labels[j]] += entry.value();
    }
  }
  double sum = 0;
  for (Index label = 0; label < count; ++label) {
    sum += all[label] > 0 ? leaving[label] / all[label] : 1;
  }
  return sum / static_cast<double>(count);
}

}  // namespace detail

/// A count by the eigenvalues alone.
///
/// It is the number of clusters K with the most contrast (lambda_(K+1) - lambda_K) / leak_K, where
/// leak_K is the mean share of a cluster's links that leave it when the first K eigenvectors are
/// cut into K. The gap alone would also be large for a long shape cut in two; its leak is not
/// small.
///
/// Of several counts that are beyond doubt the largest is taken, and 1 if none stands out.
/// \param affinity As from `manifold_affinity`.
/// \param spectrum Its `affinity_spectrum`. The count is below the number of pairs, and at most a
///                 third of the number of points.
/// \param weights  One per point: not negative, and not all zero.
LLEC_DETAIL_LAZY Index count_clusters(const Eigen::SparseMatrix<double>& affinity,
                                      const Eigenpairs& spectrum, const VectorRef<double>& weights,
                                      std::uint64_t seed = 0, const Execution& execution = {}) {
  namespace legacy = detail::legacy;
  const Index size = detail::checked_degrees(affinity).size();
  detail::check_spectrum(spectrum);
  detail::check_point_count("spectrum.vectors.rows()", spectrum.vectors.rows(), size);
  detail::check_weights<double>(weights, size);
  const Vector<double>& values = spectrum.values;
  const Index most = std::min(values.size() - 1, size / 3);
  if (most < 2) return 1;
  if (values[most] < legacy::separate_eigenvalue) return most;

  const auto contrast = [&](Index count, double leak) {
    const double gap = values[count] - values[count - 1];
    const bool is_clear = gap > legacy::clear_contrast * (leak + legacy::clear_margin);
    return is_clear ? std::numeric_limits<double>::max() : gap / (leak + legacy::negligible_leak);
  };
  // No K clusters leak less than the mean of the first K eigenvalues, which rules most counts out.
  const auto hopes = detail::ranked_by(most - 1, [&](Index fewer) {
    return -contrast(most - fewer, values.head(most - fewer).mean());
  });
  Index best = 1;
  double best_contrast = 0;
  for (const auto& [negated_hope, fewer] : hopes) {
    if (-negated_hope <= best_contrast) break;
    const Index count = most - fewer;
    const Matrix<double> leading = spectrum.vectors.leftCols(count).transpose();
    const Codebook<double> groups = detail::DirectionGrouper<>(leading, weights, execution)
                                        .group(count, detail::tuned::quick_refinement, seed);
    const double found = contrast(count, detail::mean_leak(affinity, groups.labels, count));
    if (found > best_contrast) {
      best = count;
      best_contrast = found;
    }
  }
  const double gap = static_cast<double>(best) * (values[best] - values[best - 1]);
  return best_contrast > legacy::chance_contrast || gap > legacy::usual_gap * values[best - 1]
             ? best
             : 1;
}

/// The clusters that valleys prove, or `most` if they are more: a cut of the tree of the pieces.
///
/// \param affinity The sample's, as from `manifold_affinity`.
/// \param pieces   A label per landmark, from 0 and with none left out, as from
///                 `cut_into_pieces`.
/// \param least    If a somewhat lower bar leaves this many, it is lowered: for a known count.
/// \return A label per landmark, in order of appearance. All may be 0.
LLEC_DETAIL_LAZY Eigen::VectorXi merge_pieces(const ManifoldSample& sample,
                                              const Eigen::SparseMatrix<double>& affinity,
                                              const Eigen::VectorXi& pieces, Index most,
                                              Index least = 1) {
  detail::require_at_least("most", most, 1);
  detail::require(least <= most, "least", least, "be at most `most`, ", most);
  const detail::Terrain terrain = detail::survey(sample, affinity);
  const ClusterTree tree =
      detail::merged_to_root(terrain, detail::connected_parts(terrain, pieces));
  const Index proved = std::min(tree.proved_count(), most);
  for (Index count = proved + 1; count <= least; ++count) {
    const double bar = detail::evidence_bar(least) - detail::legacy::lenience;
    if (count > tree.leaf_count() || tree.merge_of(count).evidence < bar) return tree.cut(proved);
  }
  return tree.cut(std::max(proved, least));
}

/// Whether to take `merged` in place of `lines`: it has as many clusters, and its weakest boundary
/// has far more evidence, or only the lines spend a label on an outlying clump.
///
/// \param merged A label per landmark, as from `merge_pieces`.
/// \param lines  The same, as from `fit_lines`.
LLEC_DETAIL_LAZY bool is_better_proved(const ManifoldSample& sample,
                                       const Eigen::SparseMatrix<double>& affinity,
                                       const Eigen::VectorXi& merged,
                                       const Eigen::VectorXi& lines) {
  const detail::Terrain terrain = detail::survey(sample, affinity);
  const detail::legacy::Weakness challenger = detail::legacy::weakness_of(terrain, merged);
  const detail::legacy::Weakness holder = detail::legacy::weakness_of(terrain, lines);
  if (challenger.count < holder.count || holder.count < 2) return false;
  const bool frees_a_label = holder.has_clump && !challenger.has_clump;
  // Among many boundaries one is weak by chance, so the margin grows with their number.
  const double margin = 1 + 0.7 * std::log(static_cast<double>(holder.count) / 2);
  return (frees_a_label && challenger.least_evidence >= detail::evidence_bar(holder.count)) ||
         challenger.least_evidence > holder.least_evidence + margin;
}

}  // namespace llec
