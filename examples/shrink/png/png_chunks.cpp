#include <shrink/png/png_chunks.hpp>

#include <libdeflate.h>

#include <algorithm>
#include <utility>

#include <common/files/text.hpp>
#include <shrink/png/color_profile.hpp>

namespace llec::io::detail {
namespace {

std::uint32_t big_endian_at(ByteView bytes, std::size_t at) {
  return static_cast<std::uint32_t>(load_integer(bytes.substr(at, 4), Endian::big));
}

bool is_lower_case(char letter) {
  return letter >= 'a' && letter <= 'z';
}

bool is_letter(char letter) {
  return is_lower_case(letter) || (letter >= 'A' && letter <= 'Z');
}

struct RawChunk {
  std::string type;
  ByteView data;
  ByteView framed;
  bool intact;
};

RawChunk take_chunk(ByteView& rest) {
  if (rest.size() < chunk_framing)
    throw DecodeError("truncated PNG: it ends before its IEND chunk");
  const std::size_t length = big_endian_at(rest, 0);
  const std::string type(rest.substr(4, 4));
  if (!std::all_of(type.begin(), type.end(), is_letter)) {
    throw DecodeError("corrupt PNG: " + excerpt(type) + " is not a chunk name");
  }
  if (length > rest.size() - chunk_framing) {
    throw DecodeError("truncated PNG: it ends inside its " + type + " chunk");
  }
  const ByteView data = rest.substr(8, length);
  const bool intact =
      libdeflate_crc32(0, rest.data() + 4, length + 4) == big_endian_at(rest, 8 + length);
  const ByteView framed = rest.substr(0, chunk_framing + length);
  rest.remove_prefix(framed.size());
  // A chunk whose name starts in lower case is optional, but the pixels are wrong without tRNS.
  if (!intact && (!is_lower_case(type[0]) || type == "tRNS")) {
    throw DecodeError("corrupt PNG: the checksum of its " + type + " chunk is wrong");
  }
  return {type, data, framed, intact};
}

PngHeader parse_header(const RawChunk& chunk) {
  if (chunk.type == "CgBI") throw DecodeError("Apple's CgBI variant of PNG is not supported");
  if (chunk.type != "IHDR" || chunk.data.size() != 13) {
    throw DecodeError("corrupt PNG: it does not start with an IHDR chunk of 13 bytes");
  }
  const std::uint8_t* bytes = unsigned_data(chunk.data);
  const PngHeader header{big_endian_at(chunk.data, 0), big_endian_at(chunk.data, 4), bytes[8],
                         static_cast<ColorType>(bytes[9]), bytes[12] == 1};
  const int depth = header.depth;
  const bool packed = (depth == 1 || depth == 2 || depth == 4) && header.channels() == 1;
  const bool deep = depth == 16 && header.color_type != ColorType::indexed;
  if (header.channels() == 0 || !(packed || deep || depth == 8)) {
    throw DecodeError("corrupt PNG: there is no colour type " + std::to_string(bytes[9]) +
                      " with bit depth " + std::to_string(depth));
  }
  if (bytes[10] != 0 || bytes[11] != 0 || bytes[12] > 1) {
    throw DecodeError("corrupt PNG: unknown compression, filter or interlace method");
  }
  return header;
}

void read_palette_chunk(const RawChunk& chunk, PngLayout& png) {
  const ByteView data = chunk.data;
  if (png.header.color_type != ColorType::indexed) return;  // Then it is only a suggestion.
  if (!png.palette.empty()) throw DecodeError("corrupt PNG: it has two palettes");
  if (data.empty() || data.size() % 3 != 0 || data.size() / 3 > max_palette_size) {
    throw DecodeError("corrupt PNG: a palette of " + std::to_string(data.size()) + " bytes");
  }
  const std::uint8_t* bytes = unsigned_data(data);
  for (std::size_t at = 0; at < data.size(); at += 3) {
    png.palette.push_back({bytes[at], bytes[at + 1], bytes[at + 2]});
  }
  png.essential_chunks.push_back(chunk.framed);
}

void read_transparency(const RawChunk& chunk, PngLayout& png) {
  const ByteView data = chunk.data;
  const ColorType type = png.header.color_type;
  if (type == ColorType::gray_alpha || type == ColorType::rgba) return;
  const bool indexed = type == ColorType::indexed;
  if (!png.pixel_chunks.empty() || png.has_transparency ||
      (indexed ? png.palette.empty() : data.size() != 2 * png.header.channels())) {
    png.warnings.emplace_back(
        "ignored a tRNS chunk that is repeated, out of place or of the wrong size");
    return;
  }
  png.has_transparency = true;
  png.essential_chunks.push_back(chunk.framed);
  for (std::size_t i = 0; i < std::min(data.size(), png.palette.size()); ++i) {
    png.palette[i].a = unsigned_data(data)[i];
  }
}

/// Whether a new PNG can carry this iCCP chunk.
bool accept_profile(const RawChunk& chunk, PngLayout& png) {
  std::string profile = unpack_profile(chunk.data);
  const bool is_whole = check_profile(profile, png.warnings);
  if (is_whole && is_rgb_profile(profile)) return true;
  png.has_foreign_profile = true;
  if (is_whole) png.foreign_profile = std::move(profile);
  return false;
}

/// Whether a PNG may have only one chunk of this type, and only before its pixels.
bool is_single_and_early(const std::string& type) {
  return describes_color(type) || type == "pHYs" || type == "eXIf" || type == "oFFs";
}

/// Chunks are copied unparsed, so a profile with a flaw that viewers overlook stays as it was.
void carry_over(const RawChunk& chunk, PngLayout& png) {
  // A last letter in lower case means that the chunk stays true when the pixels are recoded.
  if (!describes_color(chunk.type) && !is_lower_case(chunk.type[3])) return;
  const bool late = !png.pixel_chunks.empty();
  const bool early_only = is_single_and_early(chunk.type);
  const auto is_same_type = [&chunk](const Chunk& kept) { return kept.type == chunk.type; };
  if (late && describes_color(chunk.type)) {
    // Viewers ignore it there, so moving it would change the colours.
    png.warnings.push_back("dropped a " + chunk.type + " chunk that comes after the pixels");
  } else if (early_only && std::any_of(png.metadata.begin(), png.metadata.end(), is_same_type)) {
    png.warnings.push_back("dropped a repeated " + chunk.type + " chunk");
  } else {
    if (describes_color(chunk.type)) png.color_chunks.push_back(chunk.framed);
    if (chunk.type == "iCCP" && !accept_profile(chunk, png)) return;
    png.metadata.push_back({chunk.type, std::string(chunk.data), late && !early_only});
  }
}

bool shows_animation(const RawChunk& chunk) {
  return chunk.type == "fdAT" || (chunk.type == "acTL" && big_endian_at(chunk.data, 0) > 1);
}

}  // namespace

std::size_t PngHeader::channels() const {
  switch (color_type) {
    case ColorType::gray:
    case ColorType::indexed:
      return 1;
    case ColorType::gray_alpha:
      return 2;
    case ColorType::rgb:
      return 3;
    case ColorType::rgba:
      return 4;
  }
  return 0;
}

PngLayout parse_png(ByteView file, const ReadOptions& options) {
  if (!starts_with(file, png_signature)) {
    throw DecodeError(file.size() < png_signature.size()
                          ? "truncated PNG: it ends inside its signature"
                          : "corrupt PNG: its signature is damaged, as by a transfer in text mode");
  }
  ByteView rest = file.substr(png_signature.size());
  PngLayout png;
  RawChunk chunk = take_chunk(rest);
  png.header = parse_header(chunk);
  png.essential_chunks.push_back(chunk.framed);
  check_size(png.header.width, png.header.height, options);
  if (std::max(png.header.width, png.header.height) > largest_png_integer) {
    throw DecodeError("corrupt PNG: a side is over the format's limit of 2^31 - 1 pixels");
  }
  for (chunk = take_chunk(rest); chunk.type != "IEND"; chunk = take_chunk(rest)) {
    if (!chunk.intact) {
      png.warnings.push_back("dropped a " + chunk.type + " chunk whose checksum is wrong");
    } else if (chunk.type == "IDAT") {
      if (png.header.color_type == ColorType::indexed && png.palette.empty()) {
        throw DecodeError("corrupt PNG: it is indexed but has no palette");
      }
      png.pixel_chunks.push_back(chunk.data);
      png.essential_chunks.push_back(chunk.framed);
    } else if (chunk.type == "PLTE") {
      read_palette_chunk(chunk, png);
    } else if (chunk.type == "tRNS") {
      read_transparency(chunk, png);
    } else if (shows_animation(chunk)) {
      throw AnimationError("an animated PNG is not supported: all frames but one would be lost");
    } else if (!is_lower_case(chunk.type[0])) {
      throw DecodeError("corrupt PNG: unexpected critical chunk " + chunk.type);
    } else if (!options.strip || chunk.type == "eXIf" || describes_color(chunk.type) ||
               is_nine_patch_chunk(chunk.type)) {
      carry_over(chunk, png);
    }
  }
  if (png.pixel_chunks.empty()) throw DecodeError("corrupt PNG: it has no IDAT chunk");
  png.essential_chunks.push_back(chunk.framed);
  return png;
}

void append_chunk(std::string& file, ByteView type, ByteView data) {
  append_big_endian(file, static_cast<std::uint32_t>(data.size()));
  const std::size_t start = file.size();
  file.append(type).append(data);
  append_big_endian(file, libdeflate_crc32(0, file.data() + start, file.size() - start));
}

}  // namespace llec::io::detail
