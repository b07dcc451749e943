#pragma once

#include <llec/core/errors.hpp>

namespace llec {

struct RefinementOptions {
  /// The most LBG rounds in one run. 0 leaves the centres where they start, and so rules out the
  /// swap rounds too; only splitting or merging to another count then moves them.
  int iterations = 100;
  /// A run ends when a round lowers the distortion by no more than this fraction.
  double tolerance = 1e-4;
  /// Rounds of "split the worst cells, merge the cheapest pairs", each kept only if it gains.
  /// Twice as many are run for up to 64 centres, where one misplaced centre counts for more.
  int swap_rounds = 6;
  /// Under the spectral angle only: how far a blend of two centres counts as explained by them,
  /// from 0 (not at all: centres are their clusters' mean directions) to below 1.
  double mixing = 0.75;

  void validate() const {
    detail::require_at_least("refinement.iterations", iterations, 0);
    detail::require_non_negative("refinement.tolerance", tolerance);
    detail::require_at_least("refinement.swap_rounds", swap_rounds, 0);
    detail::require(mixing >= 0 && mixing < 1, "refinement.mixing", mixing,
                    "be at least 0 and below 1");
  }
};

}  // namespace llec
