#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <system_error>
#include <thread>

#include <llec/core/compile_cost.hpp>
#include <llec/core/execution.hpp>

namespace llec::detail {

/// Threads that last for one call of the library, and start when first needed. A refinement runs
/// loops of some 50 microseconds, which is less than it takes to start a thread or to wake one, so
/// an idle worker polls for a while before it sleeps.
class WorkerPool {
 public:
  using Job = std::function<void(int)>;

  /// Is told of each thread that has just been made.
  using Starter = void (*)(std::thread&);

  WorkerPool() = default;
  WorkerPool(Starter starter, std::chrono::microseconds polling_time)
      : starter_(starter), polling_time_(polling_time) {}
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;

  LLEC_DETAIL_COLD ~WorkerPool() {
    publish(closed);
    for (; workers_; workers_ = std::move(workers_->next)) workers_->thread.join();
  }

  /// A `ParallelLoop`. Job 0 runs on the calling thread, and so does any that no worker takes.
  LLEC_DETAIL_SHARED void run(int jobs, const Job& job) {
    if (busy_.exchange(true)) {  // A loop within a loop.
      for (int i = 0; i < jobs; ++i) job(i);
      return;
    }
    job_ = &job;
    unfinished_ = jobs - 1;
    publish(jobs - 1);
    if (worker_count_ < jobs - 1) start_workers(jobs - 1);
    job(0);
    while (run_one()) {
    }
    await([this] { return unfinished_ == 0; });
    busy_ = false;
  }

 private:
  static constexpr int closed = -1;

  struct Worker {
    std::thread thread;
    std::unique_ptr<Worker> next;
  };

  LLEC_DETAIL_COLD void start_workers(int count) {
    try {
      for (; worker_count_ < count; ++worker_count_) {
        auto worker = std::make_unique<Worker>();
        worker->thread = std::thread([this] { work(); });
        if (starter_ != nullptr) starter_(worker->thread);
        worker->next = std::move(workers_);
        workers_ = std::move(worker);
      }
    } catch (const std::system_error&) {
      // The system has no more threads to give: those already running share the jobs.
    } catch (const std::bad_alloc&) {
      // Likewise.
    }
  }

  void work() {
    while (unclaimed_ != closed) {
      if (!run_one()) await([this] { return unclaimed_ != 0; });
    }
  }

  /// False if no job was left.
  bool run_one() {
    for (int last = unclaimed_; last > 0;) {
      if (!unclaimed_.compare_exchange_weak(last, last - 1)) continue;
      (*job_)(last);
      if (--unfinished_ == 0) wake_sleepers();
      return true;
    }
    return false;
  }

  void publish(int unclaimed) {
    unclaimed_ = unclaimed;
    wake_sleepers();
  }

  LLEC_DETAIL_SHARED void wake_sleepers() {
    if (sleepers_ == 0) return;
    const std::lock_guard<std::mutex> guard(lock_);
    changed_.notify_all();
  }

  /// Leaves the core to its other hardware thread for a moment.
  static void relax() {
#if defined(__GNUC__) && defined(__x86_64__)
    __builtin_ia32_pause();
#endif
  }

  template <class Condition>
  void await(const Condition& holds) {
    const auto deadline = std::chrono::steady_clock::now() + polling_time_;
    for (int polls = 1; !holds(); ++polls) {
      relax();
      if (polls % 256 != 0) continue;
      std::this_thread::yield();
      if (std::chrono::steady_clock::now() < deadline) continue;
      std::unique_lock<std::mutex> guard(lock_);
      ++sleepers_;
      changed_.wait(guard, holds);
      --sleepers_;
    }
  }

  Starter starter_ = nullptr;
  std::chrono::microseconds polling_time_{2500};
  std::atomic<bool> busy_{false};
  const Job* job_ = nullptr;
  std::atomic<int> unclaimed_{0};  // Jobs 1 to this one; or `closed`.
  std::atomic<int> unfinished_{0};
  std::atomic<int> sleepers_{0};
  std::mutex lock_;
  std::condition_variable changed_;
  std::unique_ptr<Worker> workers_;
  int worker_count_ = 0;
};

/// `execution` with a pool for its loop, unless it has a loop. Its copies share the pool.
LLEC_DETAIL_SHARED inline Execution with_pool(Execution execution) {
  if (execution.loop || execution.threads == 1) return execution;
  execution.loop = [pool = std::make_shared<WorkerPool>()](int jobs, const WorkerPool::Job& job) {
    pool->run(jobs, job);
  };
  return execution;
}

}  // namespace llec::detail
