#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include <llec/core/checks.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/point_source.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/types.hpp>
#include <llec/sampling/tuning.hpp>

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
  const auto point = [&, data = runs.points.data()](Index i) { return data + i * dimension; };
  using Point = Eigen::Map<const Eigen::Matrix<Scalar, Dimension, 1>>;
  constexpr Scalar tiny = std::numeric_limits<Scalar>::min();
  Vector<Scalar>& weights = runs.weights;
  Index size = runs.points.cols();
  Vector<Scalar> costs(size);
  std::vector<Scalar> sample;
  while (size > count) {
    const Index pairs = size - 1;
    for (Index i = 0; i < pairs; ++i)
      costs[i] = weights[i] * (weights[i + 1] / std::max(weights[i] + weights[i + 1], tiny));
    Eigen::Map<Vector<Scalar>> factors(costs.data(), pairs);
    factors = factors.cwiseSqrt();
    for (Index i = 0; i < pairs; ++i)
      costs[i] *= (Point(point(i), dimension) - Point(point(i + 1), dimension)).squaredNorm();

    sample.clear();
    for (Index i = 0; i < pairs; i += pairs / tuned::cost_sample_size + 1)
      sample.push_back(costs[i]);
    const double excess = static_cast<double>(size - count) / static_cast<double>(pairs);
    const double share =
        std::min(excess < tuned::far_excess ? tuned::careful_join_share : tuned::hasty_join_share,
                 tuned::join_surplus * excess);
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
      const Scalar pull = added / std::max(weight, tiny);
      const Scalar* own = point(i);
      const Scalar* next = point(i + joined);
      Scalar* blend = point(kept);
      for (Index d = 0; d < dimension; ++d) blend[d] = own[d] + pull * (next[d] - own[d]);
      weights[kept] = weight;
      runs.ends[kept] = runs.ends[i + joined];
      i += 1 + joined;
    }
    size = kept;
  }
  runs = {with_columns(runs.points, size), with_size(runs.weights, size),
          with_size(runs.ends, size)};
}

/// Each point as a run of its own. `first` is the place of the first in the whole set.
template <class Scalar>
Landmarks<Scalar> single_runs(Matrix<Scalar> points, Vector<Scalar> weights, Index first = 0) {
  Eigen::VectorXi ends(points.cols());
  std::iota(ends.data(), ends.data() + ends.size(), static_cast<int>(first + 1));
  return {std::move(points), std::move(weights), std::move(ends)};
}

template <class Scalar>
Landmarks<Scalar> condense(Landmarks<Scalar> runs, Index count) {
  if (runs.points.rows() == 3) {
    join_cheapest_runs<3>(runs, count);
  } else {
    join_cheapest_runs<Eigen::Dynamic>(runs, count);
  }
  return runs;
}

/// `select_landmarks` for checked points of moderate size. A large set is first thinned part by
/// part, which is parallel and stays in the cache.
template <class Scalar>
Landmarks<Scalar> condense(Index dimension, const PointSource<Scalar>& source,
                           const Vector<Scalar>& weights, Index count, const Execution& execution) {
  constexpr Index part = tuned::thinning_part;
  const Index size = weights.size();
  const auto condense_part = [&](Index begin, Index end, Index kept) {
    Vector<Scalar> own(end - begin);
    std::copy_n(weights.data() + begin, own.size(), own.data());
    return condense<Scalar>(single_runs(source(begin, end), std::move(own), begin), kept);
  };
  const Index ratio = std::min(size / tuned::thinned_surplus / count, tuned::most_thinning);
  if (ratio < 2 || size < 2 * part) return condense_part(0, size, count);

  const Index per_part = ceil_div(part, ratio);
  const Index total = size / part * per_part + ceil_div(size % part, ratio);
  Landmarks<Scalar> thinned{Matrix<Scalar>(dimension, total), Vector<Scalar>(total),
                            Eigen::VectorXi(total)};
  parallel_ranges(size, part, execution, [&](Index begin, Index end, int /*worker*/) {
    const Landmarks<Scalar> runs = condense_part(begin, end, ceil_div(end - begin, ratio));
    const Index at = begin / part * per_part;
    std::copy_n(runs.points.data(), runs.points.size(), &thinned.points(0, at));
    std::copy_n(runs.weights.data(), runs.weights.size(), &thinned.weights[at]);
    std::copy_n(runs.ends.data(), runs.ends.size(), &thinned.ends[at]);
  });
  return condense<Scalar>(std::move(thinned), count);
}

}  // namespace detail

/// Condenses points to at most `count` landmarks, in linear time, by joining neighbours in the
/// sequence. Dense regions are thinned most, so rare points stay represented.
///
/// \param points  D x p, in space-filling order (see `spatial_order`), which the result keeps.
/// \param weights One per point: not negative, and not all zero.
template <class Points, class Weights>
Landmarks<typename Points::Scalar> select_landmarks(const Eigen::MatrixBase<Points>& points,
                                                    const Eigen::MatrixBase<Weights>& weights,
                                                    Index count, const Execution& execution = {}) {
  using Scalar = typename Points::Scalar;
  const MatrixRef<Scalar> view(points);
  detail::check_points<Scalar>("points", view);
  detail::check_weights<Scalar>(weights, view.cols());
  detail::require_at_least("count", count, 1);
  const Scalar scale = detail::unit_scale(detail::largest_magnitude(view));
  const Scalar weight_scale = detail::unit_scale(weights.maxCoeff());
  Landmarks<Scalar> landmarks =
      detail::condense<Scalar>(view.rows(), detail::source_of<Scalar>(view, scale),
                               weights * weight_scale, count, execution);
  landmarks.points /= scale;
  landmarks.weights /= weight_scale;
  return landmarks;
}

}  // namespace llec
