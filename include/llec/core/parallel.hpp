#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include <llec/core/errors.hpp>

namespace llec {

/// How many workers `parallel_for` uses at most, for sizing per-worker scratch space.
inline int worker_count(std::ptrdiff_t tasks, int threads) {
  detail::require_at_least("threads", threads, 0);
  if (tasks <= 1) return 1;
  const int wanted = threads > 0 ? threads : static_cast<int>(std::thread::hardware_concurrency());
  return static_cast<int>(std::clamp<std::ptrdiff_t>(wanted, 1, tasks));
}

/// The library's one parallel loop: calls `body(task, worker)` for each task in [0, tasks).
/// Worker 0 is the calling thread. The first exception stops the loop and is thrown again here.
/// Results stay the same for any `threads` as long as the split into tasks does not depend on it.
inline void parallel_for(std::ptrdiff_t tasks, int threads,
                         const std::function<void(std::ptrdiff_t task, int worker)>& body) {
  const int workers = worker_count(tasks, threads);
  if (tasks <= 0) return;
  std::atomic<std::ptrdiff_t> next{1};  // Task 0 is the caller's, so that it can report progress.
  std::mutex failure_lock;
  std::exception_ptr failure;
  const auto work = [&](int worker) {
    try {
      for (std::ptrdiff_t task = worker == 0 ? 0 : next++; task < tasks; task = next++) {
        body(task, worker);
      }
    } catch (...) {
      next = tasks;
      const std::lock_guard<std::mutex> guard(failure_lock);
      if (!failure) failure = std::current_exception();
    }
  };
  std::vector<std::thread> helpers;
  helpers.reserve(static_cast<std::size_t>(workers - 1));
  try {
    for (int worker = 1; worker < workers; ++worker) helpers.emplace_back(work, worker);
  } catch (const std::system_error&) {
    // The system has no more threads to give: those already running share the tasks.
  }
  work(0);
  for (std::thread& helper : helpers) helper.join();
  if (failure) std::rethrow_exception(failure);
}

namespace detail {

constexpr std::ptrdiff_t ceil_div(std::ptrdiff_t count, std::ptrdiff_t size) {
  return (count + size - 1) / size;
}

/// `parallel_for` over [0, count) in runs of `grain`: calls `body(begin, end, worker)`.
template <class Body>
void parallel_ranges(std::ptrdiff_t count, std::ptrdiff_t grain, int threads, const Body& body) {
  parallel_for(ceil_div(count, grain), threads, [&](std::ptrdiff_t task, int worker) {
    body(task * grain, std::min(count, (task + 1) * grain), worker);
  });
}

}  // namespace detail
}  // namespace llec
