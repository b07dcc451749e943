#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <llec/core/dense.hpp>
#include <llec/core/ranking.hpp>
#include <llec/core/scaling.hpp>
#include <llec/embedding/search/neighbor_search.hpp>
#include <llec/manifold/manifold_options.hpp>
#include <llec/manifold/resolution.hpp>
#include <llec/manifold/sample.hpp>
#include <llec/manifold/tuning.hpp>
#include <llec/sampling/representatives.hpp>

namespace llec {
namespace detail {

/// Thins `pool` evenly to `count` points, but keeps all those that the thinning would leave
/// farthest from a full neighbourhood. A small group apart from the rest is among them.
LLEC_DETAIL_LAZY ManifoldSample thin_but_keep_remote(ManifoldSample pool, Index count,
                                                     const Execution& execution) {
  const Index size = pool.points.cols();
  if (size <= count) return pool;
  const Matrix<double> probes =
      select_representatives(pool.points, pool.weights, count, execution).points;
  Vector<double> reach2(size);
  const TakeNeighbors take = [&](Index i, const std::vector<FoundNeighbor>& found) {
    reach2[i] = found.back().distance2;
  };
  for_each_with_neighbors(NeighborIndex<>(MatrixRef<double>(probes)), tuned::full_neighborhood,
                          pool.points, execution, take);

  const std::vector<Ranked> by_reach = ranked_by(size, [&](Index i) { return -reach2[i]; });
  Eigen::VectorXi remote(count / tuned::pool_per_landmark);
  Vector<double> weights(count);
  for (Index i = 0; i < remote.size(); ++i) {
    remote[i] = static_cast<int>(by_reach[static_cast<std::size_t>(i)].second);
    weights[i] = std::exchange(pool.weights[remote[i]], 0.0);
  }
  const Representatives<double> rest =
      select_representatives(pool.points, pool.weights, count - remote.size(), execution);
  const Vector<double> shares = scaled(rest.weights, pool.weights.sum());
  std::copy_n(shares.data(), shares.size(), weights.data() + remote.size());
  pool.points = side_by_side(pick_columns<double>(pool.points, remote), rest.points);
  pool.weights = with_size(weights, pool.points.cols());
  return pool;
}

}  // namespace detail

/// The landmarks of manifold mode: `select_representatives`, with three amendments. Remote places
/// get more landmarks of less weight, so that a small group is seen. Near-duplicates become one
/// point. A coarsely rounded feature is spread over its steps.
///
/// \param points   D x p, a column per point.
/// \param weights  One per point: not negative, and not all zero. A weight acts as so many copies.
/// \param clusters The number of clusters to come; 0 if unknown.
/// \param options  `landmarks` is used.
template <class Points, class Weights>
ManifoldSample select_manifold_sample(const Eigen::MatrixBase<Points>& points,
                                      const Eigen::MatrixBase<Weights>& weights, Index clusters = 0,
                                      const ManifoldOptions& options = {},
                                      const Execution& execution = {}) {
  using Scalar = typename Points::Scalar;
  namespace tuned = detail::tuned;
  options.validate();
  detail::require_at_least("clusters", clusters, 0);
  const Index count = detail::landmark_limit(options, clusters);
  const VectorRef<Scalar> given_weights(weights);
  Representatives<Scalar> pool =
      select_representatives(points, given_weights, tuned::pool_per_landmark * count, execution);
  const double rows = detail::total_weight_of<Scalar>(given_weights);

  Matrix<double> wide = detail::converted<double, Scalar>(pool.points);
  const double scale = detail::unit_scale(detail::largest_magnitude<double>(wide));
  ManifoldSample sample = detail::thin_but_keep_remote(
      {detail::scaled(std::move(wide), scale), std::move(pool.weights), {}, pool.distinct_points},
      count, execution);
  Index distinct = pool.distinct_points;
  // Clusters that are asked for come first, if need be from between near-duplicates.
  if (sample.points.cols() > clusters) {
    sample = detail::undo_rounding(std::move(sample), rows, count, execution);
    ManifoldSample joined =
        detail::join_near_duplicates(sample, detail::most_piles(clusters), execution);
    // Where near-duplicates are the rule, the clumps are the points that a pile must stand out
    // from.
    if (2 * joined.points.cols() < sample.points.cols()) distinct = joined.points.cols();
    if (joined.points.cols() >= clusters) sample = std::move(joined);
  }
  sample.points = detail::scaled(std::move(sample.points), 1 / scale);
  sample.observations = sample.weights;
  sample.total_weight = rows;
  // A point that was one of `draws` has about 1 / `draws` of the weight, which is not its own.
  const auto is_drawn = [&](double share, Index draws) {
    const double steps = share * static_cast<double>(draws);
    return pool.distinct_points > draws && 2 * steps > 1 && steps <= 2;
  };
  for (double& share : sample.observations) {
    share = is_drawn(share, count) || is_drawn(share, tuned::pool_per_landmark * count)
                ? 1
                : detail::observations_of(share, rows, distinct, clusters);
  }
  return sample;
}

}  // namespace llec
