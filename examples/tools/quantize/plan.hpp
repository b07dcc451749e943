#pragma once

#include <optional>
#include <string>
#include <vector>

#include <tools/quantize/flags/settings.hpp>

namespace llec::tool {

/// One input and where its result goes.
struct Job {
  /// All but an image are carried over as they are, by --optimize.
  enum class Kind { image, file, link, folder };

  std::string input;
  std::string output;
  std::optional<Failure> failure = std::nullopt;       ///< Known before the conversion starts.
  std::optional<std::string> contents = std::nullopt;  ///< Of a pipe that has been read already.
  Kind kind = Kind::image;
  std::string link_target = {};
  /// In a whole mirror: how many folders above the output stand for those above the input.
  int depth = 0;
  /// A link in that mirror where the input has a file or a folder. It is to be removed first.
  std::string stale_link = {};
  Format format = Format::png;   ///< Of `output`.
  std::string webp_beside = {};  ///< Where a smaller WebP goes; empty if none is wanted.
  bool is_webp_name_taken = false;

  [[nodiscard]] std::string name() const { return io::input_name(input); }

  [[nodiscard]] bool can_be_read_again() const {
    return contents || (input != standard_stream && !io::is_stream(input));
  }
};

struct Plan {
  std::vector<Job> jobs;
  std::vector<std::string> warnings;
};

/// Whether `path` is neither a standard stream, nor a pipe or a device.
bool is_file_name(const std::string& path);

/// The same for every spelling of a path and every symbolic link to it.
std::string identity(const std::string& path);

/// Lists the input folders, names the outputs, and settles before any work starts which job may
/// write where, so that the outcome does not depend on which finishes first. Throws
/// std::invalid_argument.
Plan plan_jobs(const Settings& settings);

/// Throws io::WriteError now if writing to `path` later would.
void check_destination(const std::string& path, const Settings& settings,
                       io::MissingFolders missing);

}  // namespace llec::tool
