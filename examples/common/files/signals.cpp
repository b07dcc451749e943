#include <common/files/signals.hpp>

#include <fcntl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <initializer_list>

namespace llec::io {
namespace {

static_assert(std::atomic<int>::is_always_lock_free, "a signal handler uses these");

// The handler stores its signal and then reads `delays`; a writer does the opposite. So at least
// one of them sees the other, on whichever threads they run.
std::atomic<int> waiting_signal{0};
std::atomic<int> delays{0};

void end_with(int number) {
  std::signal(number, SIG_DFL);
  std::raise(number);
}

extern "C" void on_signal(int number) {
  waiting_signal = number;
  if (delays == 0) end_with(number);
}

}  // namespace

void protect_writes_from_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    // A signal that the parent ignores, as nohup does, stays ignored.
    if (std::signal(number, on_signal) == SIG_IGN) std::signal(number, SIG_IGN);
  }
}

void occupy_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

SignalDelay::SignalDelay() {
  ++delays;
}

SignalDelay::~SignalDelay() {
  if (--delays == 0 && signal_waits()) end_with(waiting_signal);
}

bool SignalDelay::signal_waits() {
  return waiting_signal != 0;
}

}  // namespace llec::io
