#include <io/gzip.hpp>

#include <memory>
#include <new>

#include <zlib.h>

namespace llec::io {

bool is_gzip(ByteView file) {
  return starts_with(file, "\x1F\x8B");
}

std::string decode_gzip(ByteView file, std::size_t most_bytes) {
  constexpr int gzip_only = 16 + MAX_WBITS;
  constexpr uInt step = 1U << 16U;
  z_stream stream{};
  if (inflateInit2(&stream, gzip_only) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> closer(&stream, inflateEnd);
  std::string contents;
  std::string block(step, '\0');
  while (true) {
    const auto offered = static_cast<uInt>(std::min<std::size_t>(file.size(), step));
    stream.next_in = const_cast<Bytef*>(unsigned_data(file));
    stream.avail_in = offered;
    stream.next_out = reinterpret_cast<Bytef*>(block.data());
    stream.avail_out = step;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status == Z_BUF_ERROR) throw DecodeError("the gzip data is truncated");
    if (status != Z_OK && status != Z_STREAM_END) throw DecodeError("the gzip data is corrupt");
    if (step - stream.avail_out > most_bytes - contents.size()) {
      throw DecodeError("unpacks to more than " + std::to_string(most_bytes) +
                        " bytes; unpack it first, with gunzip");
    }
    contents.append(block, 0, step - stream.avail_out);
    file.remove_prefix(offered - stream.avail_in);
    if (status == Z_STREAM_END) {
      // Archivers may pad a file with zeros.
      if (file.find_first_not_of('\0') == ByteView::npos) return contents;
      inflateReset(&stream);
    }
  }
}

}  // namespace llec::io
