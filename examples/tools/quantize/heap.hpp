#pragma once

#include <cstdlib>
#include <memory>

namespace llec::tool {

/// With glibc, puts the start of the heap on huge pages and keeps what is freed for reuse, since a
/// run is short enough for page faults to count. Under a limit on memory it saves addresses
/// instead, and without glibc it does nothing. docs/codecs.md has the gain. Make one first in
/// `main`.
class WarmHeap {
 public:
  WarmHeap();

 private:
  struct Free {
    void operator()(char* block) const { std::free(block); }
  };
  std::unique_ptr<char, Free> spacer_;  // Covers the small pages before the first huge one.
};

}  // namespace llec::tool
