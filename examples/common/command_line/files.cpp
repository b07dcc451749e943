#include <common/command_line/files.hpp>

#include <sys/stat.h>

#include <filesystem>
#include <optional>
#include <set>
#include <stdexcept>
#include <utility>

namespace llec::support {
namespace {

using FileIdentity = std::pair<dev_t, ino_t>;

std::optional<FileIdentity> file_at(const std::string& path) {
  struct stat status {};
  if (stat(path.c_str(), &status) != 0) return std::nullopt;
  return FileIdentity(status.st_dev, status.st_ino);
}

}  // namespace

io::Image read_upright(const std::string& path) {
  io::ReadOptions options;
  options.strip = options.keep_profile = true;
  return io::read_image(path, options);
}

void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs,
                   io::IfExists if_exists) {
  std::error_code ignored;
  std::set<FileIdentity> read;
  for (const std::string& input : inputs) {
    if (const auto file = file_at(input)) read.insert(*file);
  }
  std::set<std::filesystem::path> places;
  for (const std::string& output : outputs) {
    if (io::is_stream(output)) continue;
    const auto place = std::filesystem::weakly_canonical(
        std::filesystem::absolute(io::follow_links(output), ignored), ignored);
    if (!place.empty() && !places.insert(place).second) {
      throw std::invalid_argument(output + " would be written twice");
    }
    if (const auto file = file_at(output); file && read.count(*file) != 0) {
      throw std::invalid_argument(output + " is an input; choose another name for the output");
    }
  }
  for (const std::string& output : outputs) {
    if (if_exists == io::IfExists::refuse && !io::is_stream(output) &&
        std::filesystem::exists(output, ignored)) {
      throw io::ExistsError(output);
    }
  }
}

}  // namespace llec::support
