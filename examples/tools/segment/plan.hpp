#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <common/command_line/failure.hpp>
#include <tools/segment/settings.hpp>

namespace llec::segment {

/// One picture, and where its results go.
struct Job {
  std::string input;
  std::string labels;
  std::string stem;  ///< What the names of its masks and its sheet start with.
  std::optional<support::Failure> failure = std::nullopt;
  std::optional<std::string> contents = std::nullopt;  ///< Of a pipe that has been read already.

  [[nodiscard]] std::string name() const { return io::input_name(input); }
  [[nodiscard]] std::string sheet() const { return stem + "-sheet.svg"; }
  [[nodiscard]] std::string mask(std::size_t label) const {
    return stem + "-mask-" + std::to_string(label) + ".png";
  }
};

struct Plan {
  std::vector<Job> jobs;
  std::vector<std::string> warnings;
};

/// Lists the input folders and names the outputs. As the pictures share their classes, it throws if
/// any output cannot be written: otherwise old and new maps would lie side by side.
Plan plan_jobs(const Settings& settings);

}  // namespace llec::segment
