#pragma once

#include <cstdint>

#include <shrink/png/image.hpp>
#include <shrink/png/png_chunks.hpp>

namespace llec::io::detail {

/// Whether the bytes start as a PNG does.
inline bool is_png(ByteView file) {
  return starts_with(file, png_signature.substr(0, 4));
}

/// For callers that have no other decoder. Throws std::invalid_argument, which names the format
/// that the bytes have instead.
void check_is_png(ByteView file);

Image decode_png(Buffer file, const ReadOptions& options);

// The two ways to a PNG's samples. Both give an indexed image as one channel of indices.

/// 8 bits a sample, not interlaced, no colour key.
bool is_common_png(const PngLayout& png);
/// Overwrites `file`, to which `png` refers.
Image decode_common_png(Buffer& file, const PngLayout& png, const Execution& execution = {1});
Image decode_any_png(const PngLayout& png);

}  // namespace llec::io::detail
