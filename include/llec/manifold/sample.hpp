#pragma once

#include <llec/core/checks.hpp>
#include <llec/core/types.hpp>

namespace llec {

/// The points that manifold mode embeds, as from `select_manifold_sample`.
struct ManifoldSample {
  Matrix<double> points;   ///< D x m: the landmarks, all distinct.
  Vector<double> weights;  ///< What each stands for, as shares of the total.
  /// How many independent observations each is worth against sampling noise: 1, but for a pile.
  Vector<double> observations;
  Index distinct_points = 0;  ///< With weight, in the whole set.
};

namespace detail {

LLEC_DETAIL_LAZY void check_sample(const ManifoldSample& sample) {
  check_points<double>("sample.points", sample.points);
  check_weights<double>(sample.weights, sample.points.cols());
  check_point_count("sample.observations.size()", sample.observations.size(), sample.points.cols());
  for (const double count : sample.observations) {
    require(is_finite(count) && count >= 1, "one of sample.observations", count, "be at least 1");
  }
}

}  // namespace detail
}  // namespace llec
