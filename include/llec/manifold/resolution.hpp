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

LLEC_DETAIL_LAZY NeighborGraph nearest_few(const Matrix<double>& points, int count,
                                           const Execution& execution) {
  EmbeddingOptions options;
  options.neighbors = count;
  return find_neighbors(points, options, execution);
}

/// How many of a point's first `most` neighbours are near-duplicates of it: far nearer than the
/// next.
inline Index copies_among(const Matrix<double>& points, const NeighborGraph& graph, Index point,
                          Index most) {
  const auto neighbors = graph.of(point);
  const auto distance = [&](Index rank) {
    return distance_between(points, point, neighbors[rank]);
  };
  Index copies = std::max<Index>(std::min(most, neighbors.size() - 1), 0);
  while (copies > 0 && distance(copies - 1) >= tuned::negligible_length * distance(copies))
    --copies;
  return copies;
}

/// Makes one point of each clump of near-duplicates. Clumps that are large enough to be groups stay
/// as they are, unless there are more of them than `most_clusters`.
LLEC_DETAIL_LAZY ManifoldSample join_near_duplicates(ManifoldSample sample, Index most_clusters,
                                                     const Execution& execution) {
  const NeighborGraph graph = nearest_few(sample.points, tuned::largest_clump, execution);
  double groups = 0;
  for (Index i = 0; i < graph.size(); ++i) {
    const Index size = 1 + copies_among(sample.points, graph, i, tuned::largest_clump);
    if (size >= tuned::least_group) groups += 1 / static_cast<double>(size);
  }
  const Index most_copies = std::round(groups) > static_cast<double>(most_clusters)
                                ? tuned::largest_clump
                                : tuned::least_group - 2;

  Eigen::VectorXi kept(graph.size());
  Vector<double> weights(graph.size());
  Eigen::VectorXi is_taken = filled(graph.size(), 0);
  Index count = 0;
  for (int i = 0; i < graph.size(); ++i) {
    if (std::exchange(is_taken[i], 1) != 0) continue;
    weights[count] = sample.weights[i];
    const auto neighbors = graph.of(i);
    for (const int copy : neighbors.head(copies_among(sample.points, graph, i, most_copies))) {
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
LLEC_DETAIL_LAZY_REAL Vector<double> coarse_steps(const ManifoldSample& sample, double rows,
                                                  const Execution& execution) {
  const Matrix<Real>& points = sample.points;
  Vector<double> steps = filled(points.rows(), 0.0);
  if (points.cols() < tuned::least_rounded_values) return steps;
  const NeighborGraph graph = nearest_few(points, 2, execution);
  const double spacing = median_of(
      points.cols(), [&](Index i) { return distance_between(points, i, graph.of(i)[1]); });
  // A full grid has neighbours one step apart too, but hides nothing unless its points repeat.
  const bool repeats = rows >= 2 * static_cast<double>(sample.distinct_points);
  const double least_step = spacing * (repeats ? 0.99 : 1.01);
  const Vector<Real> ranges = points.rowwise().maxCoeff() - points.rowwise().minCoeff();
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
