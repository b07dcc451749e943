#pragma once

#include <cstddef>
#include <cstdint>
#include <new>

#include <llec/core/compile_cost.hpp>

#if defined(__linux__)
#include <sys/mman.h>
#endif

// Memory for arrays. It starts on a cache line, so that no vector load straddles two.
//
// Faulting in a large array by small pages can take longer than all the work done on it. But advice
// for huge pages outlives a block of the heap, and would keep the host's memory resident. So on
// Linux a large block is a mapping of its own, and the advice ends with it.
namespace llec::detail {

inline constexpr std::align_val_t cache_line{64};
inline constexpr std::size_t huge_page = std::size_t{2} << 20U;
/// Smaller blocks would waste too much of their last huge page, and the heap reuses them sooner.
inline constexpr std::size_t most_heap_block = 2 * huge_page;

constexpr std::size_t whole_huge_pages(std::size_t size) {
  return (size + huge_page - 1) / huge_page * huge_page;
}

/// The bytes from `start` to where a huge page begins.
template <class Element>
std::size_t gap_before_huge_page(const Element* start) {
  const auto address = reinterpret_cast<std::uintptr_t>(start);
  return whole_huge_pages(address) - address;
}

/// Uninitialized. Throws std::bad_alloc.
LLEC_DETAIL_SHARED inline std::byte* allocate_block(std::size_t size) {
  if (size > std::size_t{PTRDIFF_MAX}) throw std::bad_alloc();
#if defined(MADV_HUGEPAGE)
  if (size > most_heap_block) {
    // One page more than is needed, so that the block can start on one. The rest goes back.
    const std::size_t length = whole_huge_pages(size);
    auto* const start = static_cast<std::byte*>(mmap(
        nullptr, length + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    if (start == MAP_FAILED) throw std::bad_alloc();
    const std::size_t skipped = gap_before_huge_page(start);
    if (skipped > 0) munmap(start, skipped);
    munmap(start + skipped + length, huge_page - skipped);
    madvise(start + skipped, length, MADV_HUGEPAGE);
    return start + skipped;
  }
#endif
  return static_cast<std::byte*>(::operator new(size, cache_line));
}

/// `size` is what was asked of `allocate_block`, or 0 for a null `block`.
LLEC_DETAIL_SHARED inline void release_block(std::byte* block, [[maybe_unused]] std::size_t size) {
#if defined(MADV_HUGEPAGE)
  if (size > most_heap_block) {
    munmap(block, whole_huge_pages(size));
    return;
  }
#endif
  ::operator delete(block, cache_line);
}

}  // namespace llec::detail
