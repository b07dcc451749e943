#pragma once

#include <chrono>
#include <cstddef>
#include <mutex>
#include <string>

namespace llec::support {

/// Standard error, shared between threads: messages, and a progress bar below them.
class Console {
 public:
  /// `program` starts each message.
  Console(std::string program, bool quiet);
  ~Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;

  /// One line. Control characters, which a file name may hold, are spelled out.
  void say(const std::string& message);

  /// Says nothing if quiet. `subject` is the file that it is about, if any.
  void warn(const std::string& warning, const std::string& subject = {});

  /// Shows only on a terminal, and only once the work has lasted half a second.
  void show_progress(double fraction, const std::string& label);
  void clear_progress();

 private:
  using Clock = std::chrono::steady_clock;

  void replace_bar(const std::string& text);

  std::string program_;
  std::mutex lock_;
  bool is_quiet_;
  bool shows_bar_;
  Clock::time_point next_drawing_ = Clock::now() + std::chrono::milliseconds(500);
  std::size_t bar_length_ = 0;
};

}  // namespace llec::support
