#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <llec/core/equal_columns.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/unit_columns.hpp>
#include <llec/pipeline/clustering.hpp>
#include <llec/sampling/ordering.hpp>

namespace llec::detail {

/// The distinct points that have weight, in space-filling order, scaled to about 1.
template <class Scalar>
struct OrderedPoints {
  Matrix<Scalar> points;
  Vector<Scalar> weights;
  Scalar scale = 1;
  Eigen::VectorXi place_of;  ///< Per input point, its column here; -1 if it has no weight.
};

template <class Scalar>
OrderedPoints<Scalar> order_points(const MatrixRef<Scalar>& points, const Vector<double>& weights,
                                   const Execution& execution) {
  report(execution, Stage::sampling, 0);
  const EqualColumns groups = equal_columns<Scalar>(points);
  Vector<double> sums = Vector<double>::Zero(groups.first.size());
  for (Index i = 0; i < points.cols(); ++i) sums[groups.group_of[i]] += weights[i];
  std::vector<int> kept;
  for (int group = 0; group < sums.size(); ++group) {
    if (sums[group] > 0) kept.push_back(groups.first[group]);
  }
  Eigen::VectorXi sources = Eigen::VectorXi::Map(kept.data(), static_cast<Index>(kept.size()));
  const bool whole = sources.size() == points.cols();
  const Eigen::VectorXi order =
      whole ? leaf_order<Scalar>(points, execution)
            : leaf_order<Scalar>(pick_columns<Scalar>(points, sources), execution);
  sources = sources(order).eval();

  OrderedPoints<Scalar> ordered{Matrix<Scalar>(points.rows(), sources.size()), {}, 1, {}};
  prefer_large_pages(ordered.points.data(), ordered.points.size());
  for (Index i = 0; i < sources.size(); ++i) ordered.points.col(i) = points.col(sources[i]);
  ordered.scale = unit_scale(ordered.points.cwiseAbs().maxCoeff());
  ordered.points *= ordered.scale;
  const Eigen::VectorXi ordered_groups = groups.group_of(sources);
  ordered.weights = (sums(ordered_groups) / sums.maxCoeff())
                        .template cast<Scalar>()
                        .cwiseMax(std::numeric_limits<Scalar>::min());
  Eigen::VectorXi place_of_group = Eigen::VectorXi::Constant(sums.size(), -1);
  for (int place = 0; place < sources.size(); ++place)
    place_of_group[ordered_groups[place]] = place;
  ordered.place_of = place_of_group(groups.group_of);
  return ordered;
}

/// The scalable procedure, from `seeds` in the data's units if there are any.
template <class Scalar>
void fit_scalable(const MatrixRef<Scalar>& points, const Vector<double>& weights,
                  const std::optional<Matrix<double>>& seeds, Options options,
                  Result<Scalar>& result) {
  Summary& summary = result.summary;
  Stopwatch watch;
  OrderedPoints<Scalar> ordered = order_points<Scalar>(points, weights, execution_of(options));
  const double scale = ordered.scale;
  summary.distinct_points = ordered.points.cols();
  options.clusters = static_cast<int>(std::min<Index>(options.clusters, summary.distinct_points));
  options.segmentation.color_unit *= scale;
  options.embedding.radius *= scale;
  Clustering<Scalar> clustering(std::move(ordered.points), std::move(ordered.weights), options,
                                summary);
  summary.seconds.sampling += watch.lap();

  Centers centers{seeds ? Matrix<double>(*seeds * scale) : clustering.seeds(options.clusters)};
  if (!seeds) summary.trace.points /= scale;
  require(centers.positions.cwiseAbs().maxCoeff() < 1e15,
          "the size of initial_centers relative to the points",
          centers.positions.cwiseAbs().maxCoeff(), "be below 1e15");
  if (options.metric == Metric::spectral_angle) centers.radius = scale;
  watch.lap();
  const Index count =
      std::min(options.clusters > 0 ? options.clusters : centers.count(), summary.distinct_points);
  clustering.search(centers, count);
  keep_on_sphere(centers);
  clustering.finish(centers, count);
  for (double& value : summary.distortions) value = value / scale / scale;

  result.centers = centers.positions.cast<Scalar>() / ordered.scale;
  result.labels = ordered.place_of.minCoeff() >= 0
                      ? Eigen::VectorXi(clustering.all().labels()(ordered.place_of))
                      : nearest_centers<Scalar>(points, result.centers, options.threads);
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
