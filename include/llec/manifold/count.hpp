#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include <llec/core/ranking.hpp>
#include <llec/manifold/lines.hpp>
#include <llec/manifold/spectrum.hpp>
#include <llec/manifold/tuning.hpp>

namespace llec {
namespace detail {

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

/// A count by the eigenvalues alone. `fit` uses `merge_pieces`, which also tests each boundary.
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
  namespace tuned = detail::tuned;
  const Index size = detail::checked_degrees(affinity).size();
  detail::check_spectrum(spectrum);
  detail::check_point_count("spectrum.vectors.rows()", spectrum.vectors.rows(), size);
  detail::check_weights<double>(weights, size);
  const Vector<double>& values = spectrum.values;
  const Index most = std::min(values.size() - 1, size / 3);
  if (most < 2) return 1;
  if (values[most] < tuned::separate_eigenvalue) return most;

  const auto contrast = [&](Index count, double leak) {
    const double gap = values[count] - values[count - 1];
    const bool is_clear = gap > tuned::clear_contrast * (leak + tuned::clear_margin);
    return is_clear ? std::numeric_limits<double>::max() : gap / (leak + tuned::negligible_leak);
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
                                        .group(count, tuned::quick_refinement, seed);
    const double found = contrast(count, detail::mean_leak(affinity, groups.labels, count));
    if (found > best_contrast) {
      best = count;
      best_contrast = found;
    }
  }
  const double gap = static_cast<double>(best) * (values[best] - values[best - 1]);
  return best_contrast > tuned::chance_contrast || gap > tuned::usual_gap * values[best - 1] ? best
                                                                                             : 1;
}

}  // namespace llec
