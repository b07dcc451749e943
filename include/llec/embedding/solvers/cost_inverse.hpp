#pragma once

#include <algorithm>
#include <atomic>
#include <cmath>
#include <optional>
#include <utility>

#include <llec/core/dense.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/symmetric_eigen.hpp>
#include <llec/embedding/cost_matrix.hpp>
#include <llec/embedding/solvers/lobpcg.hpp>
#include <llec/embedding/solvers/square_solver.hpp>
#include <llec/embedding/tuning.hpp>

namespace llec::detail {

/// Nearly the inverse of R'R = A'A + the links between closed components, without a factor. A is
/// I - W, whose condition is only the root of M's, so solves with A' and A converge quickly.
///
/// A has two null vectors per closed component: u, with u'A = 0, which is 0 off the component; and
/// n, with A n = 0, which is 1 on it and 0 on the others. Any x is N a + z, where z is 0 at one
/// pinned point of each component. The links hardly touch z, so its two parts are solved apart.
LLEC_DETAIL_LAZY_REAL class CostInverse {
 public:
  /// Empty if a solve does not converge in `most_steps`, as where W has large negative weights.
  static std::optional<CostInverse> of(const SparseRows& weights, const SparseRows& root,
                                       const ClosedComponents& closed, int most_steps,
                                       const Execution& execution) {
    if (closed.count > tuned::most_inverted_components) return std::nullopt;
    for (Index i = 0; i < weights.rows(); ++i) {
      if (weights.coeff(i, i) != 0) return std::nullopt;
    }
    CostInverse inverse(weights, closed, most_steps, execution);
    if (!inverse.find_left_null(weights) || !inverse.find_right_null(weights)) return std::nullopt;
    inverse.invert_links(root);
    return inverse;
  }

  /// A `Preconditioner`, for columns that sum to zero.
  bool operator()(Matrix<Real>& columns) const {
    const Matrix<Real> loads = null_.transpose() * columns;
    for (Index j = 0; j < columns.cols(); ++j) {
      for (Index c = 0; c < null_.cols(); ++c) {
        columns(pins_[c + 1], j) -= loads(c, j);
        columns(pins_[0], j) += loads(c, j);
      }
    }
    const bool solved = solve_by_panels(columns, [&](Panel& panel, const Execution& execution) {
      if (!transposed_.solve(panel, tuned::first_solve_tolerance, execution)) return false;
      project_onto_range(panel);
      return forward_.solve(panel, tuned::second_solve_tolerance, execution);
    });
    Matrix<Real> levels = links_inverse_ * loads;
    for (Index j = 0; j < columns.cols(); ++j) {
      for (Index c = 0; c < null_.cols(); ++c) {
        levels(c, j) -= columns(pins_[c + 1], j) - columns(pins_[0], j);
      }
    }
    columns += null_ * levels;
    return solved;
  }

 private:
  using Panel = typename SquareSolver<Real>::Panel;
  static constexpr Index sides = SquareSolver<Real>::sides;

  CostInverse(const SparseRows& weights, const ClosedComponents& closed, int most_steps,
              const Execution& execution)
      : forward_(weights, most_steps),
        transposed_(by_columns(weights, weights.rows()), most_steps),
        execution_(execution),
        component_of_(filled(weights.rows(), -1)) {
    for (int i = 0; i < weights.rows(); ++i) {
      if (closed.of[i] != i) continue;
      component_of_[i] = static_cast<int>(pins_.size());
      pins_.push_back(i);
    }
    for (Index i = 0; i < weights.rows(); ++i) {
      if (closed.of[i] >= 0) component_of_[i] = component_of_[closed.of[i]];
    }
  }

  /// Calls `solve(panel, execution)` on a few columns at a time, in parallel. True if all calls
  /// were.
  template <class Solve>
  bool solve_by_panels(Matrix<Real>& columns, const Solve& solve) const {
    std::atomic<bool> solved{true};
    const Execution silent;
    parallel_ranges(columns.cols(), sides, execution_, [&](Index begin, Index end, int worker) {
      if (!solved) return;
      Panel panel = Panel::Zero(sides, columns.rows());
      for (Index j = begin; j < end; ++j) panel.row(j - begin) = columns.col(j).array();
      if (!solve(panel, worker == 0 ? execution_ : silent)) solved = false;
      for (Index j = begin; j < end; ++j) columns.col(j) = panel.row(j - begin);
    });
    return solved;
  }

  /// Moves each column x into the null space of `solver`'s matrix B: x - z, where B z = B x.
  bool remove_image(const SquareSolver<Real>& solver, Matrix<Real> images, Matrix<Real>& x) const {
    const bool solved = solve_by_panels(images, [&](Panel& panel, const Execution& execution) {
      return solver.solve(panel, tuned::null_vector_tolerance, execution);
    });
    x -= images;
    return solved;
  }

  /// All the u are found as one vector, since no two overlap. Each gets length 1.
  bool find_left_null(const SparseRows& weights) {
    left_null_ = Matrix<Real>(weights.rows(), 1);
    for (Index i = 0; i < weights.rows(); ++i) left_null_(i) = component_of_[i] >= 0 ? 1 : 0;
    Matrix<Real> image(weights.rows(), 1);
    multiply_transposed(weights, left_null_.data(), image.data());
    if (!remove_image(transposed_, left_null_ - image, left_null_)) return false;
    Buffer<double> squares(pins_.size());
    for (Index i = 0; i < weights.rows(); ++i) {
      if (component_of_[i] >= 0) squares[component_of_[i]] += left_null_(i) * left_null_(i);
    }
    if (*std::min_element(squares.begin(), squares.end()) == 0) return false;
    for (Index i = 0; i < weights.rows(); ++i) {
      if (component_of_[i] >= 0) left_null_(i) /= std::sqrt(squares[component_of_[i]]);
    }
    return true;
  }

  /// The first component's n is left out, as all add up to the constant vector.
  bool find_right_null(const SparseRows& weights) {
    null_ = zeros<double>(weights.rows(), pins_.size() - 1);
    Matrix<Real> images = null_;
    for (Index i = 0; i < weights.rows(); ++i) {
      if (component_of_[i] > 0) null_(i, component_of_[i] - 1) = 1;
      if (component_of_[i] >= 0) continue;
      for (SparseRows::InnerIterator entry(weights, i); entry; ++entry) {
        const int component = component_of_[entry.col()];
        if (component > 0) images(i, component - 1) -= entry.value();
      }
    }
    return remove_image(forward_, std::move(images), null_);
  }

  void invert_links(const SparseRows& root) {
    const Index count = null_.cols();
    if (count == 0) return;
    Matrix<Real> images(root.rows(), count);
    for (Index c = 0; c < count; ++c) multiply(root, &null_(0, c), &images(0, c));
    const DenseEigenpairs pairs = symmetric_eigenpairs(inner_products(images, images, count));
    const Matrix<Real>& vectors = pairs.vectors;
    Matrix<Real> divided = vectors;
    for (Index c = 0; c < count; ++c) multiply_by(&divided(0, c), 1 / pairs.values[c], count);
    links_inverse_ = divided * vectors.transpose();
  }

  /// Removes the parts along each u.
  void project_onto_range(Panel& panel) const {
    Panel along = Panel::Zero(sides, pins_.size());
    for (Index i = 0; i < panel.cols(); ++i) {
      if (component_of_[i] >= 0) along.col(component_of_[i]) += left_null_(i) * panel.col(i);
    }
    for (Index i = 0; i < panel.cols(); ++i) {
      if (component_of_[i] >= 0) panel.col(i) -= left_null_(i) * along.col(component_of_[i]);
    }
  }

  SquareSolver<Real> forward_;
  SquareSolver<Real> transposed_;
  const Execution& execution_;
  Eigen::VectorXi component_of_;  // Per point; -1 if it is in no closed component.
  Buffer<int> pins_;
  Matrix<Real> left_null_;
  Matrix<Real> null_;           // N.
  Matrix<Real> links_inverse_;  // Of (R N)'(R N).
};

}  // namespace llec::detail
