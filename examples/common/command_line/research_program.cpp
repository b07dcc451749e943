#include <common/command_line/research_program.hpp>

#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include <common/command_line/failure.hpp>
#include <common/command_line/method_flags.hpp>
#include <common/files/signals.hpp>
#include <common/files/text.hpp>

namespace llec::support {

void ResearchProgram::add_output(const std::string& placeholder, const std::string& help) {
  flags().text("-o,--output", placeholder, output_, help);
  flags().action(
      "-f,--force", [this] { if_exists_ = io::IfExists::replace; },
      "Replace existing files, but never an input");
}

void ResearchProgram::add_method(const std::string& heading, Options& options,
                                 std::initializer_list<const char*> left_out) {
  add_threads_flag(flags(), options);
  add_method_flags(flags(heading), options);
  for (const char* flag : left_out) remove(flag);
}

int ResearchProgram::run(int argc, char** argv, const std::function<void()>& work) {
  io::protect_writes_from_signals();
  try {
    if (!parse({argv + 1, argv + argc})) return 0;
    const auto dash = std::find(words().begin(), words().end(), "-");
    if (static_cast<std::size_t>(dash - words().begin()) < separator().value_or(words().size())) {
      throw std::invalid_argument("standard input (-) is not read; name a file");
    }
    work();
    return 0;
  } catch (const std::exception&) {
    const Failure failure = current_failure();
    std::fputs((name_ + ": " + io::printable(failure.message) + "\n").c_str(), stderr);
    return static_cast<int>(failure.code);
  }
}

const std::string& ResearchProgram::only_input() const {
  if (words().size() == 1) return words().front();
  throw std::invalid_argument("takes one input file, not " + std::to_string(words().size()) +
                              "; see --help");
}

}  // namespace llec::support
