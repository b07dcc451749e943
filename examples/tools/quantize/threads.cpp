#include <tools/quantize/threads.hpp>

#include <chrono>
#include <memory>
#include <thread>
#include <utility>

#include <llec/core/worker_pool.hpp>

#if defined(__GLIBC__) && defined(__linux__)
#include <pthread.h>
#include <sched.h>
#include <sys/prctl.h>
#endif

namespace llec::tool {
namespace {

/// Longer than it takes to inflate a photograph of half a megapixel.
constexpr std::chrono::milliseconds polling_time{8};

/// Forbids `thread` the caller's core for a moment, which moves it.
void send_to_another_core([[maybe_unused]] std::thread& thread) {
#if defined(__GLIBC__) && defined(__linux__)
  if (prctl(PR_GET_SECCOMP) != 0) return;  // A sandbox may end the process for such a request.
  cpu_set_t allowed;
  const int own = sched_getcpu();
  if (own < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
  cpu_set_t others = allowed;
  CPU_CLR(static_cast<std::size_t>(own), &others);
  if (pthread_setaffinity_np(thread.native_handle(), sizeof others, &others) == 0)
    pthread_setaffinity_np(thread.native_handle(), sizeof allowed, &allowed);
#endif
}

}  // namespace

shrinking::Recipe with_prompt_threads(shrinking::Recipe recipe) {
  using detail::WorkerPool;
  if (recipe.options.threads != 1) {
    recipe.options.parallel_loop =
        [pool = std::make_shared<WorkerPool>(send_to_another_core, polling_time)](
            int jobs, const WorkerPool::Job& job) { pool->run(jobs, job); };
  }
  return shrinking::with_running_threads(std::move(recipe));
}

}  // namespace llec::tool
