#pragma once

#include <filesystem>
#include <string>
#include <system_error>
#include <vector>

namespace llec::tool {

/// Whether the name ends in the extension of a format that is read, in either case.
bool has_image_extension(const std::filesystem::path& path);

struct FolderEntry {
  std::filesystem::path path;  ///< From the top folder.
  /// Of what a link leads to. A folder that is no link is listed only if it is empty or unreadable.
  std::filesystem::file_type type;
  bool is_link = false;
  bool is_hidden = false;      ///< It, or a folder above it, has a name that starts with a dot.
  std::error_code error = {};  ///< Set for a folder that cannot be listed.
};

enum class Hidden { left_out, listed };

/// What a folder and those below it hold, in the order of the names. Does not enter links, nor
/// `skipped`, the output folder, which may lie inside.
std::vector<FolderEntry> list_folder(const std::filesystem::path& folder,
                                     const std::filesystem::path& skipped, Hidden hidden);

/// Replaces an image's extension. Any other ending is part of the name, as in scan.001 and
/// scan.002.
std::string with_suffix(std::filesystem::path path, const std::string& suffix);

/// Of a stream, or a file that cannot be read, that is not known yet.
bool is_known_not_to_be_png(const std::string& path);

}  // namespace llec::tool
