#include <algorithm>
#include <atomic>
#include <chrono>
#include <stdexcept>
#include <thread>
#include <vector>

#include <llec/core/parallel.hpp>
#include <llec/core/random.hpp>
#include <support/catch.hpp>

TEST_CASE("parallel_for runs each task once, with worker 0 on the calling thread") {
  const int threads = GENERATE(0, 1, 2, 7);
  const std::ptrdiff_t tasks = GENERATE(0, 1, 3, 500);
  std::vector<int> runs(static_cast<std::size_t>(tasks));
  std::atomic<int> misplaced{0};
  const std::thread::id caller = std::this_thread::get_id();
  llec::parallel_for(tasks, threads, [&](std::ptrdiff_t task, int worker) {
    ++runs[static_cast<std::size_t>(task)];
    const bool on_caller = std::this_thread::get_id() == caller;
    if (on_caller != (worker == 0) || worker >= llec::worker_count(tasks, threads)) ++misplaced;
  });
  CHECK(std::count(runs.begin(), runs.end(), 1) == tasks);
  CHECK(misplaced == 0);
}

TEST_CASE("parallel_for passes on a task's exception and rejects negative threads") {
  const auto fail_once = [](std::ptrdiff_t task, int /*worker*/) {
    if (task == 40) throw std::runtime_error("task 40");
  };
  CHECK_THROWS_WITH(llec::parallel_for(100, 3, fail_once), "task 40");
  CHECK_THROWS_WITH(llec::parallel_for(100, -1, fail_once), mentions("threads is -1"));
}

TEST_CASE("a pool serves many loops, nested ones, and those after its workers slept") {
  const llec::Execution execution = llec::detail::with_pool({3});
  std::vector<int> runs(40);
  for (int loop = 0; loop < 300; ++loop) {
    if (loop % 100 == 99) std::this_thread::sleep_for(std::chrono::milliseconds(10));
    llec::detail::run_tasks(10, execution, [&](std::ptrdiff_t outer, int /*worker*/) {
      llec::detail::run_tasks(4, execution, [&](std::ptrdiff_t inner, int /*worker*/) {
        ++runs.data()[4 * outer + inner];
      });
    });
  }
  CHECK(std::count(runs.begin(), runs.end(), 300) == 40);
}

TEST_CASE("random numbers are SplitMix64's published sequence") {
  llec::detail::Random random(0);
  CHECK(random.next() == 0xE220A8397B1DCDAFU);
  CHECK(random.next() == 0x6E789E6AA1B965F4U);
}
