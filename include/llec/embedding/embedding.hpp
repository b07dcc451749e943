#pragma once

#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include <llec/core/checks.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/timing.hpp>
#include <llec/core/unit_columns.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/neighbor_index.hpp>
#include <llec/embedding/point_loop.hpp>
#include <llec/embedding/weights.hpp>

namespace llec {
namespace detail {

/// What `transform` needs of the training data.
template <class Real>
struct EmbeddingModel {
  template <class Scalar>
  EmbeddingModel(const MatrixRef<Scalar>& points, const EmbeddingOptions& embedding_options)
      : index(points), options(embedding_options) {}

  NeighborIndex<Real> index;
  EmbeddingOptions options;
  Matrix<Real> coordinates;  ///< A column per point of the index.
  bool unit_length = false;

  /// `points` are multiplied by `index.scale()`.
  [[nodiscard]] Matrix<Real> place(const Matrix<Real>& points, const Execution& execution) const {
    require(points.cwiseAbs().maxCoeff() < 1e150, "the points' size relative to the training data",
            points.cwiseAbs().maxCoeff(), "be below 1e150");
    Matrix<Real> placed = Matrix<Real>::Zero(coordinates.rows(), points.cols());
    const auto training_point = [&](const FoundNeighbor& neighbor) {
      return index.distinct().col(index.groups().group_of[neighbor.index]);
    };
    const auto place_run = [&](Index begin, Index end) {
      WeightSolver<Real> solver(options.regularization);
      std::vector<FoundNeighbor> found;
      Vector<Real> point;
      for (Index i = begin; i < end; ++i) {
        point = points.col(i);
        index.search(point, {options.neighbors, options.radius}, found);
        if (found.empty()) index.search(point, {options.neighbors, 0}, found);
        if (found.front().distance2 == 0) found.resize(1);
        Matrix<Real>& offsets = solver.offsets(point.size(), static_cast<Index>(found.size()));
        Index j = 0;
        for (const FoundNeighbor& other : found) offsets.col(j++) = training_point(other) - point;
        const Real* weight = solver.solve().data();
        for (const FoundNeighbor& other : found) {
          placed.col(i) += *weight++ * coordinates.col(other.index);
        }
      }
    };
    for_point_runs(points.cols(), points_per_task(points.rows()), Stage::neighbors, execution,
                   place_run);
    return placed;
  }
};

}  // namespace detail

template <class Scalar>
class Embedding {
  using Real = detail::DoubleFor<Scalar>;

 public:
  /// d x p. Each row has zero mean and unit variance, or is zero if the points are too few for it.
  Matrix<Scalar> coordinates;
  Vector<double> eigenvalues;  ///< One per row of `coordinates`; 0 for a zero row.
  int corank = 0;              ///< Of M, before the perturbation.
  StageTimes seconds;

  Embedding() = default;
  explicit Embedding(std::shared_ptr<const detail::EmbeddingModel<Real>> model)
      : model_(std::move(model)) {}

  /// Coordinates for other points: each is reconstructed from its neighbours among the training
  /// points and gets the same mix of their coordinates. A training point gets its own.
  template <class Derived>
  [[nodiscard]] Matrix<Scalar> transform(const Eigen::MatrixBase<Derived>& points,
                                         const Execution& execution = {}) const {
    if (!model_) {
      throw std::invalid_argument(detail::message("transform needs an embedding of some points"));
    }
    const MatrixRef<Scalar> view(points.template cast<Scalar>());
    detail::check_points<Scalar>("points", view, model_->index.distinct().rows());
    Matrix<Real> scaled;
    if (model_->unit_length) {
      scaled = detail::unit_columns<Scalar>(view).template cast<Real>();
    } else {
      scaled = view.template cast<Real>();
    }
    scaled *= model_->index.scale();
    return model_->place(scaled, execution).template cast<Scalar>();
  }

 private:
  std::shared_ptr<const detail::EmbeddingModel<Real>> model_;
};

}  // namespace llec
