#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include <llec/core/buffer.hpp>
#include <llec/core/simd/targets.hpp>

#if LLEC_DETAIL_HAS_AVX
#include <immintrin.h>
#elif defined(__wasm_simd128__)
#include <wasm_simd128.h>
#endif

namespace llec::detail {

/// Arrays that kernels read in whole packs are padded to a multiple of this many values.
inline constexpr std::ptrdiff_t max_lanes = 16;

constexpr std::ptrdiff_t pad_to_lanes(std::ptrdiff_t count) {
  return (count + max_lanes - 1) / max_lanes * max_lanes;
}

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
