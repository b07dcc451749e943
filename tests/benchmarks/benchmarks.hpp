#pragma once

#include <benchmark/benchmark.h>

#include <exception>
#include <string>
#include <vector>

#include <llec/core/timing.hpp>

namespace llec::benchmarks {

/// Files whose figures are reported together.
struct ImageSet {
  std::string name;
  std::vector<std::string> paths;
};

void add_quantize_benchmarks(const ImageSet& set);
void add_scaling_benchmarks(const ImageSet& set);
void add_solver_benchmarks(const ImageSet& set);
void add_all_colors_benchmarks();
void add_swiss_roll_benchmark();
void add_manifold_benchmarks();
void add_wide_benchmarks(const std::string& name, const std::string& npy_path);
void add_fit_benchmark(const std::string& name, const std::string& npy_path);

/// Google Benchmark prints an error, but does not tell `main`.
inline bool any_failed = false;

/// Registers `body(state)`, which sets the time of each iteration itself, so that loading, scoring
/// and the peers stay out of it.
template <class Body>
void add_benchmark(const std::string& name, int iterations, const Body& body) {
  const auto guarded = [body](benchmark::State& state) {
    try {
      body(state);
    } catch (const std::exception& error) {
      state.SkipWithError(error.what());
      any_failed = true;
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), guarded)
      ->Iterations(iterations)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
}

/// Adds a counter for each stage that ran: its milliseconds per call.
inline void report_stages(benchmark::State& state, const StageTimes& total, double calls) {
  const auto add = [&](const std::string& stage, double seconds) {
    if (seconds > 0) state.counters[stage + "_ms"] = 1000 * seconds / calls;
  };
  add("sampling", total.sampling);
  add("neighbors", total.neighbors);
  add("weights", total.weights);
  add("eigensolve", total.eigensolve);
  add("segmentation", total.segmentation);
  add("refinement", total.refinement);
  add("remap", total.remap);
}

/// Adds the peer's milliseconds per call, and how many times faster llec was.
inline void report_peer(benchmark::State& state, const std::string& peer, double peer_seconds,
                        double llec_seconds) {
  state.counters[peer + "_ms"] = 1000 * peer_seconds;
  state.counters["speedup_over_" + peer] = peer_seconds / llec_seconds;
}

}  // namespace llec::benchmarks
