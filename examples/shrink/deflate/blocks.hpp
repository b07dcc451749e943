#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>

#include <common/files/bytes.hpp>

// Deflate's symbols and blocks, by RFC 1951.
namespace llec::io::detail {

inline constexpr std::uint32_t shortest_match = 3;
inline constexpr std::uint32_t longest_match = 258;
inline constexpr std::uint32_t deflate_window = 32768;

/// The bytes, the end of a block, and then each length of a match, at 256 + length.
inline constexpr std::size_t token_kinds = 257 + longest_match;
/// The format's 30 ranges of distances, and one for a token that has none.
inline constexpr std::size_t distance_ranges = 31;
inline constexpr std::uint32_t no_distance_range = 30;

/// A byte or a match: its kind, and from bit 16 up its distance, which is 0 for a byte.
using Token = std::uint32_t;

constexpr std::uint32_t kind_of(Token token) {
  return token & 0xFFFFU;
}

constexpr std::uint32_t distance_of(Token token) {
  return token >> 16U;
}

/// The bytes that a token stands for.
constexpr std::uint32_t length_of(Token token) {
  return std::max(kind_of(token), 257U) - 256;
}

/// The bits after a range's code, which give the distance within it.
constexpr std::uint32_t extra_bits_of_range(std::uint32_t range) {
  return std::max(range / 2, 1U) - 1;
}

/// The range of each distance, from 0 to `deflate_window`.
const std::uint8_t* ranges_by_distance();

/// Per kind of token and range of distance: how often it occurs, or how many bits it takes.
struct TokenTable {
  std::array<std::uint32_t, token_kinds> kinds{};
  std::array<std::uint32_t, distance_ranges> ranges{};
};

TokenTable count_tokens(const Token* tokens, std::size_t count);

/// So many make a bit.
inline constexpr std::uint32_t cost_unit = 16;

/// What each token would take, in `cost_unit`s, if codes for `counts` could have any length.
TokenTable ideal_costs(const TokenTable& counts);

/// The size of a block with these counts and codes of its own.
std::size_t block_bits(const TokenTable& counts);

/// Writes a deflate stream, or a piece of one.
class BlockWriter {
 public:
  /// For at most `blocks` blocks that stand for `bytes` bytes together.
  BlockWriter(std::size_t bytes, std::size_t blocks);

  /// Writes one block.
  void write(const Token* tokens, std::size_t count, const TokenTable& counts, bool last);

  /// The bytes so far.
  [[nodiscard]] std::size_t size() const { return bits_written_ / 8; }

  /// Ends on a whole byte. Unless a block was the last, another piece can follow.
  std::string finish();

 private:
  Buffer out_;
  std::size_t bits_written_ = 0;
  bool ended_ = false;
};

}  // namespace llec::io::detail
