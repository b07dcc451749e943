#include <shrink/png/orientation.hpp>

#include <algorithm>
#include <utility>

namespace llec::io::detail {

int exif_orientation(ByteView exif) {
  constexpr std::uint64_t orientation_tag = 0x112;
  constexpr std::uint64_t short_type = 3;
  constexpr std::uint64_t long_type = 4;
  constexpr std::uint64_t entry_size = 12;

  if (starts_with(exif, ByteView("Exif\0\0", 6))) exif.remove_prefix(6);
  const Endian order = starts_with(exif, "II") ? Endian::little : Endian::big;
  const auto field = [&](std::uint64_t at, std::size_t size) -> std::uint64_t {
    return at + size <= exif.size() ? load_integer(bytes_at(exif, at, size), order) : 0;
  };
  if (field(2, 2) != 42) return 1;
  const std::uint64_t directory = field(4, 4);
  for (std::uint64_t i = 0; i < field(directory, 2); ++i) {
    const std::uint64_t entry = directory + 2 + i * entry_size;
    const std::uint64_t type = field(entry + 2, 2);
    if (field(entry, 2) == orientation_tag && (type == short_type || type == long_type)) {
      const std::uint64_t value = field(entry + 8, type == short_type ? 2 : 4);
      return value >= 1 && value <= 8 ? static_cast<int>(value) : 1;
    }
  }
  return 1;
}

std::string exif_of_orientation(int orientation) {
  using namespace std::string_literals;
  // A TIFF header, and a directory of one tag whose value is one short.
  return "MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"s + static_cast<char>(orientation) +
         std::string(6, '\0');
}

int orientation_of(const Metadata& metadata) {
  const std::string* exif = find_chunk(metadata, "eXIf");
  return exif == nullptr ? 1 : exif_orientation(*exif);
}

void make_upright(Image& image, int orientation) {
  if (orientation == 1) return;
  const ImageView stored = image.view();
  // The stored pixel that is displayed at the top left, and the steps right and down from it.
  const std::uint8_t* corner = stored.data;
  std::ptrdiff_t right = stored.channels;
  std::ptrdiff_t down = stored.stride;
  if (orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8) {
    corner += (stored.width - 1) * right;
    right = -right;
  }
  if (orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7) {
    corner += (stored.height - 1) * down;
    down = -down;
  }
  if (is_transposed(orientation)) {
    std::swap(right, down);
    std::swap(image.width, image.height);
  }

  Image upright(image.width, image.height, image.channels);
  constexpr std::size_t strip = 64;  // Columns at a time, so that a transposition stays in cache.
  for (std::size_t left = 0; left < upright.width; left += strip) {
    const std::size_t end = std::min(left + strip, upright.width);
    for (std::size_t y = 0; y < upright.height; ++y) {
      const std::uint8_t* line = corner + static_cast<std::ptrdiff_t>(y) * down;
      std::uint8_t* to = upright.row(y) + left * upright.channels;
      for (std::size_t x = left; x < end; ++x) {
        const std::uint8_t* from = line + static_cast<std::ptrdiff_t>(x) * right;
        for (int channel = 0; channel < stored.channels; ++channel) *to++ = from[channel];
      }
    }
  }
  image.storage = std::move(upright.storage);
  image.stride = upright.stride;
  image.offset = 0;
}

}  // namespace llec::io::detail
