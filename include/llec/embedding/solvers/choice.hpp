#pragma once

#include <functional>
#include <optional>
#include <utility>

#include <llec/core/execution.hpp>
#include <llec/core/width.hpp>
#include <llec/embedding/cost_matrix.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/solvers/with_factor.hpp>
#include <llec/embedding/solvers/without_factor.hpp>

namespace llec::detail {

/// Makes R with R'R = M + lambda T, for the links of T. Their rows come last.
using CostRoot = std::function<SparseRows(const CouplingLinks&)>;

/// The `count` smallest eigenpairs of M + lambda T after the constant vector's. The first case that
/// applies, and whose solver succeeds, gives them:
///
///        Case                                    Links of T    Solver
///     1  The factor would fill in                either        Chebyshev polynomials, briefly
///     2  The same; unrolling by standard LLE     joining       LOBPCG, solving with I - W
///     3  The same                                either        Chebyshev polynomials, at length
///     4  Unrolling, with eigenvalues resolved    joining       Lanczos on the factor
///     5  The paper's T would fill the factor in  all           LOBPCG on the factor of M
///     6  Any other                               all           Lanczos on the factor
///
/// The joining links are the few that connect the closed components; unrolling starts with those.
/// In cases 4 and 6 a tiny matrix is solved densely. Colours never meet cases 1 to 3.
template <Width Expected>
Eigenpairs choose_and_solve(const SparseRows& weights, const CostRoot& root_for,
                            const ClosedComponents& closed, Index count, EmbeddingPurpose purpose,
                            const EmbeddingOptions& options, const Execution& execution) {
  const double strength = options.perturbation;
  const bool unrolls = purpose == EmbeddingPurpose::unrolling && strength > 0;
  const CouplingLinks all_links = consecutive_links(weights.rows(), options.coupling);
  const CouplingLinks joining = joining_links(closed, options.coupling);
  SparseRows root = root_for(unrolls ? joining : all_links);
  std::optional<Eigenpairs> pairs;

  if constexpr (Expected == Width::any) {
    FactorFreeSolver<> solver(weights, root, count, execution);
    const bool fills_in = solver.beats_factor();
    const bool is_standard = options.method == EmbeddingMethod::standard;
    if (fills_in) pairs = solver.by_few_polynomials();                                    // 1
    if (!pairs && fills_in && unrolls && is_standard) pairs = solver.by_inverse(closed);  // 2
    if (!pairs && fills_in) pairs = solver.by_many_polynomials();                         // 3
    if (pairs) return finish_eigenpairs(std::move(*pairs), execution);
  }

  if (unrolls) {
    const SparseColumns matrix = normal_matrix(root);
    pairs = BottomEigensolver<>(matrix, count, execution).solve_if_resolved(!joining.empty());  // 4
    if (pairs) return std::move(*pairs);
    // Parts that are all but closed leave eigenvalues below rounding error. They need all of T.
    root_for(all_links).swap(root);
  }

  const SparseColumns matrix = normal_matrix(root);
  BottomEigensolver<> solver(matrix, count, execution);
  if (purpose == EmbeddingPurpose::paper) {
    const Index height = root.rows() - (strength > 0 ? static_cast<Index>(all_links.size()) : 0);
    pairs = solver.iterate_past_links(root, height, strength);  // 5
    if (pairs) return std::move(*pairs);
  }
  const bool is_rough = purpose == EmbeddingPurpose::seeding;
  return solver.solve(is_rough ? EigenAccuracy::rough : EigenAccuracy::full);  // 6
}

}  // namespace llec::detail
