#include <shrink/deflate/deflate.hpp>

#include <libdeflate.h>
#include <zlib.h>

#include <algorithm>
#include <climits>
#include <memory>
#include <new>
#include <stdexcept>
#include <vector>

#include <llec/core/parallel.hpp>
#include <shrink/deflate/graphics.hpp>
#include <shrink/deflate/recent.hpp>
#include <shrink/deflate/row_sample.hpp>

namespace llec::io::detail {
namespace {

/// zlib, for what libdeflate cannot do: stop part of the way through a stream.
struct Inflater : z_stream {
  explicit Inflater(int window_bits) : z_stream{} {
    if (inflateInit2(this, window_bits) != Z_OK) throw std::bad_alloc();
  }
  ~Inflater() { inflateEnd(this); }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
};

std::string deflate_piece(ByteView piece, int level) {
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(level), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  Buffer output(libdeflate_deflate_compress_bound(compressor.get(), piece.size()));
  output.truncate(libdeflate_deflate_compress(compressor.get(), piece.data(), piece.size(),
                                              output.data(), output.size()));
  return std::string(output.view());
}

struct LastBlock {
  std::size_t begin = 0;  ///< In bits.
  std::size_t end = 0;
};

/// Blocks have no length field and are not aligned, so only decoding finds them.
LastBlock find_last_block(ByteView stream) {
  // What zlib reports in `data_type` when asked to stop at each block.
  constexpr int unread_bits = 63;
  constexpr int in_last_block = 64;
  constexpr int between_blocks = 128;

  Inflater inflater(-MAX_WBITS);
  inflater.next_in = unsigned_data(stream);
  inflater.avail_in = static_cast<uInt>(stream.size());
  Buffer discarded(std::size_t{1} << 18U);
  LastBlock block;
  while (true) {
    inflater.next_out = discarded.data();
    inflater.avail_out = static_cast<uInt>(discarded.size());
    if (inflate(&inflater, Z_BLOCK) != Z_OK) throw std::runtime_error("compression failed");
    if ((inflater.data_type & between_blocks) == 0) continue;
    block = {block.end,
             8 * inflater.total_in - static_cast<std::size_t>(inflater.data_type & unread_bits)};
    if ((inflater.data_type & in_last_block) != 0) return block;
  }
}

/// Lets another stream follow (RFC 1951, 3.2.3): clears the last block's BFINAL bit, then reaches a
/// byte boundary with an empty stored block, which is three zero bits, padding and a length of 0.
void leave_open(std::string& stream) {
  const LastBlock last = find_last_block(stream);
  const auto keep_bits = [&stream](std::size_t byte, unsigned mask) {
    stream[byte] = static_cast<char>(unsigned_data(stream)[byte] & mask);
  };
  keep_bits(last.begin / 8, ~(1U << last.begin % 8));
  stream.resize((last.end + 3 + 7) / 8);
  keep_bits(last.end / 8, (1U << last.end % 8) - 1);
  stream.append("\x00\x00\xFF\xFF", 4);
}

/// Each piece starts new codes, and libdeflate's cannot refer to the one before. So pieces are
/// long, more so where bytes come before time, and even in number to keep two cores equally busy.
std::size_t piece_count(std::size_t size, int level) {
  constexpr std::size_t longest = std::size_t{1} << 20U;
  const std::size_t shortest = level >= thorough_level ? longest : longest / 8;
  return size < 2 * shortest ? 1 : 2 * ((size - 1) / (2 * longest) + 1);
}

enum class Compressor { libdeflate, recent, graphics };

/// Grain, as of a photograph, has only short matches. The compressor for graphics is slow on it,
/// which does not matter in a small image, and at a thorough level it is smaller on fine grain. On
/// the coarsest, libdeflate's highest levels are.
Compressor compressor_for(ByteView data, const DeflateOptions& options) {
  constexpr std::ptrdiff_t sample_size = 8 << 10;
  if (options.stride == 0 || options.level < 5) return Compressor::libdeflate;
  if (data.size() < least_grain_size) return Compressor::graphics;
  const RowSample sample({unsigned_data(data), options.stride, data.size() / options.stride, 1},
                         sample_size);
  const double share = static_cast<double>(deflated_size(sample.bytes(), 1)) /
                       static_cast<double>(sample.bytes().size());
  if (options.level < thorough_level)
    return is_grain(share) ? Compressor::recent : Compressor::graphics;
  if (options.level == thorough_level)
    return share < 0.5 ? Compressor::graphics : Compressor::recent;
  return share < 0.6 ? Compressor::graphics : Compressor::libdeflate;
}

GraphicsEffort graphics_effort(int level) {
  if (level < thorough_level) return {4, 0};
  return level < highest_level ? GraphicsEffort{48, 2} : GraphicsEffort{192, 6};
}

}  // namespace

std::string zlib_compress(ByteView data, const DeflateOptions& options) {
  const int level = options.level;
  llec::detail::require(level >= 0 && level <= highest_level, "level", level, "be from 0 to 12");
  const Compressor compressor = compressor_for(data, options);
  std::vector<std::string> pieces(piece_count(data.size(), level));
  const std::size_t piece_size = (data.size() + pieces.size() - 1) / pieces.size();
  const auto tasks = static_cast<std::ptrdiff_t>(pieces.size());
  Allowance allowance(options.most_bytes);
  llec::detail::run_tasks(tasks, options.execution, [&](std::ptrdiff_t task, int /*worker*/) {
    if (allowance.is_spent()) return;
    std::string& piece = pieces.data()[task];
    const std::size_t begin = static_cast<std::size_t>(task) * piece_size;
    const std::size_t end = std::min(begin + piece_size, data.size());
    if (compressor == Compressor::recent) {
      piece = deflate_recent(data, begin, end,
                             level < thorough_level ? RecentEffort::usual : RecentEffort::thorough,
                             allowance);
    } else if (compressor == Compressor::graphics) {
      piece = deflate_graphics(data, begin, end, options.stride, graphics_effort(level), allowance);
    }
    // Only libdeflate can store noise as it is.
    if (compressor == Compressor::libdeflate || piece.size() > end - begin) {
      piece = deflate_piece(data.substr(begin, end - begin), level);
      if (end < data.size()) leave_open(piece);
    }
    if (compressor == Compressor::libdeflate) allowance.spend(piece.size());
  });

  std::string stream = "\x78\x9C";  // Deflate with a window of 32 KiB.
  std::size_t size = stream.size() + 4;
  for (const std::string& piece : pieces) size += piece.size();
  if (allowance.is_spent() || size > options.most_bytes) return {};
  stream.reserve(size);
  for (const std::string& piece : pieces) stream += piece;
  append_big_endian(stream, libdeflate_adler32(1, data.data(), data.size()));
  return stream;
}

std::size_t deflated_size(ByteView data, int level) {
  return deflate_piece(data, level).size();
}

std::size_t inflate_start(ByteView stream, std::uint8_t* to, std::size_t size) {
  const auto limited = [](std::size_t count) {
    return static_cast<uInt>(std::min<std::size_t>(count, UINT_MAX));
  };
  Inflater inflater(MAX_WBITS);
  inflater.next_in = unsigned_data(stream);
  inflater.next_out = to;
  do {
    inflater.avail_in = limited(stream.size() - inflater.total_in);
    inflater.avail_out = limited(size - inflater.total_out);
  } while (inflate(&inflater, Z_NO_FLUSH) == Z_OK && inflater.total_out < size);
  return inflater.total_out;
}

std::uint64_t inflated_size(ByteView stream) {
  Inflater inflater(MAX_WBITS);
  inflater.next_in = unsigned_data(stream);
  inflater.avail_in = static_cast<uInt>(stream.size());
  Buffer discarded(std::size_t{1} << 16U);
  int status = Z_OK;
  while (status == Z_OK) {
    inflater.next_out = discarded.data();
    inflater.avail_out = static_cast<uInt>(discarded.size());
    status = inflate(&inflater, Z_NO_FLUSH);
  }
  return status == Z_STREAM_END ? inflater.total_out : 0;
}

}  // namespace llec::io::detail
