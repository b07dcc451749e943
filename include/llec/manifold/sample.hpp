#pragma once

#include <algorithm>

#include <llec/core/checks.hpp>
#include <llec/core/types.hpp>
#include <llec/manifold/manifold_options.hpp>
#include <llec/manifold/tuning.hpp>

namespace llec {

/// The points that manifold mode embeds, as from `select_manifold_sample`.
struct ManifoldSample {
  Matrix<double> points;   ///< D x m: the landmarks, all distinct.
  Vector<double> weights;  ///< What each stands for, as shares of the total.
  /// How many independent observations each is worth against sampling noise: 1, but for a pile.
  Vector<double> observations;
  Index distinct_points = 0;  ///< With weight, in the whole set.
  double total_weight = 1;    ///< Of the whole set: the number of points, if each has the weight 1.
};

namespace detail {

/// The sum, kept finite.
template <class Scalar>
double total_weight_of(const VectorRef<Scalar>& weights) {
  double total = 0;
  for (const Scalar weight : weights) total += std::min<double>(weight, 1e100);
  return total;
}

/// How many points may be embedded: those of the options, or twice what the clusters need.
inline Index landmark_limit(const ManifoldOptions& options, Index clusters) {
  return std::max<Index>(options.landmarks, 2 * clusters * tuned::least_group);
}

/// So many piles of copies can be the clusters; more are measurements that were repeated.
inline Index most_piles(Index clusters) {
  return std::max(tuned::usual_coordinates / 2, clusters);
}

/// How many observations a point with `share` of the `total` weight is worth. It is 1 unless the
/// point is a pile: it has enough copies for a group, and either few points can have as many, or it
/// has far more than is usual among the `distinct` ones.
inline double observations_of(double share, double total, Index distinct, Index clusters) {
  const bool stands_out = share * static_cast<double>(most_piles(clusters) + 1) > 1 ||
                          share * static_cast<double>(distinct) >= tuned::least_group;
  const double copies = share * total;
  return stands_out && copies >= tuned::least_group ? std::min<double>(copies, tuned::largest_clump)
                                                    : 1;
}

LLEC_DETAIL_LAZY void check_sample(const ManifoldSample& sample) {
  check_points<double>("sample.points", sample.points);
  check_weights<double>(sample.weights, sample.points.cols());
  check_point_count("sample.observations.size()", sample.observations.size(), sample.points.cols());
  require_positive("sample.total_weight", sample.total_weight);
  for (const double count : sample.observations) {
    require(is_finite(count) && count >= 1, "one of sample.observations", count, "be at least 1");
  }
}

}  // namespace detail
}  // namespace llec
