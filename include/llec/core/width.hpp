#pragma once

namespace llec::detail {

/// How many dimensions a caller's points can have. Colours are `narrow`, so a file that only
/// quantizes does not compile what pays on wide data alone.
enum class Width { narrow, any };

}  // namespace llec::detail
