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

/// The smallest eigenpairs of R'R, if they can be had for less than its factor would likely cost.
/// `root` is R, made from `weights`. Give `closed` only if R is I - W with links between those.
LLEC_DETAIL_LAZY std::optional<Eigenpairs> iterate_if_cheaper(
    const SparseRows& weights, const SparseRows& root, Index count, const Execution& execution,
    const ClosedComponents* closed = nullptr) {
  const double step = ChebyshevIteration<>::step_cost(root, count);
  const auto steps_worth = [step](double multiplications) {
    return tuned::iteration_per_factor_product * multiplications / step;
  };
  const double guessed_steps = steps_worth(std::pow(static_cast<double>(widest_level(weights)), 3));
  if (guessed_steps < tuned::usual_chebyshev_steps || 8 * count > root.cols()) return std::nullopt;

  // Polynomials are the quicker while the eigenvalues are large, and the inverse after that.
  ChebyshevIteration<> chebyshev(root, count, execution);
  std::optional<Eigenpairs> pairs = chebyshev.solve(tuned::first_chebyshev_steps);
  const double square_steps =
      std::min(guessed_steps / tuned::steps_per_square_step, tuned::most_square_steps);
  if (!pairs && closed != nullptr && square_steps >= tuned::least_square_steps) {
    pairs = invert_iteratively(weights, root, *closed, count, static_cast<int>(square_steps),
                               execution);
  }
  if (pairs) return pairs;

  double steps =
      std::max(tuned::most_iteration_products / step, tuned::usual_chebyshev_steps + 0.0);
  // Where the guess may be what decides, it is now worth the time to count.
  if (guessed_steps < tuned::separator_excess * steps) {
    steps = std::min(steps,
                     steps_worth(PatternBuilder<>::analyze(normal_matrix(root)).multiplications));
  }
  return chebyshev.solve(steps);
}

}  // namespace llec::detail
