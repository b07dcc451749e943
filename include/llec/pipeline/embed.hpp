#pragma once

#include <cmath>
#include <memory>

#include <llec/core/checks.hpp>
#include <llec/core/equal_columns.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/timing.hpp>
#include <llec/core/unit_columns.hpp>
#include <llec/embedding/locally_linear.hpp>
#include <llec/sampling/ordering.hpp>

namespace llec::detail {

/// The paper's embedding: every point, with T in input order.
template <class Scalar>
Embedding<Scalar> embed_literal(const MatrixRef<Scalar>& points, const EmbeddingOptions& options,
                                bool unit_length, const Execution& execution) {
  options.validate();
  check_points<Scalar>("points", points);
  const Matrix<Scalar> unit = unit_length ? unit_columns<Scalar>(points) : Matrix<Scalar>();
  return embed_in_column_order<Scalar>(unit_length ? MatrixRef<Scalar>(unit) : points, options,
                                       EmbeddingKind::literal, unit_length, execution);
}

/// Gives each row zero mean and unit variance, column i counting `copies[i]` times.
template <class Real>
void standardize_rows(Matrix<Real>& coordinates, const Vector<Real>& copies) {
  const Vector<Real> shares = copies / copies.sum();
  for (Index j = 0; j < coordinates.rows(); ++j) {
    auto row = coordinates.row(j);
    row.array() -= row.dot(shares);
    const Real deviation = std::sqrt(row.cwiseAbs2().dot(shares));
    if (deviation > 0) row /= deviation;
  }
}

/// The default embedding: each distinct point once, in spatial order, perturbed only as far as the
/// co-rank needs. The coordinates come back in input order.
template <class Scalar>
Embedding<Scalar> embed_distinct(const MatrixRef<Scalar>& points, const EmbeddingOptions& options,
                                 bool unit_length, const Execution& execution) {
  using Real = DoubleFor<Scalar>;
  options.validate();
  check_points<Scalar>("points", points);
  Stopwatch watch;
  const Matrix<Scalar> unit = unit_length ? unit_columns<Scalar>(points) : Matrix<Scalar>();
  const MatrixRef<Scalar> source = unit_length ? MatrixRef<Scalar>(unit) : points;
  const EqualColumns groups = equal_columns<Scalar>(source);
  Matrix<Scalar> ordered = pick_columns<Scalar>(source, groups.first);
  const Eigen::VectorXi order = leaf_order<Scalar>(ordered, execution);
  ordered = pick_columns<Scalar>(ordered, order);
  const double sampling_seconds = watch.lap();

  const MatrixRef<Scalar> view(ordered);
  const auto model = std::make_shared<EmbeddingModel<Real>>(view, options);
  model->unit_length = unit_length;
  Embedding<Scalar> embedding =
      embed_with<Scalar>(model, view, EmbeddingKind::sparing, watch, execution);

  Eigen::VectorXi place_of_group(order.size());
  for (int place = 0; place < order.size(); ++place) place_of_group[order[place]] = place;
  Eigen::VectorXi place_of(points.cols());
  Vector<Real> copies = Vector<Real>::Zero(order.size());
  for (Index i = 0; i < points.cols(); ++i) {
    place_of[i] = place_of_group[groups.group_of[i]];
    ++copies[place_of[i]];
  }
  standardize_rows(model->coordinates, copies);
  embedding.coordinates = pick_columns<Real>(model->coordinates, place_of).template cast<Scalar>();
  embedding.seconds.sampling = sampling_seconds + watch.lap();
  return embedding;
}

}  // namespace llec::detail
