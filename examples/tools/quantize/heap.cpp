#include <tools/quantize/heap.hpp>

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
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

/// Stands just before each over-aligned block.
struct Origin {
  char* start;
  std::size_t mapped_size;  ///< 0 if it is from the heap.
};

Origin& origin_of(char* block) {
  return reinterpret_cast<Origin*>(block)[-1];
}

char* mapped_block(std::size_t size) {
  const std::size_t pages = (size + huge_page - 1) / huge_page * huge_page;
  const std::size_t span = pages + huge_page;
  auto* start = static_cast<char*>(
      mmap(nullptr, span, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  if (start == MAP_FAILED) throw std::bad_alloc();
  char* const block = start + (huge_page - reinterpret_cast<std::uintptr_t>(start) % huge_page);
  madvise(block, pages, MADV_HUGEPAGE);
  origin_of(block) = {start, span};
  return block;
}

}  // namespace

// The large arrays of the library and the codecs are the over-aligned ones. Freed in the middle of
// the heap they would stay resident and raise the peak, so the largest get mappings of their own.

void* operator new(std::size_t size, std::align_val_t alignment) {
  if (size > PTRDIFF_MAX) throw std::bad_alloc();
  if (size > 2 * huge_page) return mapped_block(size);
  const std::size_t offset = std::max(static_cast<std::size_t>(alignment), sizeof(Origin));
  auto* start = static_cast<char*>(memalign(offset, offset + size));
  if (start == nullptr) throw std::bad_alloc();
  origin_of(start + offset) = {start, 0};
  return start + offset;
}

void operator delete(void* block, std::align_val_t /*alignment*/) noexcept {
  if (block == nullptr) return;
  const Origin origin = origin_of(static_cast<char*>(block));
  if (origin.mapped_size == 0) return std::free(origin.start);
  munmap(origin.start, origin.mapped_size);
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
