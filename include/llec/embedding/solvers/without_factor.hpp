#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include <llec/core/dense.hpp>
#include <llec/embedding/cost_matrix.hpp>
#include <llec/embedding/eigenpairs.hpp>
#include <llec/embedding/solvers/chebyshev.hpp>
#include <llec/embedding/solvers/cost_inverse.hpp>
#include <llec/embedding/solvers/factor_pattern.hpp>
#include <llec/embedding/tuning.hpp>

// Neighbours in many dimensions have no small separators, so the factor of M fills in. The same
// good connection lifts M's eigenvalues, so that iterating without a factor converges.
namespace llec::detail {

/// The most points at one depth of a breadth-first search along W's edges, taken both ways. Each
/// such level separates the graph, and a separator is a dense block of the factor.
LLEC_DETAIL_LAZY Index widest_level(const SparseRows& weights) {
  const SparseColumns reversed = by_columns(weights, weights.rows());
  Eigen::VectorXi queue(weights.rows());
  Eigen::VectorXi seen = filled(weights.rows(), 0);
  Index size = 0;
  const auto reach = [&](int point) {
    if (seen[point]++ == 0) queue[size++] = point;
  };
  const auto follow = [&](const auto& edges, int point) {
    const int* targets = edges.innerIndexPtr();
    std::for_each(targets + edges.outerIndexPtr()[point],
                  targets + edges.outerIndexPtr()[point + 1], reach);
  };
  Index widest = 0;
  for (int start = 0; start < weights.rows(); ++start) {
    Index next = size;
    reach(start);
    while (next < size) {
      widest = std::max(widest, size - next);
      for (const Index end = size; next < end; ++next) {
        follow(weights, queue[next]);
        follow(reversed, queue[next]);
      }
    }
  }
  return widest;
}

/// LOBPCG with a `CostInverse`. Empty if either fails, or an eigenvalue is lost in rounding errors.
LLEC_DETAIL_LAZY std::optional<Eigenpairs> invert_iteratively(const SparseRows& weights,
                                                              const SparseRows& root,
                                                              const ClosedComponents& closed,
                                                              Index count, int most_steps,
                                                              const Execution& execution) {
  const auto inverse = CostInverse<>::of(weights, root, closed, most_steps, execution);
  if (!inverse) return std::nullopt;
  std::optional<Eigenpairs> pairs =
      lobpcg(root, std::cref(*inverse), count, tuned::most_inverse_rounds, execution);
  if (pairs && pairs->values[0] < tuned::sparse_rounding) pairs.reset();
  return pairs;
}

/// Ways to the smallest eigenpairs of R'R, each within a budget that the likely cost of its factor
/// sets. Each is empty if that does not suffice. `root` is R, made from `weights`.
LLEC_DETAIL_LAZY class FactorFreeSolver {
 public:
  FactorFreeSolver(const SparseRows& weights, const SparseRows& root, Index count,
                   const Execution& execution)
      : weights_(weights),
        root_(root),
        count_(count),
        execution_(execution),
        step_cost_(ChebyshevIteration<>::step_cost(root, count)),
        guessed_steps_(steps_worth(std::pow(static_cast<double>(widest_level(weights)), 3))) {}

  [[nodiscard]] bool beats_factor() const {
    return guessed_steps_ >= tuned::usual_chebyshev_steps && 8 * count_ <= root_.cols();
  }

  std::optional<Eigenpairs> by_few_polynomials() {
    return chebyshev().solve(tuned::first_chebyshev_steps);
  }

  /// R must be I - W, with links between the `closed` components alone.
  [[nodiscard]] std::optional<Eigenpairs> by_inverse(const ClosedComponents& closed) const {
    const double steps =
        std::min(guessed_steps_ / tuned::steps_per_square_step, tuned::most_square_steps);
    if (steps < tuned::least_square_steps) return std::nullopt;
    return invert_iteratively(weights_, root_, closed, count_, static_cast<int>(steps), execution_);
  }

  /// Goes on from where `by_few_polynomials` stopped.
  std::optional<Eigenpairs> by_many_polynomials() {
    double steps =
        std::max(tuned::most_iteration_products / step_cost_, tuned::usual_chebyshev_steps + 0.0);
    // Where the guess may be what decides, it is now worth the time to count.
    if (guessed_steps_ < tuned::separator_excess * steps) {
      const FactorPattern pattern = PatternBuilder<>::analyze(normal_matrix(root_));
      steps = std::min(steps, steps_worth(pattern.multiplications));
    }
    return chebyshev().solve(steps);
  }

 private:
  /// The steps of the polynomials that take as long as a factor of so many multiplications.
  [[nodiscard]] double steps_worth(double multiplications) const {
    return tuned::iteration_per_factor_product * multiplications / step_cost_;
  }

  ChebyshevIteration<>& chebyshev() {
    if (!chebyshev_) chebyshev_.emplace(root_, count_, execution_);
    return *chebyshev_;
  }

  const SparseRows& weights_;
  const SparseRows& root_;
  Index count_;
  const Execution& execution_;
  double step_cost_;
  double guessed_steps_;
  std::optional<ChebyshevIteration<>> chebyshev_;
};

}  // namespace llec::detail
