#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace llec::detail {

/// Asks for large pages under an array that has not been written yet. Faulting in small ones can
/// take longer than all the work done on them.
template <class T>
void prefer_large_pages([[maybe_unused]] T* values, [[maybe_unused]] std::ptrdiff_t count) {
#if defined(MADV_HUGEPAGE)
  constexpr std::size_t page = std::size_t{2} << 20U;
  const std::size_t bytes = static_cast<std::size_t>(count) * sizeof(T);
  const std::size_t skipped = (page - reinterpret_cast<std::uintptr_t>(values) % page) % page;
  if (bytes >= skipped + page) {
    madvise(reinterpret_cast<char*>(values) + skipped, (bytes - skipped) / page * page,
            MADV_HUGEPAGE);
  }
#endif
}

/// Starts arrays on a cache line, so that no vector load straddles two.
template <class T>
struct LineAllocator {
  using value_type = T;

  LineAllocator() = default;
  template <class Other>
  explicit LineAllocator(const LineAllocator<Other>& /*other*/) {}

  T* allocate(std::size_t count) {
    auto* values = static_cast<T*>(::operator new (count * sizeof(T), std::align_val_t{64}));
    prefer_large_pages(values, static_cast<std::ptrdiff_t>(count));
    return values;
  }
  void deallocate(T* values, std::size_t /*count*/) {
    ::operator delete (values, std::align_val_t{64});
  }

  bool operator==(const LineAllocator& /*other*/) const { return true; }
  bool operator!=(const LineAllocator& /*other*/) const { return false; }
};

/// An aligned array with signed indices.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::ptrdiff_t size) : values_(static_cast<std::size_t>(size)) {}
  Buffer(std::ptrdiff_t size, const T& value) : values_(static_cast<std::size_t>(size), value) {}

  [[nodiscard]] std::ptrdiff_t size() const { return static_cast<std::ptrdiff_t>(values_.size()); }
  [[nodiscard]] bool empty() const { return values_.empty(); }
  void resize(std::ptrdiff_t size) { values_.resize(static_cast<std::size_t>(size)); }
  void push_back(const T& value) { values_.push_back(value); }
  T* data() { return values_.data(); }
  [[nodiscard]] const T* data() const { return values_.data(); }
  T* begin() { return data(); }
  T* end() { return data() + size(); }
  [[nodiscard]] const T* begin() const { return data(); }
  [[nodiscard]] const T* end() const { return data() + size(); }
  T& operator[](std::ptrdiff_t i) { return values_[static_cast<std::size_t>(i)]; }
  const T& operator[](std::ptrdiff_t i) const { return values_[static_cast<std::size_t>(i)]; }

 private:
  std::vector<T, LineAllocator<T>> values_;
};

}  // namespace llec::detail
