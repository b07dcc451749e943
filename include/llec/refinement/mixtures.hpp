#pragma once

#include <algorithm>
#include <limits>
#include <utility>

#include <Eigen/Cholesky>

#include <llec/core/execution.hpp>
#include <llec/refinement/initializers.hpp>
#include <llec/refinement/lbg_rounds.hpp>
#include <llec/refinement/refinement_options.hpp>

namespace llec::detail {

/// Spectra are often blends of two materials. LBG spends centres on the blends; this lowers
///
///     sum_i w_i [ (1 - mixing) |x_i - c|^2 + mixing |x_i - segment|^2 ],
///
/// where c is the centre nearest to x_i and the segment is the best from c to another centre, so
/// that the centres go to the materials. With mixing = 0 it is LBG.
template <class Real>
class MixtureFit {
 public:
  MixtureFit(const Matrix<Real>& points, const Vector<Real>& weights, double mixing)
      : points_(points),
        lengths_(points.colwise().squaredNorm()),
        weights_(weights / weights.sum()),
        mixing_(mixing),
        errors_(points.cols()) {}

  /// Alternates between the points' blends and the centres; returns the objective.
  double settle(Centers& centers, int rounds, double tolerance) {
    double objective = std::numeric_limits<double>::infinity();
    for (int round = 0; round < rounds; ++round) {
      const double before = std::exchange(objective, step(centers));
      if (before - objective <= tolerance * objective) break;
    }
    return objective;
  }

  /// A point drawn by its error in the last round; -1 if there is none.
  Index badly_explained(Random& random) const { return draw_index(errors_, random); }

 private:
  /// Returns the objective from before the centres moved.
  double step(Centers& centers) {
    const Matrix<Real>& at = centers.positions;
    const Index count = centers.count();
    const Matrix<Real> gram = at.transpose() * at;
    const Matrix<Real> dots = at.transpose() * points_;
    // The normal equations of the centres; the small ridge holds an unused one in place.
    Matrix<Real> normal = 1e-12 * Matrix<Real>::Identity(count, count);
    Matrix<Real> right = 1e-12 * at;
    for (Index i = 0; i < points_.cols(); ++i) {
      Index near = 0;
      const Real distance = lengths_[i] + (gram.diagonal() - 2 * dots.col(i)).minCoeff(&near);
      Index other = near;
      Real blend = 0;
      Real gain = 0;
      for (Index j = 0; j < count; ++j) {
        const Real along = dots(j, i) - dots(near, i) - gram(j, near) + gram(near, near);
        const Real length = gram(j, j) - 2 * gram(j, near) + gram(near, near);
        if (along <= 0 || length <= 2 * along || along * along <= gain * length) continue;
        other = j;
        blend = along / length;
        gain = along * blend;
      }
      const Real weight = weights_[i];
      errors_[i] = weight * std::max<Real>(distance - mixing_ * gain, 0);
      const Real moved = weight * mixing_ * blend;
      right.col(near) += (weight - moved) * points_.col(i);
      right.col(other) += moved * points_.col(i);
      normal(near, near) += weight - moved * (2 - blend);
      normal(other, other) += moved * blend;
      normal(near, other) += moved * (1 - blend);
      normal(other, near) += moved * (1 - blend);
    }
    centers.positions = normal.ldlt().solve(right.transpose()).transpose();
    keep_on_sphere(centers);
    return errors_.sum();
  }

  Matrix<Real> points_;
  Vector<Real> lengths_;  ///< Squared.
  Vector<Real> weights_;
  Real mixing_;
  Eigen::ArrayXd errors_;
};

/// Moves `centers` to the materials among `points`. Twice per swap round, a centre is tried on a
/// badly explained point.
template <class Real>
void separate_materials(const Matrix<Real>& points, const Vector<Real>& weights, Centers& centers,
                        const RefinementOptions& options, Random& random,
                        const Execution& execution) {
  MixtureFit<Real> fit(points, weights, options.mixing);
  const double rough = 10 * options.tolerance;
  double best = fit.settle(centers, options.iterations, rough);
  const Index trials = Index{2} * options.swap_rounds;
  for (Index attempt = 0; attempt < trials; ++attempt) {
    report(execution, Stage::refinement,
           static_cast<double>(attempt) / static_cast<double>(trials));
    const Index point = fit.badly_explained(random);
    if (point < 0) break;
    Centers trial = centers;
    trial.positions.col(attempt % centers.count()) = points.col(point);
    const double objective = fit.settle(trial, options.iterations, rough);
    if (objective < best) {
      best = objective;
      centers = trial;
    } else {
      fit.settle(trial = centers, 1, 0);  // The next draw goes by the errors of the kept centres.
    }
  }
  fit.settle(centers, options.iterations, options.tolerance);
}

}  // namespace llec::detail
