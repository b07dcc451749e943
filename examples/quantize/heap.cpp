#include <quantize/heap.hpp>

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>

void llec::tool::use_huge_page_heap() {
  constexpr int reserve = 256 << 20;  // Addresses only: a page costs nothing until it is written.
  constexpr int usual_padding = 128 << 10;
  constexpr std::uintptr_t huge_page = 2U << 20U;
  if (mallopt(M_TOP_PAD, reserve) == 0) return;  // Another allocator is in charge.
  mallopt(M_TRIM_THRESHOLD, 2 * reserve);
  mallopt(M_MMAP_THRESHOLD, 16 * huge_page);
  mallopt(M_ARENA_MAX, 1);

  // This block makes the heap grow. It is never written or freed, and fills the gap up to the first
  // huge page, so that the blocks after it start there.
  char* const old_end = static_cast<char*>(sbrk(0));
  const std::uintptr_t gap = 2 * huge_page - reinterpret_cast<std::uintptr_t>(old_end) % huge_page;
  [[maybe_unused]] static const volatile char* volatile const filler =
      static_cast<char*>(std::malloc(gap + usual_padding));
  mallopt(M_TOP_PAD, usual_padding);
  char* const new_end = static_cast<char*>(sbrk(0));
  if (new_end - old_end >= reserve) madvise(old_end + gap, reserve - gap, MADV_HUGEPAGE);
}

#else

void llec::tool::use_huge_page_heap() {}

#endif
