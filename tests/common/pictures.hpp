#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <common/images/read.hpp>
#include <llec/core/random.hpp>

namespace llec::test {

/// Pixels in the one form that tests compare.
struct Picture {
  int width = 0;
  int height = 0;
  std::vector<Rgba> pixels;

  [[nodiscard]] Rgba at(int x, int y) const {
    return pixels.at(static_cast<std::size_t>(std::ptrdiff_t{y} * width + x));
  }
  friend bool operator==(const Picture& a, const Picture& b) {
    return a.width == b.width && a.height == b.height && a.pixels == b.pixels;
  }
};

inline Rgba rgba(int r, int g, int b, int a = 255) {
  return {static_cast<std::uint8_t>(r), static_cast<std::uint8_t>(g), static_cast<std::uint8_t>(b),
          static_cast<std::uint8_t>(a)};
}

template <class ColorAt>
Picture paint(int width, int height, const ColorAt& color_at) {
  Picture picture{width, height, {}};
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) picture.pixels.push_back(color_at(x, y));
  }
  return picture;
}

inline Picture picture_of(const ImageView& view) {
  return paint(static_cast<int>(view.width), static_cast<int>(view.height),
               [&view](int x, int y) { return view.pixel(x, y); });
}

inline io::Image decode(const std::string& file, const io::ReadOptions& options = {}) {
  return io::decode_image(io::Buffer(file), options);
}

inline Picture picture_in(const std::string& file, const io::ReadOptions& options = {}) {
  const io::Image image = decode(file, options);
  return picture_of(image.view());
}

/// The contents of the first chunk of that type, or "none".
inline std::string chunk_in(const io::Image& image, const std::string& type) {
  for (const io::Chunk& chunk : image.metadata) {
    if (chunk.type == type) return chunk.data;
  }
  return "none";
}

inline std::string random_bytes(std::size_t count, std::uint64_t seed, int bound = 256) {
  detail::Random random(seed);
  std::string bytes(count, '\0');
  for (char& byte : bytes) byte = static_cast<char>(random.below(bound));
  return bytes;
}

inline std::string big_endian(std::uint64_t value, int size) {
  std::string bytes;
  while (size-- > 0) bytes += static_cast<char>(value >> 8 * size);
  return bytes;
}

/// Enough of an ICC profile to state its size and colour space.
inline std::string icc_profile(const std::string& space, std::size_t size = 200) {
  return big_endian(size, 4) + std::string(8, '\1') + "mntr" + space + random_bytes(size - 20, 5);
}

/// A TIFF header and a directory of two tags, the second of which is Orientation.
inline std::string exif_with(int orientation, bool little_endian = false) {
  const auto field = [little_endian](int value, int size) {
    const std::string bytes = big_endian(static_cast<std::uint64_t>(value), size);
    return little_endian ? std::string(bytes.rbegin(), bytes.rend()) : bytes;
  };
  const auto tag = [&field](int id, int value) {
    return field(id, 2) + field(3, 2) + field(1, 4) + field(value, 2) + field(0, 2);
  };
  return (little_endian ? "II" : "MM") + field(42, 2) + field(8, 4) + field(2, 2) + tag(0x100, 3) +
         tag(0x112, orientation) + field(0, 4);
}

}  // namespace llec::test
