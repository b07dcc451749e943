#include <fcntl.h>
#include <unistd.h>

#include <exception>

#include <common/command_line/console.hpp>
#include <common/files/signals.hpp>
#include <tools/quantize/batch.hpp>
#include <tools/quantize/heap.hpp>

namespace {

/// If the caller closed a standard stream, an output file could get its number, and messages would
/// land in the image. This fills such gaps with descriptors on which every use fails.
void occupy_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

}  // namespace

int main(int argc, char** argv) {
  using namespace llec::tool;
  const WarmHeap heap;
  occupy_closed_streams();
  llec::io::protect_writes_from_signals();
  try {
    const std::optional<Settings> settings = parse_arguments({argv + 1, argv + argc});
    return static_cast<int>(settings ? run_batch(*settings) : ExitCode::success);
  } catch (const std::exception&) {
    const Failure failure = current_failure();
    llec::support::Console("llec-quantize", /*quiet=*/true).say(failure.message);
    return static_cast<int>(failure.code);
  }
}
