#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include <llec/core/equal_columns.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/unit_columns.hpp>
#include <llec/pipeline/clustering.hpp>
#include <llec/pipeline/sketch.hpp>
#include <llec/sampling/ordering.hpp>

namespace llec::detail {

/// The distinct points that have weight, in space-filling order.
template <class Scalar>
struct OrderedPoints {
  Eigen::VectorXi columns;  ///< Of the input.
  Vector<Scalar> weights;
  Scalar scale = 1;          ///< Brings the points to about 1.
  Eigen::VectorXi place_of;  ///< Per input point, its place in `columns`; -1 if it has no weight.
  std::optional<Sketch<Scalar>> sketch;
  Eigen::VectorXi order;  ///< As `columns`, of the sketch.
};

template <class Scalar>
OrderedPoints<Scalar> order_points(const MatrixRef<Scalar>& points, const Vector<double>& weights,
                                   bool may_sketch, const Execution& execution) {
  report(execution, Stage::sampling, 0);
  const EqualColumns groups = equal_columns<Scalar>(points);
  Vector<double> sums = Vector<double>::Zero(groups.first.size());
  for (Index i = 0; i < points.cols(); ++i) sums[groups.group_of[i]] += weights[i];
  Eigen::VectorXi kept(sums.size());
  Index count = 0;
  Scalar largest = 0;
  for (Index group = 0; group < sums.size(); ++group) {
    if (sums[group] == 0) continue;
    kept[count++] = groups.first[group];
    largest = std::max(largest, points.col(groups.first[group]).cwiseAbs().maxCoeff());
  }
  kept.conservativeResize(count);

  OrderedPoints<Scalar> ordered;
  ordered.scale = unit_scale(largest);
  if (may_sketch)
    ordered.sketch = sketch_points<Scalar>(points, kept, ordered.scale, execution.threads);
  if (ordered.sketch) {
    ordered.order = leaf_order<Scalar>(ordered.sketch->points, execution);
  } else if (count == points.cols()) {
    ordered.order = leaf_order<Scalar>(points, execution);
  } else {
    ordered.order = leaf_order<Scalar>(pick_columns<Scalar>(points, kept), execution);
  }

  ordered.columns.resize(count);
  ordered.weights.resize(count);
  Eigen::VectorXi place_of_group = Eigen::VectorXi::Constant(sums.size(), -1);
  const double heaviest = sums.maxCoeff();
  for (int place = 0; place < count; ++place) {
    ordered.columns[place] = kept[ordered.order[place]];
    const int group = groups.group_of[ordered.columns[place]];
    ordered.weights[place] =
        std::max(static_cast<Scalar>(sums[group] / heaviest), std::numeric_limits<Scalar>::min());
    place_of_group[group] = place;
  }
  ordered.place_of = groups.group_of;
  for (int& place : ordered.place_of) place = place_of_group[place];
  return ordered;
}

/// The scalable procedure, from `seeds` in the data's units if there are any.
template <class Scalar>
void fit_scalable(const MatrixRef<Scalar>& points, const Vector<double>& weights,
                  const std::optional<Matrix<double>>& seeds, Options options,
                  Result<Scalar>& result) {
  Summary& summary = result.summary;
  Stopwatch watch;
  const bool by_angle = options.metric == Metric::spectral_angle;
  const bool may_sketch =
      !seeds && !by_angle && options.clusters > 0 && options.start != Start::random_in_cube;
  OrderedPoints<Scalar> ordered =
      order_points<Scalar>(points, weights, may_sketch, execution_of(options));
  const double scale = ordered.scale;
  summary.distinct_points = ordered.columns.size();
  options.clusters = static_cast<int>(std::min<Index>(options.clusters, summary.distinct_points));
  options.segmentation.color_unit *= scale;
  options.embedding.radius *= scale;
  const PointSource<Scalar> full = [&](Index begin, Index end) {
    Matrix<Scalar> part = pick_columns<Scalar>(points, ordered.columns.segment(begin, end - begin));
    part *= ordered.scale;
    return part;
  };
  const PointSource<Scalar> sketched = [&](Index begin, Index end) {
    return pick_columns<Scalar>(ordered.sketch->points, ordered.order.segment(begin, end - begin));
  };
  Clustering<Scalar> clustering({points.rows(), ordered.columns.size(), options.threads, full},
                                std::move(ordered.weights),
                                ordered.sketch ? ordered.sketch->points.rows() : points.rows(),
                                ordered.sketch ? sketched : full, options, summary);
  summary.seconds.sampling += watch.lap();

  Centers centers{seeds ? Matrix<double>(*seeds * scale) : clustering.seeds(options.clusters)};
  require(centers.positions.cwiseAbs().maxCoeff() < 1e15,
          "the size of initial_centers relative to the points",
          centers.positions.cwiseAbs().maxCoeff(), "be below 1e15");
  if (by_angle) centers.radius = scale;
  watch.lap();
  const Index count =
      std::min(options.clusters > 0 ? options.clusters : centers.count(), summary.distinct_points);
  clustering.search(centers, count);
  if (ordered.sketch) centers.positions = ordered.sketch->lift(centers.positions);
  keep_on_sphere(centers);
  clustering.finish(centers, count);

  if (!seeds && summary.landmarks > 0) {
    if (ordered.sketch) summary.trace.points = ordered.sketch->lift(summary.trace.points);
    summary.trace.points /= scale;
  }
  for (double& value : summary.distortions) value = value / scale / scale;
  result.centers = centers.positions.cast<Scalar>() / ordered.scale;
  if (ordered.place_of.minCoeff() >= 0) {
    result.labels = ordered.place_of;
    for (int& label : result.labels) label = clustering.all().labels()[label];
  } else {
    result.labels = nearest_centers<Scalar>(points, result.centers, options.threads);
  }
  summary.seconds.refinement += watch.lap();
}

/// `points` are of length 1 under the spectral angle.
template <class Scalar>
Result<Scalar> fit_prepared(const MatrixRef<Scalar>& points, const Vector<double>& weights,
                            const Options& options) {
  Result<Scalar> result;
  result.metric = options.metric;
  std::optional<Matrix<double>> seeds;
  if (options.start == Start::given) {
    check_points<double>("initial_centers", options.initial_centers, points.rows());
    seeds = options.initial_centers;
  } else if (options.start == Start::llec && options.procedure == Procedure::paper) {
    check_paper_size(points.cols());
    seeds = literal_seeds<Scalar>(points, weights, options, result.summary);
  }
  if (seeds && options.metric == Metric::spectral_angle) seeds = unit_columns<double>(*seeds);

  if (result.summary.subspaces > 0 && keeps_subspaces(options)) {
    result.centers = seeds->template cast<Scalar>();
    result.labels = result.summary.trace.segmentation.labels;
    result.summary.distinct_points = equal_columns<Scalar>(points).first.size();
  } else {
    fit_scalable<Scalar>(points, weights, seeds, options, result);
  }
  return result;
}

template <class Scalar>
Result<Scalar> fit_points(const MatrixRef<Scalar>& points, const VectorRef<Scalar>& given_weights,
                          const Options& options) {
  check_points<Scalar>("points", points);

  check_weights<Scalar>(given_weights, points.cols());
  const Vector<double> weights =
      (given_weights * unit_scale(given_weights.maxCoeff())).template cast<double>();
  if (options.metric == Metric::euclidean) {
    Result<Scalar> result = fit_prepared<Scalar>(points, weights, options);
    result.distortion = distortion_of<Scalar>(points, weights, result.centers, result.labels);
    return result;
  }

  // A zero point has no direction, so it has no say.
  const Matrix<Scalar> directions = unit_columns<Scalar>(points);
  const Vector<double> say =
      weights.array() *
      directions.colwise().squaredNorm().transpose().array().sign().template cast<double>();
  Result<Scalar> result =
      fit_prepared<Scalar>(directions, say.maxCoeff() > 0 ? say : weights, options);
  result.distortion = distortion_of<Scalar>(directions, weights, result.centers, result.labels);
  return result;
}

}  // namespace llec::detail
