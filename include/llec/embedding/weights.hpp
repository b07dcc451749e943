#pragma once

#include <algorithm>
#include <cmath>

#include <Eigen/SparseCore>

#include <llec/core/checks.hpp>
#include <llec/core/column_math.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/neighbor_graph.hpp>
#include <llec/embedding/point_loop.hpp>

namespace llec {
namespace detail {

/// The weights of one point. With Z the neighbours' offsets from it, w is proportional to
/// (Z'Z + delta I)^-1 1, where delta = regularization * trace(Z'Z), and sums to one.
template <class Real>
class WeightSolver {
 public:
  explicit WeightSolver(Real regularization) : regularization_(regularization) {}

  /// Z, for the caller to fill.
  Matrix<Real>& offsets(Index dimension, Index neighbors) {
    offsets_.resize(dimension, neighbors);
    return offsets_;
  }

  const Vector<Real>& solve() {
    weights_.setOnes(offsets_.cols());
    const auto trace = [&] {
      return column_dot(offsets_.data(), offsets_.data(), offsets_.size());
    };
    delta_ = regularization_ * trace();
    if (delta_ < 1e-100 || delta_ > 1e100) {
      offsets_ *= unit_scale(offsets_.cwiseAbs().maxCoeff());
      delta_ = regularization_ * trace();
    }
    if (delta_ > 0) {
      // The smaller system loses about 1 / regularization in precision.
      if (offsets_.cols() > 2 * offsets_.rows() && regularization_ >= 1e-6) {
        solve_through_dimensions();
      } else {
        solve_gram(offsets_, weights_);
      }
    }
    weights_ /= weights_.sum();
    return weights_;
  }

 private:
  /// Woodbury: delta (Z'Z + delta I)^-1 1 = 1 - Z' (ZZ' + delta I)^-1 Z 1, a D x D system.
  void solve_through_dimensions() {
    transposed_ = offsets_.transpose();
    direction_ = transposed_.colwise().sum().transpose();
    solve_gram(transposed_, direction_);
    for (Index j = 0; j < weights_.size(); ++j) {
      weights_[j] -= column_dot(offsets_.col(j).data(), direction_.data(), direction_.size());
    }
  }

  /// x <- (A'A + delta I)^-1 x, by Cholesky; at these sizes plain loops beat blocked ones.
  void solve_gram(const Matrix<Real>& a, Vector<Real>& x) {
    const Index size = a.cols();
    upper_.resize(size, size);
    for (Index j = 0; j < size; ++j) {
      Real* column = upper_.col(j).data();
      for (Index i = 0; i <= j; ++i) {
        const Real rest = column_dot(a.col(i).data(), a.col(j).data(), a.rows()) -
                          column_dot(upper_.col(i).data(), column, i);
        column[i] = i < j ? rest / upper_(i, i) : std::sqrt(std::max<Real>(rest, 0) + delta_);
      }
      x[j] = (x[j] - column_dot(column, x.data(), j)) / column[j];
    }
    for (Index j = size - 1; j >= 0; --j) {
      x[j] /= upper_(j, j);
      for (Index i = 0; i < j; ++i) x[i] -= upper_(i, j) * x[j];
    }
  }

  Real regularization_;
  Real delta_ = 0;
  Matrix<Real> offsets_;
  Matrix<Real> transposed_;
  Matrix<Real> upper_;
  Vector<Real> direction_;
  Vector<Real> weights_;
};

/// W. A point without neighbours reconstructs itself, so that every row sums to one.
template <class Scalar, class Real = DoubleFor<Scalar>>
Eigen::SparseMatrix<Real, Eigen::RowMajor> weight_matrix(const MatrixRef<Scalar>& points,
                                                         const NeighborGraph& graph,
                                                         double regularization,
                                                         const Execution& execution) {
  const Index size = points.cols();
  Eigen::SparseMatrix<Real, Eigen::RowMajor> weights(size, size);
  int* starts = weights.outerIndexPtr();
  for (Index i = 0; i < size; ++i) {
    starts[i + 1] = starts[i] + std::max(1, graph.offsets[i + 1] - graph.offsets[i]);
  }
  weights.resizeNonZeros(starts[size]);
  const Real scale = unit_scale<Real>(points.cwiseAbs().maxCoeff());
  const Index grain = 4 * points_per_task(points.rows());
  for_point_runs(size, grain, Stage::weights, execution, [&](Index begin, Index end) {
    WeightSolver<Real> solver(regularization);
    for (Index i = begin; i < end; ++i) {
      int* columns = weights.innerIndexPtr() + starts[i];
      Real* values = weights.valuePtr() + starts[i];
      const Index count = graph.of(i).size();
      if (count == 0) {
        *columns = static_cast<int>(i);
        *values = 1;
        continue;
      }
      std::copy_n(graph.of(i).data(), count, columns);
      std::sort(columns, columns + count);
      Matrix<Real>& offsets = solver.offsets(points.rows(), count);
      for (Index j = 0; j < count; ++j) {
        offsets.col(j) = points.col(columns[j]).template cast<Real>() * scale -
                         points.col(i).template cast<Real>() * scale;
      }
      std::copy_n(solver.solve().data(), count, values);
    }
  });
  return weights;
}

}  // namespace detail

/// W, p x p and in double: row i holds the weights, summing to one, that best reconstruct point i
/// from its neighbours under `options.regularization`. A point without neighbours has W(i, i) = 1.
template <class Derived>
Eigen::SparseMatrix<double, Eigen::RowMajor> reconstruction_weights(
    const Eigen::MatrixBase<Derived>& points, const NeighborGraph& graph,
    const EmbeddingOptions& options = {}, const Execution& execution = {}) {
  using Scalar = typename Derived::Scalar;
  const MatrixRef<Scalar> view(points);
  options.validate();
  detail::check_points<Scalar>("points", view);
  detail::check_graph(graph);
  detail::require(graph.size() == view.cols(), "graph.size()", graph.size(),
                  "equal the number of points, ", view.cols());
  return detail::weight_matrix<Scalar>(view, graph, options.regularization, execution);
}

}  // namespace llec
