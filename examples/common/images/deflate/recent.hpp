#pragma once

#include <cstddef>
#include <string>

#include <common/files/bytes.hpp>

namespace llec::io::detail {

/// Bytes [begin, end) of `data` as deflate blocks, with `Matches::recent`. They may refer to the
/// bytes before. The blocks of the next range can be appended.
std::string deflate_recent(ByteView data, std::size_t begin, std::size_t end);

}  // namespace llec::io::detail
