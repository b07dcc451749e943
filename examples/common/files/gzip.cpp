#include <common/files/gzip.hpp>

#include <algorithm>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <utility>

#include <libdeflate.h>
#include <zlib.h>

namespace llec::io {
namespace {

/// libdeflate is over twice as fast as zlib, but must know the size, which a file of one member
/// ends with. Nothing for any other file, or a damaged one.
std::optional<Buffer> unpack_single_member(ByteView file, std::size_t most_bytes) {
  constexpr std::size_t smallest_member = 18;
  constexpr std::size_t highest_ratio = 1032;
  constexpr unsigned has_header_checksum = 2;  // Which libdeflate does not check.
  if (file.size() < smallest_member || (unsigned_data(file)[3] & has_header_checksum) != 0)
    return std::nullopt;
  const std::size_t size = load_integer(file.substr(file.size() - 4), Endian::little);
  if (size > most_bytes || size / highest_ratio > file.size()) return std::nullopt;
  const std::unique_ptr<libdeflate_decompressor, void (*)(libdeflate_decompressor*)> decompressor(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!decompressor) throw std::bad_alloc();
  Buffer contents(size);
  std::size_t used = 0;
  const libdeflate_result result = libdeflate_gzip_decompress_ex(
      decompressor.get(), file.data(), file.size(), contents.data(), size, &used, nullptr);
  if (result != LIBDEFLATE_SUCCESS || used != file.size()) return std::nullopt;
  return contents;
}

Buffer unpack_members(ByteView file, std::size_t most_bytes) {
  constexpr int gzip_only = 16 + MAX_WBITS;
  constexpr uInt step = 1U << 16U;
  z_stream stream{};
  if (inflateInit2(&stream, gzip_only) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  Buffer contents(step);
  std::size_t size = 0;
  while (true) {
    if (contents.size() - size < step)
      contents = Buffer(2 * contents.size(), contents.view().substr(0, size));
    const auto offered = static_cast<uInt>(std::min<std::size_t>(file.size(), step));
    stream.next_in = unsigned_data(file);
    stream.avail_in = offered;
    stream.next_out = contents.data() + size;
    stream.avail_out = step;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status == Z_BUF_ERROR) throw DecodeError("the gzip data is truncated");
    if (status != Z_OK && status != Z_STREAM_END) throw DecodeError("the gzip data is corrupt");
    size += step - stream.avail_out;
    if (size > most_bytes) {
      throw DecodeError("unpacks to more than " + std::to_string(most_bytes) +
                        " bytes; unpack it first, with gunzip");
    }
    file.remove_prefix(offered - stream.avail_in);
    if (status == Z_STREAM_END) {
      // Archivers may pad a file with zeros.
      if (file.find_first_not_of('\0') == ByteView::npos) break;
      inflateReset(&stream);
    }
  }
  contents.truncate(size);
  return contents;
}

}  // namespace

bool is_gzip(ByteView file) {
  return starts_with(file, "\x1F\x8B");
}

Buffer decode_gzip(ByteView file, std::size_t most_bytes) {
  std::optional<Buffer> contents = unpack_single_member(file, most_bytes);
  return contents ? std::move(*contents) : unpack_members(file, most_bytes);
}

}  // namespace llec::io
