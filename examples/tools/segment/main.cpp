#include <exception>

#include <common/command_line/console.hpp>
#include <common/files/signals.hpp>
#include <tools/segment/batch.hpp>

int main(int argc, char** argv) {
  using namespace llec;
  io::occupy_closed_streams();
  io::protect_writes_from_signals();
  try {
    const auto settings = segment::parse_arguments({argv + 1, argv + argc});
    return static_cast<int>(settings ? segment::run_batch(*settings) : support::ExitCode::success);
  } catch (const std::exception&) {
    const support::Failure failure = support::current_failure();
    support::Console("llec-segment", /*quiet=*/true).say(failure.message);
    return static_cast<int>(failure.code);
  }
}
