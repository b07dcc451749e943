#pragma once

#include <llec/core/checks.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/scaling.hpp>
#include <llec/refinement/partition.hpp>
#include <llec/refinement/wide_search.hpp>

namespace llec {
namespace detail {

template <class Scalar>
Eigen::VectorXi wide_labels(const MatrixRef<Scalar>& points, const MatrixRef<Scalar>& centers,
                            Scalar scale, const Execution& execution) {
  const auto copy = [scale](const MatrixRef<Scalar>& values) {
    return scaled(columns_of<Scalar>(values, 0, values.cols()), scale);
  };
  Eigen::VectorXi labels(points.cols());
  Buffer<Scalar> distances(points.cols());
  WideSearch<Scalar>().assign(copy(points), copy(centers), execution, labels.data(),
                              distances.data());
  return labels;
}

template <class Scalar>
Eigen::VectorXi nearest_labels(const MatrixRef<Scalar>& points, const MatrixRef<Scalar>& centers,
                               const Execution& execution) {
  check_points<Scalar>("centers", centers);
  check_points<Scalar>("points", points, centers.rows());
  const Scalar scale = unit_scale<Scalar>(points, centers);
  if (WideSearch<Scalar>::pays(points.rows(), centers.cols())) {
    return wide_labels<Scalar>(points, centers, scale, execution);
  }
  const PointBlocks<Scalar> blocks(points.rows(), points.cols(), source_of<Scalar>(points, scale),
                                   execution);
  Eigen::VectorXi labels(blocks.blocks() * block_size);
  Buffer<Scalar> distances(labels.size());
  assign_points(blocks, CenterTable<Scalar>(centers * scale), execution, labels.data(),
                distances.data());
  return with_size(labels, points.cols());
}

/// sum_i w_i |x_i - c_label(i)|^2 / sum_i w_i, in double.
template <class Scalar, class Weights>
double distortion_of(const MatrixRef<Scalar>& points, const Weights& weights,
                     const MatrixRef<Scalar>& centers, const Eigen::VectorXi& labels) {
  double sum = 0;
  double left_out = 0;
  for (Index i = 0; i < points.cols(); ++i) {
    if (labels[i] < 0) left_out += static_cast<double>(weights[i]);
    if (weights[i] == 0 || labels[i] < 0) continue;
    sum += static_cast<double>(weights[i]) *
           (points.col(i).template cast<double>() - centers.col(labels[i]).template cast<double>())
               .squaredNorm();
  }
  return sum / (weights.template cast<double>().sum() - left_out);
}

}  // namespace detail

/// For each column of `points`, the index of the nearest column of `centers`; ties go to the lower.
///
/// \param points  D x p; fastest in `spatial_order`.
/// \param centers D x K.
template <class Points, class Centers>
Eigen::VectorXi nearest_centers(const Eigen::MatrixBase<Points>& points,
                                const Eigen::MatrixBase<Centers>& centers,
                                const Execution& execution = {}) {
  return detail::nearest_labels<typename Points::Scalar>(points, centers, execution);
}

/// The paper's distortion error, sum_i w_i |x_i - c(x_i)|^2 / sum_i w_i, where c(x) is the centre
/// nearest to x.
template <class Points, class Weights, class Centers>
double distortion(const Eigen::MatrixBase<Points>& points,
                  const Eigen::MatrixBase<Weights>& weights,
                  const Eigen::MatrixBase<Centers>& centers, const Execution& execution = {}) {
  using Scalar = typename Points::Scalar;
  const Eigen::VectorXi labels = nearest_centers(points, centers, execution);
  const VectorRef<Scalar> checked(weights);
  detail::check_weights<Scalar>(checked, points.cols());
  return detail::distortion_of<Scalar>(points, checked, centers, labels);
}

}  // namespace llec
