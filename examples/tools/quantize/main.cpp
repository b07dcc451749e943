#include <exception>

#include <common/command_line/console.hpp>
#include <common/files/signals.hpp>
#include <tools/quantize/batch.hpp>
#include <tools/quantize/heap.hpp>
#include <tools/quantize/palette_only.hpp>

int main(int argc, char** argv) {
  using namespace llec::tool;
  const WarmHeap heap;
  llec::io::occupy_closed_streams();
  llec::io::protect_writes_from_signals();
  try {
    const std::optional<Settings> settings = parse_arguments({argv + 1, argv + argc});
    if (!settings) return static_cast<int>(ExitCode::success);
    return static_cast<int>(settings->palette_only ? run_palette_only(*settings)
                                                   : run_batch(*settings));
  } catch (const std::exception&) {
    const Failure failure = current_failure();
    llec::support::Console("llec-quantize", /*quiet=*/true).say(failure.message);
    return static_cast<int>(failure.code);
  }
}
