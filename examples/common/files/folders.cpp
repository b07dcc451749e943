#include <common/files/folders.hpp>

#include <algorithm>
#include <array>
#include <utility>

#include <common/files/file.hpp>
#include <common/files/text.hpp>
#include <shrink/png/png_read.hpp>

namespace llec::io {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> sorted_names(const fs::path& folder, std::error_code& error) {
  std::vector<fs::path> names;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    names.push_back(entry->path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

struct Listing {
  const fs::path& top;
  const fs::path& skipped;
  Hidden hidden;
  std::vector<FolderEntry> entries = {};

  void add_folder(const fs::path& below, bool is_hidden) {
    std::error_code error;
    const std::vector<fs::path> names = sorted_names(top / below, error);
    if (error || names.empty())
      entries.push_back({below, fs::file_type::directory, false, is_hidden, error});
    for (const fs::path& name : names) add(below / name, is_hidden || name.string()[0] == '.');
  }

  void add(const fs::path& below, bool is_hidden) {
    if (is_hidden && hidden == Hidden::left_out) return;
    const fs::path path = top / below;
    std::error_code ignored;
    const fs::file_status own = fs::symlink_status(path, ignored);
    if (!fs::is_directory(own)) {
      entries.push_back({below, fs::status(path, ignored).type(), fs::is_symlink(own), is_hidden});
    } else if (!fs::equivalent(path, skipped, ignored)) {
      add_folder(below, is_hidden);
    }
  }
};

}  // namespace

bool has_extension(const fs::path& path, const std::string& extension) {
  return lower_case(path.extension().string()) == extension;
}

bool has_image_extension(const fs::path& path) {
  constexpr std::array known{".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".ppm", ".pgm", ".pnm"};
  return std::find(known.begin(), known.end(), lower_case(path.extension().string())) !=
         known.end();
}

std::optional<std::string> misnamed(const fs::path& path, const std::string& format) {
  constexpr std::array unread{".gif",  ".webp", ".avif", ".jxl", ".heic", ".heif", ".bmp", ".tif",
                              ".tiff", ".ico",  ".cur",  ".tga", ".qoi",  ".jp2",  ".pbm", ".pam",
                              ".pcx",  ".dds",  ".psd",  ".exr", ".svg",  ".pdf"};
  const std::string extension = lower_case(path.extension().string());
  const bool is_known = has_image_extension(path) ||
                        std::find(unread.begin(), unread.end(), extension) != unread.end();
  if (!is_known || extension == "." + lower_case(format)) return std::nullopt;
  return path.string() + " will be a " + format + ", although its name ends in " +
         path.extension().string();
}

std::vector<FolderEntry> list_folder(const fs::path& folder, const fs::path& skipped,
                                     Hidden hidden) {
  Listing listing{folder, skipped, hidden};
  listing.add_folder({}, false);
  return std::move(listing.entries);
}

bool is_image_file(const FolderEntry& entry) {
  const fs::file_status status(entry.type);
  return has_image_extension(entry.path) && !fs::is_directory(status) && !fs::is_other(status);
}

fs::path name_of_folder(const fs::path& folder) {
  const fs::path path = (fs::absolute(folder) / "").lexically_normal();
  return path.parent_path().filename();
}

std::string describe_left_out(const std::string& folder, const std::vector<fs::path>& entries) {
  const std::size_t others = entries.size() - 1;
  return folder + ": left out " + entries.front().string() +
         (others > 0 ? " and " + std::to_string(others) + " more: " : ": ");
}

std::string with_suffix(fs::path path, const std::string& suffix) {
  if (!suffix.empty() && has_image_extension(path)) path.replace_extension();
  return path.string() + suffix;
}

bool is_known_not_to_be_png(const std::string& path) {
  const std::optional<std::string> start = is_stream(path) ? std::nullopt : start_of_file(path, 4);
  return start && !detail::is_png(*start);
}

}  // namespace llec::io
