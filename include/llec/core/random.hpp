#pragma once

#include <cstddef>
#include <cstdint>

namespace llec {

/// The library's random numbers: SplitMix64. The standard distributions differ between standard
/// libraries; these draws are the same everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  /// 64 random bits.
  std::uint64_t next() {
    state_ += 0x9E3779B97F4A7C15U;
    std::uint64_t bits = state_;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
  }

  /// In [0, 1).
  double uniform() { return static_cast<double>(next() >> 11U) * 0x1p-53; }

  /// In [0, bound).
  std::ptrdiff_t below(std::ptrdiff_t bound) {
    return static_cast<std::ptrdiff_t>(next() % static_cast<std::uint64_t>(bound));
  }

 private:
  std::uint64_t state_;
};

namespace detail {
using llec::Random;
}  // namespace detail

}  // namespace llec
