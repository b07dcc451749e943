#pragma once

#include <algorithm>
#include <cmath>

#include <Eigen/SparseCore>

#include <llec/core/checks.hpp>
#include <llec/core/column_math.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/eigenpairs.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/neighbor_graph.hpp>
#include <llec/embedding/tuning.hpp>

namespace llec {
namespace detail {

/// The weights of one point. With Z the neighbours' offsets from it, w is proportional to
/// (Z'Z + delta I)^-1 1, where delta = regularization * trace(Z'Z), and sums to one.
LLEC_DETAIL_LAZY class WeightSolver {
 public:
  explicit WeightSolver(double regularization) : regularization_(regularization) {}

  /// Z, for the caller to fill.
  Matrix<double>& offsets(Index dimension, Index neighbors) {
    offsets_.resize(dimension, neighbors);
    return offsets_;
  }

  const Vector<double>& solve() {
    weights_.setOnes(offsets_.cols());
    const auto trace = [&] {
      return column_dot(offsets_.data(), offsets_.data(), offsets_.size());
    };
    delta_ = regularization_ * trace();
    if (delta_ < 1e-100 || delta_ > 1e100) {
      multiply_by(offsets_.data(), unit_scale(largest_magnitude<double>(offsets_)),
                  offsets_.size());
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
  void solve_gram(const Matrix<double>& a, Vector<double>& x) {
    const Index size = a.cols();
    upper_.resize(size, size);
    for (Index j = 0; j < size; ++j) {
      double* column = upper_.col(j).data();
      for (Index i = 0; i <= j; ++i) {
        const double rest = column_dot(a.col(i).data(), a.col(j).data(), a.rows()) -
                            column_dot(upper_.col(i).data(), column, i);
        column[i] = i < j ? rest / upper_(i, i) : std::sqrt(std::max<double>(rest, 0) + delta_);
      }
      x[j] = (x[j] - column_dot(column, x.data(), j)) / column[j];
    }
    for (Index j = size - 1; j >= 0; --j) {
      x[j] /= upper_(j, j);
      for (Index i = 0; i < j; ++i) x[i] -= upper_(i, j) * x[j];
    }
  }

  double regularization_;
  double delta_ = 0;
  Matrix<double> offsets_;
  Matrix<double> transposed_;
  Matrix<double> upper_;
  Vector<double> direction_;
  Vector<double> weights_;
};

/// Z: the offsets of `neighbors` from point `center`, times `scale`. It has its size already.
template <class Scalar>
void fill_offsets(const MatrixRef<Scalar>& points, Index center, const int* neighbors, double scale,
                  Matrix<double>& offsets) {
  const Scalar* point = points.data() + center * points.outerStride();
  for (Index j = 0; j < offsets.cols(); ++j) {
    const Scalar* neighbor = points.data() + neighbors[j] * points.outerStride();
    for (Index row = 0; row < points.rows(); ++row) {
      offsets(row, j) = double{neighbor[row]} * scale - double{point[row]} * scale;
    }
  }
}

/// W. A point without neighbours reconstructs itself, so that every row sums to one.
template <class Scalar>
SparseRows weight_matrix(const MatrixRef<Scalar>& points, const NeighborGraph& graph,
                         double regularization, const Execution& execution) {
  const Index size = points.cols();
  SparseRows weights(size, size);
  int* starts = weights.outerIndexPtr();
  for (Index i = 0; i < size; ++i) {
    starts[i + 1] = starts[i] + std::max(1, graph.offsets[i + 1] - graph.offsets[i]);
  }
  weights.resizeNonZeros(starts[size]);
  const double scale = unit_scale<double>(largest_magnitude<Scalar>(points));
  const Index grain = 4 * tuned::points_per_task(points.rows());
  parallel_stage(Stage::weights, size, grain, execution, [&](Index begin, Index end) {
    WeightSolver<> solver(regularization);
    for (Index i = begin; i < end; ++i) {
      int* columns = weights.innerIndexPtr() + starts[i];
      double* values = weights.valuePtr() + starts[i];
      const Index count = graph.of(i).size();
      if (count == 0) {
        *columns = static_cast<int>(i);
        *values = 1;
        continue;
      }
      std::copy_n(graph.of(i).data(), count, columns);
      std::sort(columns, columns + count);
      fill_offsets<Scalar>(points, i, columns, scale, solver.offsets(points.rows(), count));
      std::copy_n(solver.solve().data(), count, values);
    }
  });
  return weights;
}

}  // namespace detail

/// The weights that minimize |x_i - sum_j W_ij x_j|^2 over each point's neighbours, subject to
/// sum_j W_ij = 1. The local covariance C is replaced by C + `options.regularization` trace(C) I.
///
/// \param points D x p, a column per point.
/// \param graph  Any neighbours of those points, such as `find_neighbors` gives.
/// \return W, p x p and in double. A point without neighbours has W(i, i) = 1.
template <class Derived>
Eigen::SparseMatrix<double, Eigen::RowMajor> reconstruction_weights(
    const Eigen::MatrixBase<Derived>& points, const NeighborGraph& graph,
    const EmbeddingOptions& options = {}, const Execution& execution = {}) {
  using Scalar = typename Derived::Scalar;
  const MatrixRef<Scalar> view(points);
  options.validate();
  detail::check_points<Scalar>("points", view);
  detail::check_graph(graph);
  detail::check_point_count("graph.size()", graph.size(), view.cols());
  return detail::weight_matrix<Scalar>(view, graph, options.regularization, execution);
}

}  // namespace llec
