#pragma once

#include <sys/mman.h>

#include <cstddef>
#include <vector>

#include <llec/core/blocks.hpp>

// On small pages, the faults of a large block take longer than filling it. The advice here stays on
// the heap after the block is freed, so it is for a program that owns its heap, not for a library.
namespace llec::io {

/// For the whole huge pages under an array that has not been written yet.
template <class Element>
void prefer_huge_pages([[maybe_unused]] Element* values, [[maybe_unused]] std::size_t count) {
#if defined(MADV_HUGEPAGE)
  using llec::detail::huge_page;
  const std::size_t skipped = llec::detail::gap_before_huge_page(values);
  const std::size_t bytes = count * sizeof(Element);
  if (bytes < skipped + huge_page) return;
  madvise(reinterpret_cast<char*>(values) + skipped, (bytes - skipped) / huge_page * huge_page,
          MADV_HUGEPAGE);
#endif
}

/// An empty vector with room for `count` elements, on huge pages if they are many.
template <class Element>
std::vector<Element> with_room_for(std::size_t count) {
  std::vector<Element> elements;
  elements.reserve(count);
  prefer_huge_pages(elements.data(), count);
  return elements;
}

}  // namespace llec::io
