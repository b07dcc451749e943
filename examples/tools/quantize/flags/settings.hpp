#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <common/command_line/failure.hpp>
#include <common/files/file.hpp>
#include <common/images/image.hpp>
#include <llec/options.hpp>

namespace llec::tool {

using support::current_failure;
using support::ExitCode;
using support::Failure;

/// Stands for standard input or standard output.
inline constexpr const char* standard_stream = "-";

inline constexpr int fastest_speed = 11;

/// What decides the number of colours.
enum class CountRule {
  exact,       ///< The user named it.
  at_most,     ///< 256, less the entries that do not pay for their bytes.
  tolerances,  ///< As many as there are subspaces.
  map,         ///< The palette is given.
};

/// The command line, parsed and checked.
struct Settings {
  std::vector<std::string> inputs;
  std::string output;         ///< Empty: named after each input.
  std::string output_folder;  ///< Empty: beside each input.
  std::string suffix;
  bool force = false;
  bool skip_if_larger = false;
  bool keep_timestamps = false;
  bool clear_entry_last = false;
  io::ReadOptions reading;

  Options options;
  int speed = 4;
  int least_quality = 0;
  std::size_t max_bytes = 0;  ///< 0: no limit.
  bool shared_palette = false;
  std::string map_file;
  std::string palette_file;

  // These follow from several flags; see resolve.hpp.
  CountRule count_rule = CountRule::at_most;
  double lossy_for_quality = 0;  ///< What `--quality` added to the loss.
  bool favors_size = false;      ///< The user asked for small files, so they are compressed harder.

  bool report = false;
  bool verbose = false;
  bool quiet = false;

  std::vector<std::string> warnings;  ///< About the command line itself.
  /// The flag before a colour count of 1, which may have been meant as that flag's value.
  std::string switch_before_count;

  [[nodiscard]] io::IfExists if_exists() const {
    return force ? io::IfExists::replace : io::IfExists::refuse;
  }

  [[nodiscard]] io::ReadOptions reading_on(int threads) const {
    io::ReadOptions threaded = reading;
    threaded.threads = threads;
    return threaded;
  }
};

/// Returns nothing after answering --help or --version. Throws std::invalid_argument.
std::optional<Settings> parse_arguments(const std::vector<std::string>& arguments);

}  // namespace llec::tool
