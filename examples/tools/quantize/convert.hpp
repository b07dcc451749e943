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
  double total_seconds = 0;
};

/// Reads, compresses and writes one file, with `palette` if one is given. `recipe` stands in for
/// `settings.recipe`, with this job's threads and progress callback.
Outcome convert(const Job& job, const Settings& settings, const Recipe& recipe,
                const std::optional<FittedPalette>& palette);

}  // namespace llec::tool
