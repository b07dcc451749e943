#pragma once

#include <chrono>

namespace llec {

/// Wall-clock seconds per stage; 0 for a stage that did not run.
struct StageTimes {
  double sampling = 0;  ///< Histogram or duplicates, ordering and landmarks.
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

}  // namespace detail
}  // namespace llec
