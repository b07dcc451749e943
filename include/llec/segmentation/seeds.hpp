#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include <llec/core/checks.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/scaling.hpp>
#include <llec/segmentation/peeling.hpp>
#include <llec/segmentation/tuning.hpp>

namespace llec {
namespace detail {

inline void scale_tolerances(SegmentationOptions& options, double subspace_divisor, double factor) {
  options.subspace_tolerance = options.subspace_tolerance / subspace_divisor * factor;
  options.ball_radius = options.ball_radius / subspace_divisor * factor;
  options.color_tolerance = options.color_tolerance * subspace_divisor * factor;
}

inline void check_segmentation(const Segmentation& segmentation, Index point_count) {
  check_point_count("segmentation.labels.size()", segmentation.labels.size(), point_count);
  const auto count = static_cast<Index>(segmentation.subspaces.size());
  for (Index i = 0; i < point_count; ++i) {
    const int label = segmentation.labels[i];
    require(label >= 0 && label < count, "a label", label,
            "be at least 0 and below the number of subspaces, ", count);
  }
  for (const Subspace& subspace : segmentation.subspaces) {
    require(subspace.seed >= 0 && subspace.seed < point_count, "a subspace's seed", subspace.seed,
            "be one of the ", point_count, " points");
  }
}

}  // namespace detail

/// `segment_subspaces`, with both tolerances scaled until somewhat more than `count` subspaces
/// result, which is what `resize_centers` does best with. It peels at most three times.
///
/// \param count The number of centres wanted; 0 takes the tolerances as they are.
template <class Coordinates, class Points>
Segmentation segment_for_count(const Eigen::MatrixBase<Coordinates>& coordinates,
                               const Eigen::MatrixBase<Points>& points, Index count,
                               const SegmentationOptions& options = {}, std::uint64_t seed = 0,
                               const Execution& execution = {}) {
  namespace tuned = detail::tuned;
  detail::require_at_least("count", count, 0);
  if (count == 0 || points.cols() == 0) {
    return segment_subspaces(coordinates, points, options, seed, execution);
  }
  options.validate();
  const auto size = static_cast<double>(points.cols());
  const double aim = std::min(tuned::seed_surplus * static_cast<double>(count), size);
  SegmentationOptions steered = options;
  // The paper's b = 50 is for 10,000 pixels; here a neighbourhood is at most one cluster's share.
  steered.seed_neighbor = std::min(options.seed_neighbor, static_cast<int>(size / aim) + 1);
  double narrowing = std::clamp(std::sqrt(static_cast<double>(count) / tuned::narrowing_from), 1.0,
                                tuned::most_narrowing);
  double found = tuned::usual_subspaces;
  for (int peeling = 1;; ++peeling, narrowing = 1) {
    detail::scale_tolerances(steered, narrowing, std::sqrt(found / aim));
    Segmentation segmentation = segment_subspaces(coordinates, points, steered, seed, execution);
    found = static_cast<double>(segmentation.subspaces.size());
    const bool close = found >= aim / tuned::seed_surplus && found <= aim * tuned::seed_surplus;
    if (close || peeling == tuned::most_peelings) return segmentation;
  }
}

/// The paper's prototypes: mu_s = sum w_i x_i / sum w_i over the points of subspace s.
///
/// \param points  The data x, D x p; not the embedding.
/// \param weights One per point. A subspace without weight gets its seed.
/// \return D x S, in double.
template <class Points, class Weights>
Matrix<double> subspace_means(const Segmentation& segmentation,
                              const Eigen::MatrixBase<Points>& points,
                              const Eigen::MatrixBase<Weights>& weights) {
  const MatrixRef<typename Points::Scalar> view(points);
  const VectorRef<typename Weights::Scalar> masses(weights);
  detail::check_points<typename Points::Scalar>("points", view);
  detail::check_weights<typename Weights::Scalar>(masses, view.cols());
  detail::check_segmentation(segmentation, view.cols());

  const double scale = detail::unit_scale<double>(detail::largest_magnitude(view));
  Matrix<double> means(view.rows(), static_cast<Index>(segmentation.subspaces.size()));
  const auto pull = [&](Index label, Index point, double share) {
    for (Index row = 0; row < view.rows(); ++row) {
      means(row, label) += share * (double{view(row, point)} * scale - means(row, label));
    }
  };
  std::fill_n(means.data(), means.size(), 0.0);
  Index next = 0;
  for (const Subspace& subspace : segmentation.subspaces) pull(next++, subspace.seed, 1);
  Vector<double> sums = detail::filled(means.cols(), 0.0);
  for (Index i = 0; i < view.cols(); ++i) {
    const double weight = masses[i];
    if (weight > 0)
      pull(segmentation.labels[i], i, weight / (sums[segmentation.labels[i]] += weight));
  }
  return detail::scaled(std::move(means), 1 / scale);
}

}  // namespace llec
