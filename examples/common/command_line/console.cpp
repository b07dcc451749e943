#include <common/command_line/console.hpp>

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include <common/files/text.hpp>

namespace llec::support {

Console::Console(std::string program, bool quiet)
    : program_(std::move(program)),
      is_quiet_(quiet),
      shows_bar_(!quiet && isatty(STDERR_FILENO) != 0) {}

Console::~Console() {
  clear_progress();
}

void Console::say(const std::string& message) {
  const std::lock_guard<std::mutex> guard(lock_);
  replace_bar(program_ + ": " + io::printable(message) + "\n");
}

void Console::warn(const std::string& warning, const std::string& subject) {
  if (!is_quiet_) say((subject.empty() ? "" : subject + ": ") + "warning: " + warning);
}

void Console::show_progress(double fraction, const std::string& label) {
  if (!shows_bar_) return;
  const std::lock_guard<std::mutex> guard(lock_);
  if (Clock::now() < next_drawing_) return;
  next_drawing_ = Clock::now() + std::chrono::milliseconds(80);
  constexpr std::size_t cells = 24;
  const auto filled = static_cast<std::size_t>(std::clamp(fraction, 0.0, 1.0) * cells);
  const std::string bar =
      "[" + std::string(filled, '#') + std::string(cells - filled, '.') + "] " + label;
  replace_bar(bar);
  bar_length_ = bar.size();
}

void Console::clear_progress() {
  const std::lock_guard<std::mutex> guard(lock_);
  replace_bar("");
}

void Console::replace_bar(const std::string& text) {
  const std::string eraser = bar_length_ == 0 ? "" : "\r" + std::string(bar_length_, ' ') + "\r";
  std::fputs((eraser + text).c_str(), stderr);
  bar_length_ = 0;
}

}  // namespace llec::support
