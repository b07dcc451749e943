#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <common/command_line/failure.hpp>
#include <common/files/file.hpp>
#include <shrink/recipe.hpp>

namespace llec::tool {

using io::standard_stream;
using shrinking::CountRule;
using shrinking::Recipe;
using support::current_failure;
using support::ExitCode;
using support::Failure;

inline constexpr int fastest_speed = 11;

enum class Format { png, webp };

/// The command line, parsed and checked.
struct Settings {
  std::vector<std::string> inputs;
  std::string output;         ///< Empty: named after each input.
  std::string output_folder;  ///< Empty: beside each input.
  std::string suffix;         ///< Empty: each result keeps its input's name.
  Format format = Format::png;
  bool force = false;
  bool skip_if_larger = false;
  bool keep_timestamps = false;

  Recipe recipe;
  int speed = 0;
  bool shared_palette = false;
  std::string map_file;
  std::string palette_file;
  bool palette_only = false;

  bool report = false;
  bool verbose = false;
  bool quiet = false;

  std::vector<std::string> warnings;  ///< About the command line itself.
  /// The flag before a colour count of 1, which may have been meant as that flag's value.
  std::string switch_before_count;

  [[nodiscard]] io::IfExists if_exists() const {
    return force ? io::IfExists::replace : io::IfExists::refuse;
  }
};

/// Whether it ends in .webp, in any case.
bool has_webp_name(const std::string& path);

/// Returns nothing after answering --help or --version. Throws std::invalid_argument.
std::optional<Settings> parse_arguments(const std::vector<std::string>& arguments);

}  // namespace llec::tool
