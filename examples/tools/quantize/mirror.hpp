#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <common/files/folders.hpp>
#include <tools/quantize/plan.hpp>

namespace llec::tool {

/// A folder, and the one that gets its results.
struct Mirror {
  std::filesystem::path source;
  std::filesystem::path target;
  std::string suffix;  ///< For the names of the results; empty to keep them.
  bool may_replace = false;
  bool is_in_place = false;  ///< The two are one folder.

  /// With --optimize: a job for all but pipes and devices.
  [[nodiscard]] std::optional<Job> whole_job(const io::FolderEntry& entry) const;

  /// Without it: a job for each image. Links to folders could lead in a circle, and a pipe could
  /// make the run wait for ever.
  [[nodiscard]] std::optional<Job> converting_job(const io::FolderEntry& entry) const;
};

}  // namespace llec::tool
