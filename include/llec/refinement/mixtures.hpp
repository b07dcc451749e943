#pragma once

#include <algorithm>
#include <limits>
#include <utility>

#include <Eigen/Cholesky>

#include <llec/core/execution.hpp>
#include <llec/refinement/initializers.hpp>
#include <llec/refinement/lbg_rounds.hpp>
#include <llec/refinement/steps.hpp>

namespace llec {
namespace detail {

/// Lowers the objective of `separate_materials`.
LLEC_DETAIL_LAZY_REAL class MixtureFit {
 public:
  MixtureFit(const Matrix<Real>& points, const Vector<Real>& weights, double mixing)
      : points_(points),
        lengths_(points.colwise().squaredNorm()),
        weights_(weights / weights.sum()),
        mixing_(mixing),
        errors_(points.cols()) {}

  /// Alternates between the points' blends and the centres; returns the objective.
  double settle(Centers& centers, int rounds, double tolerance) {
    double objective = std::numeric_limits<double>::max();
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
      Index nearest = 0;
      const double distance = lengths_[i] + (gram.diagonal() - 2 * dots.col(i)).minCoeff(&nearest);
      Index other = nearest;
      double blend = 0;
      double gain = 0;
      for (Index j = 0; j < count; ++j) {
        const double along =
            dots(j, i) - dots(nearest, i) - gram(j, nearest) + gram(nearest, nearest);
        const double length = gram(j, j) - 2 * gram(j, nearest) + gram(nearest, nearest);
        if (along <= 0 || length <= 2 * along || along * along <= gain * length) continue;
        other = j;
        blend = along / length;
        gain = along * blend;
      }
      const double weight = weights_[i];
      errors_[i] = weight * std::max<double>(distance - mixing_ * gain, 0);
      const double moved = weight * mixing_ * blend;
      right.col(nearest) += (weight - moved) * points_.col(i);
      right.col(other) += moved * points_.col(i);
      normal(nearest, nearest) += weight - moved * (2 - blend);
      normal(other, other) += moved * blend;
      normal(nearest, other) += moved * (1 - blend);
      normal(other, nearest) += moved * (1 - blend);
    }
    centers.positions = normal.ldlt().solve(right.transpose()).transpose();
    keep_on_sphere(centers);
    return errors_.sum();
  }

  Matrix<Real> points_;
  Vector<Real> lengths_;  ///< Squared.
  Vector<Real> weights_;
  double mixing_;
  Vector<Real> errors_;
};

/// Each trial puts one centre on a badly explained point, and is kept only if it gains.
LLEC_DETAIL_LAZY void fit_materials(const Matrix<double>& points, const Vector<double>& weights,
                                    Centers& centers, const RefinementOptions& options,
                                    Random& random, const Execution& execution) {
  MixtureFit<> fit(points, weights, options.mixing);
  const double rough = tuned::blend_trial_tolerance * options.tolerance;
  double best = fit.settle(centers, options.iterations, rough);
  const Index trials = tuned::blend_trials_per_round * options.swap_rounds;
  for (Index attempt = 0; attempt < trials; ++attempt) {
    report(execution, Stage::refinement, attempt, trials);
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

}  // namespace detail

/// In place of `polish_centers`, for points that may be blends of two materials, as spectra are.
/// LBG spends centres on the blends; this moves them to the materials, by lowering
///
///     sum_i w_i [ (1 - mixing) |x_i - c|^2 + mixing |x_i - segment|^2 ],
///
/// where c is the centre nearest to x_i and the segment is the best from c to another centre.
///
/// \param all       Gets its `labels()`, and gives the one distortion of the result.
/// \param landmarks The few points, D x m, that the centres are fitted to; `weights` are theirs.
/// \param centers   None may be pinned.
template <class Scalar, class Points, class Weights>
Polished separate_materials(PreparedPoints<Scalar>& all, const Eigen::MatrixBase<Points>& landmarks,
                            const Eigen::MatrixBase<Weights>& weights, Centers centers,
                            const RefinementOptions& options, Random& random) {
  if (options.iterations == 0) return polish_centers(all, std::move(centers), options);
  options.validate();
  const Matrix<double> few = landmarks.template cast<double>() * detail::PreparedAccess::scale(all);
  // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): a conversion, but for double
  const Vector<double> masses = weights.template cast<double>();
  detail::check_points<double>("landmarks", few, all.dimension());
  detail::check_weights<double>(masses, few.cols());
  detail::require(centers.pinned == 0, "centers.pinned", centers.pinned, "be 0 among blends");
  detail::Partition<Scalar>& partition = detail::PreparedAccess::partition(all);
  centers = detail::to_partition(all, std::move(centers));
  detail::keep_on_sphere(centers);
  detail::fit_materials(few, masses, centers, options, random, partition.execution());
  const double distortion = detail::assign_filling_empty_cells(partition, centers);
  return detail::polished_from(all, std::move(centers), {{distortion}, true});
}

}  // namespace llec
