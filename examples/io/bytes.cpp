#include <io/bytes.hpp>

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace llec::io {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20U;

}  // namespace

Buffer::Buffer(std::size_t size) : size_(size) {
  if (size < huge_page) {
    data_ = {new std::uint8_t[size], Release{0}};
    return;
  }
  auto* block = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
  if (block == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  madvise(block, size, MADV_HUGEPAGE);  // One page fault in place of 512.
#endif
  data_ = {static_cast<std::uint8_t*>(block), Release{size}};
}

Buffer::Buffer(ByteView contents) : Buffer(contents.size()) {
  std::copy_n(unsigned_data(contents), contents.size(), data());
}

void Buffer::Release::operator()(std::uint8_t* block) const {
  if (mapped != 0) {
    munmap(block, mapped);
  } else {
    delete[] block;
  }
}

}  // namespace llec::io
