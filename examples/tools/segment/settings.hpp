#pragma once

#include <optional>
#include <string>
#include <vector>

#include <common/files/file.hpp>
#include <llec/options.hpp>
#include <shrink/png/image.hpp>

namespace llec::segment {

/// The command line, parsed and checked. A file that is not asked for has an empty name.
struct Settings {
  std::vector<std::string> inputs;
  Options options;
  io::ReadOptions reading;
  std::string examples_file;
  std::string applied_file;
  bool separate = false;

  std::string output;
  std::string output_folder;
  std::string saved_file;
  std::string csv_file;
  bool masks = false;
  bool sheet = false;
  bool force = false;
  bool quiet = false;

  [[nodiscard]] io::IfExists if_exists() const {
    return force ? io::IfExists::replace : io::IfExists::refuse;
  }
};

/// Returns nothing after answering --help or --version. Throws std::invalid_argument.
std::optional<Settings> parse_arguments(const std::vector<std::string>& arguments);

}  // namespace llec::segment
