#pragma once

#include <llec/core/errors.hpp>

namespace llec {

struct RefinementOptions {
  /// The most LBG rounds in one run. 0 leaves the centres where they start.
  int iterations = 100;
  /// A run ends when a round lowers the distortion by no more than this fraction.
  double tolerance = 1e-4;
  /// Rounds of "split the worst cells, merge the cheapest pairs", each kept only if it gains.
  int swap_rounds = 8;

  void validate() const {
    detail::require_at_least("refinement.iterations", iterations, 0);
    detail::require_non_negative("refinement.tolerance", tolerance);
    detail::require_at_least("refinement.swap_rounds", swap_rounds, 0);
  }
};

}  // namespace llec
