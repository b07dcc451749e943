#include <shrink/png/foreign_formats.hpp>

#include <algorithm>
#include <array>

namespace llec::io::detail {
namespace {

using namespace std::string_view_literals;

struct Signature {
  std::string_view format;
  ByteView start;
  ByteView from_byte_8 = {};  ///< Where a RIFF file names its kind.
};

constexpr std::array<Signature, 17> signatures{{{"WebP", "RIFF", "WEBP"},
                                                {"RIFF palette", "RIFF", "PAL "},
                                                {"GIF", "GIF87a"},
                                                {"GIF", "GIF89a"},
                                                {"TIFF", "II*\0"sv},
                                                {"TIFF", "MM\0*"sv},
                                                {"BigTIFF", "II+\0"sv},
                                                {"BigTIFF", "MM\0+"sv},
                                                {"JPEG XL", "\xFF\x0A"},
                                                {"JPEG XL", "\0\0\0\x0CJXL "sv},
                                                {"JPEG 2000", "\0\0\0\x0CjP  "sv},
                                                {"JPEG 2000", "\xFF\x4F\xFF\x51"},
                                                {"Photoshop", "8BPS"},
                                                {"Adobe Swatch Exchange", "ASEF"},
                                                {"QOI", "qoif"},
                                                {"PDF", "%PDF-"},
                                                {"SVG", "<svg"}}};

/// Two letters are too little to go by, so the second header must state a size that it can have.
bool is_bmp(ByteView file) {
  const std::uint64_t header_size = load_integer(bytes_at(file, 14, 4), Endian::little);
  return starts_with(file, "BM") && header_size >= 12 && header_size <= 124;
}

/// AVIF and HEIC share a container, whose first box lists brands. Both may lead with a general one.
std::optional<std::string_view> format_by_brand(ByteView file) {
  if (bytes_at(file, 4, 4) != "ftyp") return std::nullopt;
  const ByteView box = bytes_at(file, 0, load_integer(file.substr(0, 4), Endian::big));
  std::optional<std::string_view> general;
  for (std::size_t at = 8; at < box.size(); at += 4) {
    const ByteView brand = box.substr(at, 4);
    if (brand == "avif" || brand == "avis") return "AVIF";
    if (starts_with(brand, "hei") || starts_with(brand, "hev")) return "HEIC";
    if (brand == "mif1" || brand == "msf1") general = "HEIF (HEIC or AVIF)";
  }
  return general;
}

}  // namespace

std::optional<std::string_view> foreign_format(ByteView file) {
  for (const Signature& signature : signatures) {
    if (starts_with(file, signature.start) &&
        bytes_at(file, 8, signature.from_byte_8.size()) == signature.from_byte_8) {
      return signature.format;
    }
  }
  if (is_bmp(file)) return "BMP";
  return format_by_brand(file);
}

}  // namespace llec::io::detail
