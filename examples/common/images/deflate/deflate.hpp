#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include <common/images/png.hpp>

namespace llec::io::detail {

/// One zlib stream, at a libdeflate level from 0 to 12. Long data is compressed in pieces, side by
/// side; the pieces, and so the result, do not depend on `threads`.
std::string zlib_compress(ByteView data, int level, int threads, Matches matches = Matches::any,
                          const ParallelLoop& loop = nullptr);

/// Inflates a zlib stream until `to` is full, the stream ends or it proves corrupt.
/// Returns the number of bytes written.
std::size_t inflate_start(ByteView stream, std::uint8_t* to, std::size_t size);

/// The size of a zlib stream's contents, or 0 if it is cut off or corrupt.
std::uint64_t inflated_size(ByteView stream);

}  // namespace llec::io::detail
