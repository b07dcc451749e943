#include <shrink/png/image.hpp>

namespace llec::io {

const std::string* find_chunk(const Metadata& metadata, ByteView type) {
  for (const Chunk& chunk : metadata) {
    if (chunk.type == type) return &chunk.data;
  }
  return nullptr;
}

void detail::check_size(std::uint64_t width, std::uint64_t height, const ReadOptions& options) {
  const std::string size = std::to_string(width) + " x " + std::to_string(height) + " pixels";
  if (width == 0 || height == 0) throw DecodeError("the image is empty: " + size);
  const std::uint64_t addressable = PTRDIFF_MAX / 16;
  const std::uint64_t limit = options.max_pixels < addressable ? options.max_pixels : addressable;
  if (width > limit / height) {
    throw TooLargeError(size + " is over the limit of " + std::to_string(limit) + " pixels");
  }
}

}  // namespace llec::io
