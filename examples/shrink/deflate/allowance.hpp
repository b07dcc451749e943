#pragma once

#include <atomic>
#include <cstddef>

namespace llec::io::detail {

/// The bytes that the pieces of one stream may take together. What is spent only grows, so whether
/// it runs out does not depend on the order in which the pieces are made.
class Allowance {
 public:
  explicit Allowance(std::size_t bytes) : bytes_(bytes) {}

  void spend(std::size_t bytes) { spent_ += bytes; }

  [[nodiscard]] bool is_spent() const { return spent_ > bytes_; }

 private:
  std::size_t bytes_;
  std::atomic<std::size_t> spent_{0};
};

}  // namespace llec::io::detail
