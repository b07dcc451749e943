#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include <common/files/bytes.hpp>
#include <llec/core/execution.hpp>

namespace llec::io {

// Levels are on libdeflate's scale, from 0 to 12.
inline constexpr int usual_level = 7;
/// From here on, files are a few percent smaller and take several times as long.
inline constexpr int thorough_level = 10;
inline constexpr int highest_level = 12;

namespace detail {

struct DeflateOptions {
  int level = 6;
  Execution execution = {1};  ///< The bytes do not depend on it.
  /// The distance from a row to the next, if the data is an image. From level 5, that gets the
  /// compressor that suits its kind of rows.
  std::size_t stride = 0;
  std::size_t most_bytes = SIZE_MAX;
};

/// One zlib stream; or nothing, as soon as that proves longer than `options.most_bytes`. Long data
/// is compressed in pieces, side by side.
std::string zlib_compress(ByteView data, const DeflateOptions& options);

/// The bytes that libdeflate makes of `data` at `level`.
std::size_t deflated_size(ByteView data, int level);

inline constexpr double least_grain_share = 0.3;

/// Whether rows that deflate to this share of their size have only short matches, as a
/// photograph's.
inline bool is_grain(double share) {
  return share >= least_grain_share;
}

/// Fewer bytes than this get the compressor for graphics, whatever they hold.
inline constexpr std::size_t least_grain_size = 1 << 17;

/// Inflates a zlib stream until `to` is full, the stream ends or it proves corrupt.
/// Returns the number of bytes written.
std::size_t inflate_start(ByteView stream, std::uint8_t* to, std::size_t size);

/// The size of a zlib stream's contents, or 0 if it is cut off or corrupt.
std::uint64_t inflated_size(ByteView stream);

}  // namespace detail
}  // namespace llec::io
