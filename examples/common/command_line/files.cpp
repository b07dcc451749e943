#include <common/command_line/files.hpp>

#include <filesystem>
#include <set>
#include <stdexcept>

namespace llec::support {

io::Image read_upright(const std::string& path) {
  io::ReadOptions options;
  options.strip = true;
  return io::read_image(path, options);
}

void check_outputs(const std::vector<std::string>& outputs, const std::vector<std::string>& inputs,
                   io::IfExists if_exists) {
  std::error_code ignored;
  std::set<std::filesystem::path> places;
  for (const std::string& output : outputs) {
    if (io::is_stream(output)) continue;
    const auto place = std::filesystem::weakly_canonical(
        std::filesystem::absolute(io::follow_links(output), ignored), ignored);
    if (!place.empty() && !places.insert(place).second) {
      throw std::invalid_argument(output + " would be written twice");
    }
    for (const std::string& input : inputs) {
      if (std::filesystem::equivalent(input, output, ignored)) {
        throw std::invalid_argument(output + " is an input; choose another name for the output");
      }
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
