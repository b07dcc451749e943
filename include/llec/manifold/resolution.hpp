#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include <llec/core/column_math.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/random.hpp>
#include <llec/core/ranking.hpp>
#include <llec/embedding/neighbors.hpp>
#include <llec/manifold/sample.hpp>
#include <llec/manifold/tuning.hpp>

// Repeated measurements and rounding leave gaps that say nothing about the data's shape. These
// functions take them out of a sample, whose points are of moderate size.
namespace llec::detail {

/// Tells a pile, which is a group in its own right, from a point that was merely repeated.
struct PileRule {
  double rows;          ///< Of the whole set: the sum of its weights.
  Index most_clusters;  ///< If there were more piles, they would not be the clusters.

  [[nodiscard]] bool is_pile(double share) const {
    return share * rows >= tuned::least_pile && share * static_cast<double>(most_clusters + 1) > 1;
  }
};

LLEC_DETAIL_LAZY NeighborGraph nearest_few(const Matrix<double>& points, int count,
                                           const Execution& execution) {
  EmbeddingOptions options;
  options.neighbors = count;
  return find_neighbors(points, options, execution);
}

/// Makes one point of each clump that is tiny beside its distance to all else, unless it is a pile.
LLEC_DETAIL_LAZY ManifoldSample join_near_duplicates(ManifoldSample sample, const PileRule& piles,
                                                     const Execution& execution) {
  const NeighborGraph graph = nearest_few(sample.points, tuned::largest_clump, execution);
  Eigen::VectorXi kept(graph.size());
  Vector<double> weights(graph.size());
  Eigen::VectorXi is_taken = filled(graph.size(), 0);
  Index count = 0;
  for (int i = 0; i < graph.size(); ++i) {
    if (is_taken[i] != 0) continue;
    const auto neighbors = graph.of(i);
    Index copies = 0;
    double share = sample.weights[i];
    double inner = 0;
    for (Index rank = 0; rank < neighbors.size() && !piles.is_pile(share); ++rank) {
      const double outer = distance_between(sample.points, i, neighbors[rank]);
      if (inner < tuned::clump_width * outer) copies = rank;
      inner = outer;
      share += sample.weights[neighbors[rank]];
    }
    is_taken[i] = 1;
    weights[count] = sample.weights[i];
    for (const int copy : neighbors.head(copies)) {
      if (std::exchange(is_taken[copy], 1) == 0) weights[count] += sample.weights[copy];
    }
    kept[count++] = i;
  }
  sample.points = pick_columns<double>(sample.points, kept.data(), count);
  sample.weights = with_size(weights, count);
  return sample;
}

/// The step between a feature's values, if they are many and mostly one step apart; otherwise 0.
LLEC_DETAIL_LAZY double rounding_step(const Matrix<double>& points, Index feature) {
  std::vector<double> gaps;
  const std::vector<Ranked> values =
      ranked_by(points.cols(), [&](Index i) { return points(feature, i); });
  for (auto value = values.begin() + 1; value != values.end(); ++value) {
    if (value->first > (value - 1)->first) gaps.push_back(value->first - (value - 1)->first);
  }
  if (static_cast<Index>(gaps.size()) + 1 < tuned::least_rounded_values) return 0;
  std::sort(gaps.begin(), gaps.end());
  return gaps[gaps.size() / 2] < 1.5 * gaps.front() ? gaps[gaps.size() / 2] : 0;
}

/// Per feature, the step of a rounding that is coarse enough to part neighbours, or 0. A step that
/// is wider than all the other features together sets groups apart, and is no rounding.
LLEC_DETAIL_LAZY Vector<double> coarse_steps(const ManifoldSample& sample, double rows,
                                             const Execution& execution) {
  const Matrix<double>& points = sample.points;
  Vector<double> steps = filled(points.rows(), 0.0);
  if (points.cols() < tuned::least_rounded_values) return steps;
  const NeighborGraph graph = nearest_few(points, 2, execution);
  const double spacing = median_of(
      points.cols(), [&](Index i) { return distance_between(points, i, graph.of(i)[1]); });
  // A full grid has neighbours one step apart too, but hides nothing unless its points repeat.
  const bool repeats = rows >= 2 * static_cast<double>(sample.distinct_points);
  const double least_step = spacing * (repeats ? 0.99 : 1.01);
  const Vector<double> ranges = points.rowwise().maxCoeff() - points.rowwise().minCoeff();
  const double diagonal2 = ranges.squaredNorm();
  for (Index feature = 0; feature < points.rows(); ++feature) {
    if (ranges[feature] < least_step * (tuned::least_rounded_values - 1)) continue;
    const double step = rounding_step(points, feature);
    const double others2 = diagonal2 - ranges[feature] * ranges[feature];
    if (step >= least_step && (others2 == 0 || step * step <= others2)) steps[feature] = step;
  }
  return steps;
}

/// Spreads the points evenly over the values that rounding may have taken them from. As far as
/// `most` points allow, a point with copies is drawn again for each.
LLEC_DETAIL_LAZY ManifoldSample undo_rounding(ManifoldSample sample, double rows, Index most,
                                              const Execution& execution) {
  const Vector<double> steps = coarse_steps(sample, rows, execution);
  if (steps.maxCoeff() == 0) return sample;
  const auto spare = static_cast<double>(most - sample.points.cols());
  std::vector<int> columns;
  std::vector<double> shares;
  for (int i = 0; i < sample.points.cols(); ++i) {
    const double share = sample.weights[i];
    const double draws =
        std::max(1.0, std::min(std::round(share * rows), std::ceil(share * spare)));
    columns.insert(columns.end(), static_cast<std::size_t>(draws), i);
    shares.resize(columns.size(), share / draws);
  }
  const auto count = static_cast<Index>(columns.size());
  sample.points = pick_columns<double>(sample.points, columns.data(), count);
  sample.weights = Vector<double>::Map(shares.data(), count);
  Random random(0);
  for (Index i = 0; i < sample.points.size(); ++i) {
    sample.points.data()[i] += steps[i % steps.size()] * (random.uniform() - 0.5);
  }
  return sample;
}

}  // namespace llec::detail
