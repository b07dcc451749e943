#include <tools/quantize/heap.hpp>

#if defined(__GLIBC__)

#include <malloc.h>
#include <pthread.h>
#include <sys/resource.h>

#include <cstdint>

#include <common/files/pages.hpp>

namespace llec::tool {
namespace {

/// glibc's highest threshold. Larger blocks are mapped, and go back to the system when freed.
constexpr int largest_heap_block = 32 << 20;
/// Addresses only, until they are written. A megapixel needs about this much.
constexpr std::size_t reserve = 28 << 20;
/// What macOS gives a thread.
constexpr std::size_t thread_stack = 512 << 10;

bool is_limited(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) != 0 || limit.rlim_cur != RLIM_INFINITY;
}

/// A thread gets 8 MB by default, and uses a small part of one.
void shrink_thread_stacks() {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return;
  if (pthread_attr_setstacksize(&attributes, thread_stack) == 0)
    pthread_setattr_default_np(&attributes);
  pthread_attr_destroy(&attributes);
}

}  // namespace

WarmHeap::WarmHeap() {
  mallopt(M_ARENA_MAX, 1);
  // Under a limit, addresses that are held in reserve could be the ones that an image needs.
  if (is_limited(RLIMIT_AS) || is_limited(RLIMIT_DATA)) {
    shrink_thread_stacks();
    return;
  }
  mallopt(M_MMAP_THRESHOLD, largest_heap_block);
  mallopt(M_TRIM_THRESHOLD, INT32_MAX);

  // The advice stays on the part of the block that goes back to the heap.
  auto* const block = static_cast<char*>(std::malloc(reserve));
  if (block == nullptr) return;
  io::prefer_huge_pages(block, reserve);
  spacer_.reset(static_cast<char*>(std::realloc(block, detail::gap_before_huge_page(block))));
}

}  // namespace llec::tool

#else

llec::tool::WarmHeap::WarmHeap() = default;

#endif
