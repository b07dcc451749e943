#pragma once

#include <algorithm>

#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

/// Points per task: enough work, about a millisecond, to be worth a thread.
inline Index points_per_task(Index dimension) {
  return std::clamp<Index>(65536 / dimension, 64, 2048);
}

/// Calls `body(begin, end)` for runs of `grain` points, in parallel, and reports progress.
template <class Body>
void for_point_runs(Index count, Index grain, Stage stage, const Execution& execution,
                    const Body& body) {
  parallel_ranges(count, grain, execution.threads, [&](Index begin, Index end, int worker) {
    if (worker == 0) {
      report(execution, stage, static_cast<double>(begin) / static_cast<double>(count));
    }
    body(begin, end);
  });
  report(execution, stage, 1);
}

}  // namespace llec::detail
