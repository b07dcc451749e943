#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include <llec/core/equal_columns.hpp>
#include <llec/core/unit_columns.hpp>
#include <llec/pipeline/manifold.hpp>
#include <llec/pipeline/method.hpp>
#include <llec/pipeline/point_data.hpp>
#include <llec/refinement/nearest_center.hpp>

namespace llec::detail {

/// The seeds that do not come from the sample: the user's, or those of the paper's procedure.
template <class Scalar>
std::optional<Seeds> seeds_before_sampling(const PointData<Scalar>& data, const Options& options,
                                           const Plan& plan, StageClock& clock) {
  std::optional<Seeds> seeds;
  if (plan.start == Start::given) {
    check_points<double>("initial_centers", options.initial_centers, data.points.rows());
    const double size = largest_magnitude<double>(options.initial_centers) *
                        double{unit_scale(largest_magnitude<Scalar>(data.points))};
    require(data.on_sphere || size < 1e15, "the size of initial_centers relative to the points",
            size, "be below 1e15");
    seeds = Seeds{options.initial_centers, {}};
  } else if (plan.peels_every_point) {
    check_paper_size(data.points.cols());
    seeds = llec_seeds<Scalar, Width::any>(data.points, data.weights, 0, plan, clock);
  }
  if (seeds && data.on_sphere) seeds->positions = unit_columns<double>(seeds->positions);
  return seeds;
}

/// The label of each input point.
template <class Scalar>
Eigen::VectorXi input_labels(const MatrixRef<Scalar>& points, const Clustering<Scalar>& clustering,
                             const Matrix<Scalar>& centers, const Execution& execution) {
  Eigen::VectorXi labels = clustering.sample.place_of;
  // The method never sees a point without weight.
  if (labels.minCoeff() < 0) return nearest_labels<Scalar>(points, centers, execution);
  for (int& label : labels) label = clustering.all.labels()[label];
  return labels;
}

/// All of a `Result` but its distortion and times.
template <class Scalar>
Result<Scalar> cluster_points(const PointData<Scalar>& data, const Options& options,
                              StageClock& clock) {
  const Plan plan = resolve(options);
  std::optional<Seeds> seeds = seeds_before_sampling(data, options, plan, clock);
  if (plan.keeps_subspaces) {
    const Index distinct = equal_columns<Scalar>(data.points).first.size();
    Eigen::VectorXi labels = seeds->trace.segmentation.labels;
    return {converted<Scalar, double>(seeds->positions), std::move(labels), 0, options.metric,
            summarize(distinct, std::move(seeds->trace), options)};
  }
  Clustering<Scalar> clustering = run_method<Scalar>(data, std::move(seeds), plan, clock);
  Matrix<Scalar> centers = converted<Scalar, double>(clustering.polished.centers.positions);
  Eigen::VectorXi labels = input_labels<Scalar>(data.points, clustering, centers, plan.execution);
  Trace& trace = clustering.trace;
  if (trace.points.size() > 0) trace.points = clustering.sample.lift(std::move(trace.points));
  return {std::move(centers), std::move(labels), 0, options.metric,
          summarize(clustering.all.size(), std::move(trace), clustering.polished, 1, options)};
}

/// A zero point has no direction, so it loses its weight, unless none would be left.
template <class Scalar>
Vector<Scalar> weights_of_directions(const Matrix<Scalar>& directions,
                                     const VectorRef<Scalar>& weights) {
  Vector<Scalar> kept = weights;
  for (Index i = 0; i < kept.size(); ++i) {
    if (largest_magnitude(&directions(0, i), directions.rows()) == 0) kept[i] = 0;
  }
  if (largest_magnitude(kept.data(), kept.size()) == 0) kept = weights;
  return kept;
}

template <class Scalar>
Result<Scalar> fit_points(const MatrixRef<Scalar>& points, const VectorRef<Scalar>& given_weights,
                          const Options& options) {
  StageClock clock;
  check_points<Scalar>("points", points);
  check_weights<Scalar>(given_weights, points.cols());
  const Vector<Scalar> weights = near_one<Scalar>(given_weights);

  const bool by_angle = options.metric == Metric::spectral_angle;
  const Matrix<Scalar> directions = by_angle ? unit_columns<Scalar>(points) : Matrix<Scalar>();
  const MatrixRef<Scalar> compared = by_angle ? MatrixRef<Scalar>(directions) : points;
  // Manifold mode judges by the number of copies, and so needs the weights as they were given.
  const bool by_shape = options.mode == Mode::manifold;
  const VectorRef<Scalar> used = by_shape ? given_weights : VectorRef<Scalar>(weights);
  const Vector<Scalar> counted =
      by_angle ? weights_of_directions<Scalar>(directions, used) : Vector<Scalar>(used);

  const PointData<Scalar> data{compared, counted, by_angle};
  Result<Scalar> result =
      by_shape ? cluster_manifolds(data, options, clock) : cluster_points(data, options, clock);
  result.distortion = distortion_of<Scalar>(compared, weights, result.centers, result.labels);
  result.summary.seconds = clock.read();
  return result;
}

}  // namespace llec::detail
