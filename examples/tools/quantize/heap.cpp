#include <tools/quantize/heap.hpp>

#if defined(__GLIBC__)

#include <malloc.h>
#include <sys/resource.h>

#include <cstdint>

#include <common/files/pages.hpp>

namespace llec::tool {
namespace {

/// glibc's highest threshold. Larger blocks are mapped, and go back to the system when freed.
constexpr int largest_heap_block = 32 << 20;
/// Addresses only, until they are written. A megapixel needs about this much.
constexpr std::size_t reserve = 28 << 20;

bool is_limited(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

}  // namespace

WarmHeap::WarmHeap() {
  mallopt(M_ARENA_MAX, 1);
  // Under a limit, addresses that are held in reserve could be the ones that an image needs.
  if (is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA)) return;
  mallopt(M_MMAP_THRESHOLD, largest_heap_block);
  mallopt(M_TRIM_THRESHOLD, INT32_MAX);

  // The advice stays on the part of the block that goes back to the heap.
  auto* const block = static_cast<char*>(std::malloc(reserve));
  if (block == nullptr) return;
  io::prefer_huge_pages(block, reserve);
  const auto address = reinterpret_cast<std::uintptr_t>(block);
  spacer_.reset(
      static_cast<char*>(std::realloc(block, detail::whole_huge_pages(address) - address)));
}

}  // namespace llec::tool

#else

llec::tool::WarmHeap::WarmHeap() = default;

#endif
