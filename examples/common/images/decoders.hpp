#pragma once

#include <cstdint>

#include <common/images/image.hpp>
#include <common/images/png_chunks.hpp>

// The parts of `decode_image`.
namespace llec::io::detail {

/// Throws unless the image has pixels, and no more than the limit.
void check_size(std::uint64_t width, std::uint64_t height, const ReadOptions& options);

/// Whether an ICC profile of `size` bytes, which starts with `start`, is whole and describes RGB,
/// the only kind that an indexed PNG can hold. If not, adds the warning that it is dropped.
bool accept_profile(ByteView start, std::uint64_t size, std::vector<std::string>& warnings);
inline constexpr std::size_t profile_start_size = 20;

Image decode_jpeg(ByteView file, const ReadOptions& options);
Image decode_pnm(Buffer file, const ReadOptions& options);
Image decode_png(Buffer file, const ReadOptions& options);

// The two ways to a PNG's samples. Both give an indexed image as one channel of indices.

/// 8 bits a sample, not interlaced, no colour key.
bool is_common_png(const PngLayout& png);
/// Overwrites `file`, to which `png` refers.
Image decode_common_png(Buffer& file, const PngLayout& png, int threads = 1);
Image decode_any_png(const PngLayout& png);

}  // namespace llec::io::detail
