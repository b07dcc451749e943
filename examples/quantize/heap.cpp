#include <quantize/heap.hpp>

#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <new>

// Clang's ThreadSanitizer and MemorySanitizer allow no other operator new beside their own.
#ifdef __has_feature
#if __has_feature(thread_sanitizer) || __has_feature(memory_sanitizer)
#define LLEC_SANITIZER_OWNS_HEAP
#endif
#endif

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE) && !defined(LLEC_SANITIZER_OWNS_HEAP)
#include <malloc.h>

namespace {

constexpr std::uintptr_t huge_page = 2U << 20U;

}  // namespace

// The large arrays of the library and the codecs are the over-aligned ones. Freed in the middle of
// the heap they would stay resident and raise the peak, so the whole huge pages inside them go back
// to the system.

void* operator new(std::size_t size, std::align_val_t alignment) {
  void* block = memalign(static_cast<std::size_t>(alignment), size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void operator delete(void* block, std::align_val_t /*alignment*/) noexcept {
  const std::size_t size = malloc_usable_size(block);
  if (size > huge_page) {
    const std::size_t skipped = huge_page - reinterpret_cast<std::uintptr_t>(block) % huge_page;
    madvise(static_cast<char*>(block) + skipped, (size - skipped) / huge_page * huge_page,
            MADV_DONTNEED);
  }
  std::free(block);
}

void operator delete(void* block, std::size_t /*size*/, std::align_val_t alignment) noexcept {
  operator delete(block, alignment);
}

void llec::tool::use_huge_page_heap() {
  constexpr int reserve = 256 << 20;  // Addresses only: a page costs nothing until it is written.
  constexpr std::size_t usual_padding = 128 << 10;
  if (mallopt(M_TOP_PAD, reserve) == 0) return;  // Another allocator is in charge.
  mallopt(M_TRIM_THRESHOLD, 2 * reserve);
  mallopt(M_MMAP_THRESHOLD, 16 * huge_page);
  mallopt(M_ARENA_MAX, 1);

  // Two blocks that are never used or freed. The first makes the heap grow. The second fills the
  // gap up to the first huge page, so that later blocks start there. It writes a header into that
  // page, and so must come after the advice: a page that was touched before stays small.
  [[maybe_unused]] static std::array<char* volatile, 2> fillers;
  char* const old_end = static_cast<char*>(sbrk(0));
  char* const first = fillers[0] = static_cast<char*>(std::malloc(2 * usual_padding));
  mallopt(M_TOP_PAD, usual_padding);
  char* const new_end = static_cast<char*>(sbrk(0));
  if (first == nullptr || new_end - old_end < reserve) return;
  char* const taken = first + 2 * usual_padding;
  const std::uintptr_t gap = 2 * huge_page - reinterpret_cast<std::uintptr_t>(taken) % huge_page;
  madvise(taken + gap, reserve - 3 * huge_page, MADV_HUGEPAGE);
  fillers[1] = static_cast<char*>(std::malloc(gap));
}

#else

void llec::tool::use_huge_page_heap() {}

#endif
