#pragma once

#include <cstddef>
#include <string>

#include <common/files/bytes.hpp>
#include <shrink/deflate/allowance.hpp>

namespace llec::io::detail {

struct GraphicsEffort {
  int depth;   ///< Earlier places that are tried for a match.
  int passes;  ///< Times that a block is parsed again, with the costs that its last parse gave.
};

/// Bytes [begin, end) of `data` as deflate blocks, for graphics. They may refer to the bytes
/// before. The blocks of the next range can be appended. Stops short if the `allowance` is spent.
///
/// \param stride The distance from a row to the next.
std::string deflate_graphics(ByteView data, std::size_t begin, std::size_t end, std::size_t stride,
                             GraphicsEffort effort, Allowance& allowance);

}  // namespace llec::io::detail
