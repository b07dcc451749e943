#pragma once

#include <cstddef>
#include <vector>

#include <common/files/bytes.hpp>
#include <llec/core/buffer.hpp>

// On small pages, the faults of a large block take longer than filling it.
namespace llec::io {

/// `size` bytes that start with `contents`, on huge pages if they are many.
Buffer buffer_to_fill(std::size_t size, ByteView contents = {});

/// An empty vector with room for `count` elements, on huge pages if they are many.
template <class Element>
std::vector<Element> with_room_for(std::size_t count) {
  std::vector<Element> elements;
  elements.reserve(count);
  llec::detail::prefer_large_pages(elements.data(), static_cast<std::ptrdiff_t>(count));
  return elements;
}

}  // namespace llec::io
