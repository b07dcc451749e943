#pragma once

#include <optional>
#include <string>

#include <shrink/png/image.hpp>

namespace llec::io {

/// Whether the bytes start as a PNG, JPEG or Netpbm file does.
bool is_image(ByteView file);

/// A `StartCheck`: throws DecodeError unless `is_image`.
void check_is_image(ByteView start);

/// PNG, JPEG or binary PPM/PGM, told apart by content. Throws DecodeError.
Image decode_image(Buffer file, const ReadOptions& options = {});

/// Throws ReadError or DecodeError, with a message that starts with the path.
Image read_image(const std::string& path, const ReadOptions& options = {});

/// The image of `read_input`. The bytes of a pipe go into `kept`, for the next reading.
Image decode_rereadable(const std::string& path, std::optional<std::string>& kept,
                        const ReadOptions& options);

namespace detail {

Image decode_jpeg(ByteView file, const ReadOptions& options);
Image decode_pnm(Buffer file, const ReadOptions& options);

}  // namespace detail
}  // namespace llec::io
