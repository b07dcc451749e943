#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include <llec/core/checks.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/types.hpp>

namespace llec {

/// Each landmark is the weighted mean of a run of consecutive points.
template <class Scalar>
struct Landmarks {
  Matrix<Scalar> points;
  Vector<Scalar> weights;  ///< Of the run, summed.
  Eigen::VectorXi ends;    ///< One past the run's last point.
};

namespace detail {

/// Joins neighbours in the sequence, cheapest first, a share of them per pass. Ward's cost is
/// |a - b|^2 w_a w_b / (w_a + w_b); taking the root of the weight factor keeps rare, distant
/// points apart for longer. `Dimension` is Eigen::Dynamic unless known.
template <int Dimension, class Scalar>
void join_cheapest_runs(Landmarks<Scalar>& runs, Index count) {
  const Index dimension = Dimension > 0 ? Dimension : runs.points.rows();
  const auto point = [&, data = runs.points.data()](Index i) {
    return Eigen::Map<Eigen::Matrix<Scalar, Dimension, 1>>(data + i * dimension, dimension);
  };
  Vector<Scalar>& weights = runs.weights;
  Index size = runs.points.cols();
  Eigen::Array<Scalar, Eigen::Dynamic, 1> costs(size);
  std::vector<Scalar> sample;
  while (size > count) {
    const Index pairs = size - 1;
    for (Index i = 0; i < pairs; ++i) costs[i] = (point(i) - point(i + 1)).squaredNorm();
    const auto left = weights.head(pairs).array();
    const auto right = weights.segment(1, pairs).array();
    costs.head(pairs) *=
        (left * (right / (left + right).max(std::numeric_limits<Scalar>::min()))).sqrt();

    sample.clear();
    for (Index i = 0; i < pairs; i += pairs / 256 + 1) sample.push_back(costs[i]);
    // Cheap pairs overlap, so somewhat more must qualify than are to be joined.
    const double excess = static_cast<double>(size - count) / static_cast<double>(pairs);
    const double share = std::min(excess < 0.75 ? 0.5 : 0.7, 1.3 * excess);
    const auto cut =
        sample.begin() + static_cast<Index>(share * static_cast<double>(sample.size()));
    std::nth_element(sample.begin(), cut, sample.end());
    const Scalar threshold = *cut;

    Index kept = 0;
    for (Index i = 0; i < size; ++kept) {
      // Without a branch: a run that is not joined is blended with itself.
      const Index joined = (i < pairs) & (costs[i] <= threshold) & (size - i + kept > count);
      const Scalar added = weights[i + joined] * static_cast<Scalar>(joined);
      const Scalar weight = weights[i] + added;
      const Scalar pull = added / std::max(weight, std::numeric_limits<Scalar>::min());
      point(kept) = point(i) + pull * (point(i + joined) - point(i));
      weights[kept] = weight;
      runs.ends[kept] = runs.ends[i + joined];
      i += 1 + joined;
    }
    size = kept;
  }
  runs.points.conservativeResize(Eigen::NoChange, size);
  runs.weights.conservativeResize(size);
  runs.ends.conservativeResize(size);
}

/// `select_landmarks` for checked points of moderate size, whose storage it takes over.
template <class Scalar>
Landmarks<Scalar> condense(Matrix<Scalar> points, Vector<Scalar> weights, Index count) {
  Landmarks<Scalar> runs{std::move(points), std::move(weights), {}};
  runs.ends.resize(runs.points.cols());
  for (int i = 0; i < runs.ends.size(); ++i) runs.ends[i] = i + 1;
  if (runs.points.rows() == 3) {
    join_cheapest_runs<3>(runs, count);
  } else {
    join_cheapest_runs<Eigen::Dynamic>(runs, count);
  }
  return runs;
}

/// The same without `ends`, for a set of any size. A large one is first thinned part by part, which
/// is parallel and stays in the cache.
template <class Scalar>
Landmarks<Scalar> condense(Index dimension, const PointSource<Scalar>& source,
                           const Vector<Scalar>& weights, Index count, int threads) {
  constexpr Index part = 16384;
  const Index size = weights.size();
  const Index ratio = std::min<Index>(size / (8 * count), 16);
  if (ratio < 2 || size < 2 * part) return condense<Scalar>(source(0, size), weights, count);

  const Index per_part = ceil_div(part, ratio);
  const Index thinned = size / part * per_part + ceil_div(size % part, ratio);
  Matrix<Scalar> points(dimension, thinned);
  Vector<Scalar> sums(thinned);
  parallel_ranges(size, part, threads, [&](Index begin, Index end, int /*worker*/) {
    const Landmarks<Scalar> runs = condense<Scalar>(
        source(begin, end), weights.segment(begin, end - begin), ceil_div(end - begin, ratio));
    points.middleCols(begin / part * per_part, runs.points.cols()) = runs.points;
    sums.segment(begin / part * per_part, runs.points.cols()) = runs.weights;
  });
  Landmarks<Scalar> runs = condense<Scalar>(std::move(points), std::move(sums), count);
  runs.ends.resize(0);
  return runs;
}

}  // namespace detail

/// Condenses points in space-filling order (see `spatial_order`) to at most `count` landmarks in
/// that order, in linear time. Dense regions are thinned most, so rare points stay represented.
template <class Points, class Weights>
Landmarks<typename Points::Scalar> select_landmarks(const Eigen::MatrixBase<Points>& points,
                                                    const Eigen::MatrixBase<Weights>& weights,
                                                    Index count) {
  using Scalar = typename Points::Scalar;
  detail::check_points<Scalar>("points", points);
  detail::check_weights<Scalar>(weights, points.cols());
  detail::require_at_least("count", count, 1);
  const Scalar scale = detail::unit_scale(points.cwiseAbs().maxCoeff());
  const Scalar weight_scale = detail::unit_scale(weights.maxCoeff());
  Landmarks<Scalar> landmarks =
      detail::condense<Scalar>(points * scale, weights * weight_scale, count);
  landmarks.points /= scale;
  landmarks.weights /= weight_scale;
  return landmarks;
}

}  // namespace llec
