#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <new>
#include <type_traits>
#include <vector>

#include <llec/core/simd/targets.hpp>

#if LLEC_DETAIL_HAS_AVX
#include <immintrin.h>
#endif

namespace llec::detail {

/// Arrays that kernels read in whole packs are padded to a multiple of this many values.
inline constexpr std::ptrdiff_t max_lanes = 16;

constexpr std::ptrdiff_t pad_to_lanes(std::ptrdiff_t count) {
  return (count + max_lanes - 1) / max_lanes * max_lanes;
}

/// An array with signed indices that starts on a cache line, so no pack straddles two.
template <class T>
class Buffer {
 public:
  explicit Buffer(std::ptrdiff_t size = 0, const T& value = T{})
      : values_(static_cast<std::size_t>(size), value) {}

  [[nodiscard]] std::ptrdiff_t size() const { return static_cast<std::ptrdiff_t>(values_.size()); }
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
  template <class U>
  struct Aligned {
    using value_type = U;  // NOLINT(readability-identifier-naming): the allocator protocol's name
    Aligned() = default;
    template <class Other>
    explicit Aligned(const Aligned<Other>& /*other*/) {}
    U* allocate(std::size_t count) {
      return static_cast<U*>(::operator new (count * sizeof(U), std::align_val_t{64}));
    }
    void deallocate(U* values, std::size_t /*count*/) {
      ::operator delete (values, std::align_val_t{64});
    }
    bool operator==(const Aligned& /*other*/) const { return true; }
    bool operator!=(const Aligned& /*other*/) const { return false; }
  };

  std::vector<T, Aligned<T>> values_;
};

/// The position of the lowest set bit; `bits` is not 0.
LLEC_DETAIL_INLINE int lowest_bit(std::uint64_t bits) {
#if defined(__GNUC__)
  return __builtin_ctzll(bits);
#else
  int position = 0;
  for (; (bits & 1U) == 0; bits >>= 1U) ++position;
  return position;
#endif
}

template <class T>
LLEC_DETAIL_INLINE void prefetch([[maybe_unused]] const T* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#endif
}

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/core/simd/packs.inl>
#include <llec/core/simd/for_each_target.inl>
