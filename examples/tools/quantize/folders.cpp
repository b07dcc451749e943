#include <tools/quantize/folders.hpp>

#include <algorithm>
#include <array>

#include <common/files/text.hpp>

namespace llec::tool {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> visible_names(const fs::path& folder, std::error_code& error) {
  std::vector<fs::path> names;
  for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    if (entry->path().filename().string()[0] != '.') names.push_back(entry->path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

void add_contents(const fs::path& top, const fs::path& below, const fs::path& skipped,
                  FolderContents& contents) {
  std::error_code error;
  const std::vector<fs::path> names = visible_names(top / below, error);
  if (error) contents.images.push_back({below, error});
  for (const fs::path& name : names) {
    const fs::path path = top / below / name;
    std::error_code ignored;
    // Links to folders could lead in a circle, and a pipe could make the run wait for ever.
    const fs::file_status target = fs::status(path, ignored);
    if (fs::is_directory(fs::symlink_status(path, ignored))) {
      if (!fs::equivalent(path, skipped, ignored))
        add_contents(top, below / name, skipped, contents);
    } else if (has_image_extension(name) && !fs::is_directory(target) && !fs::is_other(target)) {
      contents.images.push_back({below / name});
    } else {
      contents.others.push_back(below / name);
    }
  }
}

}  // namespace

bool has_image_extension(const fs::path& path) {
  constexpr std::array known{".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".ppm", ".pgm", ".pnm"};
  return std::find(known.begin(), known.end(), io::lower_case(path.extension().string())) !=
         known.end();
}

FolderContents list_folder(const fs::path& folder, const fs::path& skipped) {
  FolderContents contents;
  add_contents(folder, {}, skipped, contents);
  return contents;
}

}  // namespace llec::tool
