#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <llec/llec.hpp>
#include <tools/quantize/plan.hpp>

namespace llec::tool {

/// What became of one job.
struct Outcome {
  std::optional<Failure> failure;
  std::vector<std::string> warnings;
  std::optional<IndexedImage> result;  ///< Without its indices.
  int quality = 0;                     ///< Of the palette. Measured only if a flag asks for it.
  double lossy = 0;                    ///< See `Encoded::lossy`.
  std::size_t input_bytes = 0;
  std::size_t output_bytes = 0;
  double decode_seconds = 0;
  double encode_seconds = 0;
  double total_seconds = 0;
};

/// The bytes of the job's input.
io::Buffer read_input(const Job& job);

/// Reads, quantizes and writes one image, with `palette` if one is given. `options` stands in for
/// `settings.options`, with this job's threads and progress callback.
Outcome convert(const Job& job, const Settings& settings, const Options& options,
                const std::optional<FittedPalette>& palette);

}  // namespace llec::tool
