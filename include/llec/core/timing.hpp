#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <utility>

#include <llec/core/execution.hpp>

namespace llec {

/// Wall-clock seconds per stage; 0 for a stage that did not run. They add up to the whole call.
struct StageTimes {
  double sampling = 0;  ///< Checks, histogram or duplicates, ordering and landmarks.
  double neighbors = 0;
  double weights = 0;
  double eigensolve = 0;  ///< Building M + lambda T, factoring it and iterating.
  double segmentation = 0;
  double refinement = 0;
  double remap = 0;

  [[nodiscard]] double total() const {
    return sampling + neighbors + weights + eigensolve + segmentation + refinement + remap;
  }

  StageTimes& operator+=(const StageTimes& other) {
    sampling += other.sampling;
    neighbors += other.neighbors;
    weights += other.weights;
    eigensolve += other.eigensolve;
    segmentation += other.segmentation;
    refinement += other.refinement;
    remap += other.remap;
    return *this;
  }
};

namespace detail {

/// In the order of `Stage`.
inline constexpr std::array<std::pair<Stage, double StageTimes::*>, 7> stage_fields{
    {{Stage::sampling, &StageTimes::sampling},
     {Stage::neighbors, &StageTimes::neighbors},
     {Stage::weights, &StageTimes::weights},
     {Stage::eigensolve, &StageTimes::eigensolve},
     {Stage::segmentation, &StageTimes::segmentation},
     {Stage::refinement, &StageTimes::refinement},
     {Stage::remap, &StageTimes::remap}}};

class Stopwatch {
 public:
  /// Seconds since construction or the previous lap.
  double lap() {
    const Clock::time_point previous = start_;
    start_ = Clock::now();
    return std::chrono::duration<double>(start_ - previous).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// Charges every moment since its construction to some stage.
class StageClock {
 public:
  explicit StageClock(Stage first = Stage::sampling) : current_(first) {}

  void enter(Stage stage) {
    times_.*stage_fields[static_cast<std::size_t>(current_)].second += watch_.lap();
    current_ = stage;
  }

  StageTimes read() {
    enter(current_);
    return times_;
  }

 private:
  Stopwatch watch_;
  Stage current_;
  StageTimes times_;
};

}  // namespace detail
}  // namespace llec
