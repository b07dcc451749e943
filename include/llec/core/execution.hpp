#pragma once

#include <functional>

#include <llec/core/errors.hpp>

namespace llec {

enum class Stage { sampling, neighbors, weights, eigensolve, segmentation, refinement, remap };

inline const char* stage_name(Stage stage) {
  switch (stage) {
    case Stage::sampling:
      return "sampling";
    case Stage::neighbors:
      return "neighbors";
    case Stage::weights:
      return "weights";
    case Stage::eigensolve:
      return "eigensolve";
    case Stage::segmentation:
      return "segmentation";
    case Stage::refinement:
      return "refinement";
    case Stage::remap:
      return "remap";
  }
  return "unknown";
}

struct Progress {
  Stage stage;
  double fraction;  ///< Of this stage, 0 to 1. A stage that is repeated starts again at 0.
};

/// Runs on the calling thread. Returning false ends the work with `llec::Cancelled`.
using ProgressCallback = std::function<bool(const Progress&)>;

/// How a stage runs. Nothing here changes its result.
struct Execution {
  int threads = 0;  ///< 0: one per hardware thread.
  ProgressCallback progress = nullptr;
};

namespace detail {

inline void report(const Execution& execution, Stage stage, double fraction) {
  if (execution.progress && !execution.progress({stage, fraction})) throw Cancelled();
}

}  // namespace detail
}  // namespace llec
