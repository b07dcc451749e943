#pragma once

#include <cstddef>
#include <string>

#include <common/files/bytes.hpp>
#include <shrink/deflate/allowance.hpp>

namespace llec::io::detail {

enum class RecentEffort { usual, thorough };

/// Bytes [begin, end) of `data` as deflate blocks, for grain. They may refer to the bytes before.
/// The blocks of the next range can be appended. Stops short if the `allowance` is spent.
std::string deflate_recent(ByteView data, std::size_t begin, std::size_t end, RecentEffort effort,
                           Allowance& allowance);

}  // namespace llec::io::detail
