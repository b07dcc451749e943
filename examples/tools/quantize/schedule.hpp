#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <map>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include <llec/core/parallel.hpp>
#include <tools/quantize/convert.hpp>

namespace llec::tool {

/// Runs `work(job, recipe, attempt)` on several jobs at once, and hands each result to `finish` in
/// the order of the jobs, one at a time. Jobs that return nothing, for want of memory, are tried
/// again alone, and half as many threads go on.
template <class Result, class Work, class Finish>
void run_jobs(std::vector<Job>& jobs, Recipe recipe, const Work& work, const Finish& finish) {
  const auto is_image = [](const Job& job) { return job.kind == Job::Kind::image; };
  const std::ptrdiff_t images = std::count_if(jobs.begin(), jobs.end(), is_image);
  std::mutex lock;
  std::map<std::size_t, Result> waiting;
  std::size_t finished = 0;
  std::atomic<std::size_t> next{0};
  std::vector<std::size_t> short_of_memory;
  std::atomic<bool> is_short{false};
  const auto try_job = [&](std::size_t index, Attempt attempt) {
    std::optional<Result> result = work(jobs[index], recipe, attempt);
    const std::lock_guard<std::mutex> guard(lock);
    if (!result) {
      is_short = true;
      return short_of_memory.push_back(index);
    }
    waiting.emplace(index, std::move(*result));
    for (; !waiting.empty() && waiting.begin()->first == finished; ++finished) {
      finish(jobs[finished], waiting.extract(waiting.begin()).mapped());
    }
  };
  const auto use_threads = [&recipe](int threads) {
    recipe.options.threads = recipe.reading.execution.threads = threads;
  };
  for (int threads = worker_count(PTRDIFF_MAX, recipe.options.threads); next < jobs.size();
       threads = (threads + 1) / 2) {
    const int workers = worker_count(images, threads);
    use_threads((threads + workers - 1) / workers);
    parallel_for(workers, workers, [&](std::ptrdiff_t /*task*/, int /*worker*/) {
      for (std::size_t index = 0; !is_short && (index = next++) < jobs.size();)
        try_job(index, threads > 1 ? Attempt::first : Attempt::last);
    });
    use_threads(1);
    for (const std::size_t index : std::exchange(short_of_memory, {}))
      try_job(index, Attempt::last);
    is_short = false;
  }
}

}  // namespace llec::tool
