#include <shrink/png/image.hpp>

#include <common/files/text.hpp>

namespace llec::io::detail {

void check_size(std::uint64_t width, std::uint64_t height, const ReadOptions& options) {
  const std::string size = std::to_string(width) + " x " + std::to_string(height) + " pixels";
  if (width == 0 || height == 0) throw DecodeError("the image is empty: " + size);
  const std::uint64_t addressable = PTRDIFF_MAX / 16;
  const std::uint64_t limit = options.max_pixels < addressable ? options.max_pixels : addressable;
  if (width > limit / height) {
    throw TooLargeError(size + " is over the limit of " + std::to_string(limit) + " pixels");
  }
}

bool accept_profile(ByteView start, std::uint64_t size, std::vector<std::string>& warnings) {
  constexpr std::uint64_t header_size = 128;
  const std::uint64_t stated_size = load_integer(start.substr(0, 4), Endian::big);
  if (stated_size < header_size || size < stated_size) {
    warnings.emplace_back("dropped the colour profile, which is cut off or damaged");
    return false;
  }
  const ByteView space = start.substr(16, 4);
  if (space == "RGB ") return true;
  warnings.push_back("dropped the " + printable(trimmed(space)) +
                     " colour profile, which an indexed PNG cannot hold; colours may shift");
  return false;
}

}  // namespace llec::io::detail
