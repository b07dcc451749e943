#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <shrink/png/image.hpp>

namespace llec::io::detail {

inline constexpr ByteView png_signature = "\x89PNG\r\n\x1A\n";
inline constexpr std::size_t chunk_framing = 12;  ///< Length, type and checksum.
inline constexpr std::uint32_t largest_png_integer = 0x7FFFFFFF;

enum class ColorType : std::uint8_t { gray = 0, rgb = 2, indexed = 3, gray_alpha = 4, rgba = 6 };

struct PngHeader {
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint8_t depth = 0;
  ColorType color_type = ColorType::gray;
  bool interlaced = false;

  /// Samples a pixel, an index being one; 0 for an unknown colour type.
  [[nodiscard]] std::size_t channels() const;
};

/// A PNG's chunks, checked but not decoded. The views refer to the file.
struct PngLayout {
  PngHeader header;
  Palette palette;                ///< Of an indexed image, with the alpha of its tRNS.
  bool has_transparency = false;  ///< From a tRNS chunk.
  std::vector<ByteView> pixel_chunks;
  /// The accepted chunks that decide the pixels, each with its framing: a PNG but for the
  /// signature.
  std::vector<ByteView> essential_chunks;
  Metadata metadata;
  std::vector<ByteView> color_chunks;  ///< Those that describe the colours, with their framing.
  bool has_foreign_profile = false;    ///< One that `metadata` leaves out, such as a grey one.
  std::string foreign_profile;         ///< That profile, unless it is damaged.
  std::vector<std::string> warnings;

  [[nodiscard]] bool has_alpha() const { return has_transparency || header.channels() % 2 == 0; }
};

/// Walks the chunks up to IEND, checking order and checksums. Throws DecodeError.
PngLayout parse_png(ByteView file, const ReadOptions& options);

void append_chunk(std::string& file, ByteView type, ByteView data);

}  // namespace llec::io::detail
