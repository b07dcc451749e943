#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <shrink/compress.hpp>
#include <tools/quantize/plan.hpp>

namespace llec::tool {

/// What became of one job.
struct Outcome {
  std::optional<Failure> failure;
  std::optional<shrinking::Compressed> result;  ///< Without its bytes; nothing for a copy.
  std::size_t input_bytes = 0;
  std::size_t output_bytes = 0;
  std::size_t webp_bytes = 0;  ///< Of a WebP beside the output; 0 if there is none.
  double total_seconds = 0;
};

/// Whether a job that runs out of memory will get another try.
enum class Attempt { first, last };

/// Whether `job`, which met `failure`, is to be tried again.
bool waits_for_memory(const Job& job, const Failure& failure, Attempt attempt);

/// Reads, compresses and writes one file, with `palette` if one is given. `recipe` stands in for
/// `settings.recipe`, with this job's threads and progress callback. Nothing if it
/// `waits_for_memory`.
std::optional<Outcome> convert(const Job& job, const Settings& settings, const Recipe& recipe,
                               const std::optional<FittedPalette>& palette, Attempt attempt);

}  // namespace llec::tool
