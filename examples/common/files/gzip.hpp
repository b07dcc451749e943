#pragma once

#include <cstddef>

#include <common/files/bytes.hpp>
#include <common/files/errors.hpp>

namespace llec::io {

bool is_gzip(ByteView file);

/// The contents of all the members, joined. Throws DecodeError, also beyond `most_bytes`: a small
/// file can unpack to a thousand times its size.
Buffer decode_gzip(ByteView file, std::size_t most_bytes = std::size_t{1} << 30U);

}  // namespace llec::io
