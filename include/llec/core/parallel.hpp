#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>

#include <llec/core/cores.hpp>
#include <llec/core/errors.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/worker_pool.hpp>

namespace llec {

/// How many workers `parallel_for` uses at most, for sizing per-worker scratch space.
inline int worker_count(std::ptrdiff_t tasks, int threads) {
  detail::require_at_least("threads", threads, 0);
  if (tasks <= 1) return 1;
  const int wanted = threads > 0 ? threads : detail::usable_cores();
  return static_cast<int>(std::clamp<std::ptrdiff_t>(wanted, 1, tasks));
}

namespace detail {

/// Refers to a loop's body. A `std::function` for each of the many loops is slow to compile.
class TaskBody {
 public:
  virtual void operator()(std::ptrdiff_t task, int worker) const = 0;

 protected:
  ~TaskBody() = default;
};

template <class Body>
class TaskBodyOf final : public TaskBody {
 public:
  explicit TaskBodyOf(const Body& body) : body_(body) {}
  void operator()(std::ptrdiff_t task, int worker) const override { body_(task, worker); }

 private:
  const Body& body_;
};

LLEC_DETAIL_SHARED inline void share_out(std::ptrdiff_t tasks, const Execution& execution,
                                         const TaskBody& body) {
  const int workers = worker_count(tasks, execution.threads);
  if (workers == 1) {
    for (std::ptrdiff_t task = 0; task < tasks; ++task) body(task, 0);
    return;
  }
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<std::ptrdiff_t> next{1};  // Task 0 is job 0's, so that it can report progress.
  std::mutex failure_lock;
  std::exception_ptr failure;
  const std::function<void(int)> work = [&](int job) {
    const int worker = std::this_thread::get_id() == caller ? 0 : (job > 0 ? job : workers);
    try {
      for (std::ptrdiff_t task = job == 0 ? 0 : next++; task < tasks; task = next++) {
        body(task, worker);
      }
    } catch (...) {
      next = tasks;
      const std::lock_guard<std::mutex> guard(failure_lock);
      if (!failure) failure = std::current_exception();
    }
  };
  execution.loop ? execution.loop(workers, work) : WorkerPool().run(workers, work);
  if (failure) std::rethrow_exception(failure);
}

/// `parallel_for` on the loop of `execution`. Worker 0 is the calling thread.
template <class Body>
void run_tasks(std::ptrdiff_t tasks, const Execution& execution, const Body& body) {
  share_out(tasks, execution, TaskBodyOf<Body>(body));
}

constexpr std::ptrdiff_t ceil_div(std::ptrdiff_t count, std::ptrdiff_t size) {
  return (count + size - 1) / size;
}

/// `part` / `parts` of `whole`, rounded down. The product has 64 bits even where an index has 32.
constexpr std::ptrdiff_t fraction_of(std::ptrdiff_t whole, std::ptrdiff_t part,
                                     std::ptrdiff_t parts) {
  return static_cast<std::ptrdiff_t>(std::int64_t{whole} * part / parts);
}

/// How many points of `rows` values make a task in a pass that does little with each value.
constexpr std::ptrdiff_t pass_grain(std::ptrdiff_t rows) {
  return ceil_div(1 << 18, rows);
}

/// `run_tasks` over [0, count) in runs of `grain`: calls `body(begin, end, worker)`.
template <class Body>
void parallel_ranges(std::ptrdiff_t count, std::ptrdiff_t grain, const Execution& execution,
                     const Body& body) {
  run_tasks(ceil_div(count, grain), execution, [&](std::ptrdiff_t task, int worker) {
    body(task * grain, std::min(count, (task + 1) * grain), worker);
  });
}

/// Calls `body(begin, end)` for runs of `grain`, in parallel, as the whole of `stage`.
template <class Body>
void parallel_stage(Stage stage, std::ptrdiff_t count, std::ptrdiff_t grain,
                    const Execution& execution, const Body& body) {
  parallel_ranges(count, grain, execution,
                  [&](std::ptrdiff_t begin, std::ptrdiff_t end, int worker) {
                    if (worker == 0) report(execution, stage, begin, count);
                    body(begin, end);
                  });
  report(execution, stage, 1);
}

}  // namespace detail

/// The library's parallel loop: calls `body(task, worker)` for each task in [0, tasks).
///
/// Results stay the same for any `threads` as long as the split into tasks does not depend on it.
/// \param threads The most workers; 0 for one per usable core. Worker 0 is the calling thread.
/// \throws The first exception of a task, which also stops the loop.
inline void parallel_for(std::ptrdiff_t tasks, int threads,
                         const std::function<void(std::ptrdiff_t task, int worker)>& body) {
  detail::run_tasks(tasks, {threads}, body);
}

}  // namespace llec
