#include <common/files/pages.hpp>

#include <algorithm>

namespace llec::io {

Buffer buffer_to_fill(std::size_t size, ByteView contents) {
  Buffer buffer(size);
  llec::detail::prefer_large_pages(buffer.data(), static_cast<std::ptrdiff_t>(size));
  std::copy_n(unsigned_data(contents), contents.size(), buffer.data());
  return buffer;
}

}  // namespace llec::io
