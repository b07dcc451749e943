#pragma once

namespace llec::io {

/// Call once, first in `main`. SIGINT, SIGTERM and SIGHUP then wait until no temporary file exists,
/// and a closed pipe or a file size limit becomes a WriteError instead of a signal.
void protect_writes_from_signals();

/// Call once, first in `main`. If the caller closed a standard stream, an output file could get its
/// number, and messages would land in that file. This fills such gaps with descriptors on which
/// every use fails.
void occupy_closed_streams();

/// While one of these lives, those signals wait. The last to go ends the process with the signal.
class SignalDelay {
 public:
  SignalDelay();
  ~SignalDelay();
  SignalDelay(const SignalDelay&) = delete;
  SignalDelay& operator=(const SignalDelay&) = delete;

  [[nodiscard]] static bool signal_waits();
};

}  // namespace llec::io
