#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <io/file.hpp>
#include <io/image.hpp>
#include <llec/options.hpp>
#include <support/failure.hpp>

namespace llec::tool {

using support::current_failure;
using support::ExitCode;
using support::Failure;

/// Stands for standard input or standard output.
inline constexpr const char* standard_stream = "-";

struct QualityRange {
  int min = 0;
  int max = 100;
};

/// The command line, parsed and checked.
struct Settings {
  std::vector<std::string> inputs;
  std::string output;  ///< Empty: named after each input.
  std::string suffix = "-llec.png";
  io::IfExists if_exists = io::IfExists::refuse;
  bool skip_if_larger = false;
  io::ReadOptions reading;

  Options options;
  int speed = 4;
  QualityRange quality;
  bool shared_palette = false;
  std::string map_file;
  std::string palette_file;

  bool report = false;
  bool verbose = false;
  bool quiet = false;
};

/// Returns nothing after answering --help or --version. Throws std::invalid_argument.
std::optional<Settings> parse_arguments(const std::vector<std::string>& arguments);

}  // namespace llec::tool
