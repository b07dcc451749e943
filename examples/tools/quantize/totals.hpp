#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include <tools/quantize/convert.hpp>

namespace llec::tool {

/// What a run came to.
class Totals {
 public:
  void add(const Job& job, const Outcome& outcome);

  /// The line that ends a run with --optimize.
  [[nodiscard]] std::string describe() const;

  /// Nothing if no result is larger than its input.
  [[nodiscard]] std::optional<std::string> describe_growth() const;

 private:
  std::size_t input_bytes_ = 0;  // Of the images that succeeded.
  std::size_t output_bytes_ = 0;
  std::size_t quantized_ = 0;
  std::size_t recompressed_ = 0;
  std::size_t unchanged_ = 0;
  std::size_t webps_ = 0;
  std::size_t webp_saving_ = 0;  // In bytes, against the PNGs beside them.
  std::size_t others_ = 0;
  std::size_t failed_ = 0;
  std::size_t grown_ = 0;
  std::string first_grown_;
};

}  // namespace llec::tool
