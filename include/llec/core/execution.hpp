#pragma once

#include <cstddef>
#include <functional>

#include <llec/core/errors.hpp>

namespace llec {

enum class Stage { sampling, neighbors, weights, eigensolve, segmentation, refinement, remap };

/// The enumerator's name, such as "eigensolve".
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

/// A parallel loop of your own, such as OpenMP's, TBB's or a thread pool's. It must call `job(i)`
/// once for each i in [0, jobs), on any threads and in any order, and return when all have
/// returned. Jobs never throw or wait for each other. Progress within a loop is reported only by
/// jobs that run on the calling thread.
using ParallelLoop = std::function<void(int jobs, const std::function<void(int)>& job)>;

/// How a stage runs. Nothing here changes its result.
struct Execution {
  /// 0: one per usable core. On Linux, CPU affinity and cgroup quotas limit those.
  int threads = 0;
  ProgressCallback progress = nullptr;
  ParallelLoop loop = nullptr;  ///< Runs up to `threads` jobs. Empty: the library's own threads.
};

namespace detail {

LLEC_DETAIL_SHARED inline void report(const Execution& execution, Stage stage, double fraction) {
  if (execution.progress && !execution.progress({stage, fraction})) throw Cancelled();
}

inline void report(const Execution& execution, Stage stage, std::ptrdiff_t done,
                   std::ptrdiff_t total) {
  report(execution, stage, static_cast<double>(done) / static_cast<double>(total));
}

}  // namespace detail
}  // namespace llec
