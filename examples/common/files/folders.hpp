#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <system_error>
#include <vector>

namespace llec::io {

/// In either case. `extension` is in lower case, with its dot.
bool has_extension(const std::filesystem::path& path, const std::string& extension);

/// Whether the name ends in the extension of a format that is read, in either case.
bool has_image_extension(const std::filesystem::path& path);

/// The warning for a "PNG" or a "WebP" that is to have this name, if that is one of another format.
std::optional<std::string> misnamed(const std::filesystem::path& path, const std::string& format);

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

/// Whether it is a file, or a broken link, with the name of an image.
bool is_image_file(const FolderEntry& entry);

/// The last part of the path as given, where that is a name, so that a link keeps its own.
std::filesystem::path name_of_folder(const std::filesystem::path& folder);

/// The start of a warning, which its reason is to follow. `entries` is not empty.
std::string describe_left_out(const std::string& folder,
                              const std::vector<std::filesystem::path>& entries);
inline constexpr const char* only_images = "only files named as PNG, JPEG, PPM or PGM are taken";

/// Replaces an image's extension. Any other ending is part of the name, as in scan.001 and
/// scan.002.
std::string with_suffix(std::filesystem::path path, const std::string& suffix);

/// Of a stream, or a file that cannot be read, that is not known yet.
bool is_known_not_to_be_png(const std::string& path);

}  // namespace llec::io
