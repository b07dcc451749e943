#pragma once

#include <filesystem>
#include <system_error>
#include <vector>

namespace llec::tool {

/// Whether the name ends in the extension of a format that is read, in either case.
bool has_image_extension(const std::filesystem::path& path);

/// What a folder and those below it hold, hidden names apart.
struct FolderContents {
  struct Entry {
    std::filesystem::path path;  ///< From the top folder.
    std::error_code error = {};  ///< Set for a folder that cannot be listed.
  };
  std::vector<Entry> images;                  ///< In the order of their names.
  std::vector<std::filesystem::path> others;  ///< Other files, and links to folders.
};

/// Does not enter `skipped`, the output folder, which may lie inside.
FolderContents list_folder(const std::filesystem::path& folder,
                           const std::filesystem::path& skipped);

}  // namespace llec::tool
