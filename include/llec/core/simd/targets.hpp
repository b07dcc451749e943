#pragma once

// Kernels are written once, in *.inl files, over `Pack<T>` and the operations of packs.inl, and
// compiled once per instruction set by for_each_target.inl. Callers need no -march flag.

#if defined(__GNUC__)
#define LLEC_DETAIL_HAS_VECTORS 1
#define LLEC_DETAIL_INLINE inline __attribute__((always_inline))
#define LLEC_DETAIL_UNROLL _Pragma("GCC unroll 16")
#define LLEC_DETAIL_UNROLL_AXES _Pragma("GCC unroll 3")
#else
#define LLEC_DETAIL_HAS_VECTORS 0
#define LLEC_DETAIL_INLINE inline
#define LLEC_DETAIL_UNROLL
#define LLEC_DETAIL_UNROLL_AXES
#endif

// Scalar kernels serve compilers without vectors. Tests ask for them too, to compare with.
#ifndef LLEC_DETAIL_HAS_SCALAR
#define LLEC_DETAIL_HAS_SCALAR (!LLEC_DETAIL_HAS_VECTORS)
#endif

// GCC on Windows does not align the stack for AVX.
#if LLEC_DETAIL_HAS_VECTORS && defined(__x86_64__) && !defined(_WIN32)
#define LLEC_DETAIL_HAS_AVX 1
#else
#define LLEC_DETAIL_HAS_AVX 0
#endif

namespace llec::detail {

/// From least to most capable; a machine that runs one runs all before it.
enum class InstructionSet { scalar, portable, avx2, avx512 };

// A kernel's first argument is one of these tags, so argument-dependent lookup picks its version.
namespace scalar {
struct Target {};
}  // namespace scalar
namespace portable {
struct Target {};
}  // namespace portable
namespace avx2 {
struct Target {};
}  // namespace avx2
namespace avx512 {
struct Target {};
}  // namespace avx512

inline InstructionSet best_instruction_set() {
#if LLEC_DETAIL_HAS_AVX
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
      __builtin_cpu_supports("bmi")) {
    const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
                      __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return wide ? InstructionSet::avx512 : InstructionSet::avx2;
  }
#endif
  return LLEC_DETAIL_HAS_VECTORS ? InstructionSet::portable : InstructionSet::scalar;
}

/// Returns `call(tag)` for the tag of `set`.
template <class Call>
auto dispatch([[maybe_unused]] InstructionSet set, const Call& call) {
#if LLEC_DETAIL_HAS_AVX
  if (set == InstructionSet::avx512) return call(avx512::Target{});
  if (set == InstructionSet::avx2) return call(avx2::Target{});
#endif
#if LLEC_DETAIL_HAS_VECTORS && LLEC_DETAIL_HAS_SCALAR
  if (set == InstructionSet::scalar) return call(scalar::Target{});
#endif
#if LLEC_DETAIL_HAS_VECTORS
  return call(portable::Target{});
#else
  return call(scalar::Target{});
#endif
}

}  // namespace llec::detail
