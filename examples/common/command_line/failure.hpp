#pragma once

#include <stdexcept>
#include <string>

namespace llec::support {

/// pngquant's numbers, but for `method_failed`.
enum class ExitCode {
  success = 0,
  no_input = 1,
  cannot_read = 2,
  bad_argument = 4,
  would_overwrite = 15,
  cannot_write = 16,
  out_of_memory = 17,
  cannot_decode = 25,
  method_failed = 70,
  over_size_limit = 97,
  larger = 98,
  quality_too_low = 99,
};

class NoInput : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// Why a file was not written.
struct Failure {
  ExitCode code;
  std::string message;

  /// The file was left out on request; nothing went wrong.
  [[nodiscard]] bool is_skip() const {
    return code == ExitCode::larger || code == ExitCode::quality_too_low;
  }
};

/// Describes the exception being handled. `subject` starts a message that names no file of its own.
Failure current_failure(const std::string& subject = {});

}  // namespace llec::support
