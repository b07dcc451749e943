// Compiles the file named by LLEC_DETAIL_KERNELS once per instruction set, each in its namespace.
// That file includes nothing and has no lambdas, which would not inherit the target.

#if LLEC_DETAIL_HAS_SCALAR
#define LLEC_DETAIL_VECTOR_BYTES 0
namespace llec::detail::scalar {
#include LLEC_DETAIL_KERNELS
}  // namespace llec::detail::scalar
#undef LLEC_DETAIL_VECTOR_BYTES
#endif

#if LLEC_DETAIL_HAS_VECTORS
#define LLEC_DETAIL_VECTOR_BYTES 16
namespace llec::detail::portable {
#include LLEC_DETAIL_KERNELS
}  // namespace llec::detail::portable
#undef LLEC_DETAIL_VECTOR_BYTES
#endif

// clang-format off
#if LLEC_DETAIL_HAS_AVX
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma,bmi"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma,bmi")
#endif
#define LLEC_DETAIL_VECTOR_BYTES 32
namespace llec::detail::avx2 {
#include LLEC_DETAIL_KERNELS
}  // namespace llec::detail::avx2
#undef LLEC_DETAIL_VECTOR_BYTES

#if defined(__clang__)
#pragma clang attribute pop
#pragma clang attribute push(__attribute__((target("avx2,fma,bmi,avx512f,avx512bw,avx512dq,avx512vl"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx512bw,avx512dq,avx512vl")
#endif
#define LLEC_DETAIL_VECTOR_BYTES 64
namespace llec::detail::avx512 {
#include LLEC_DETAIL_KERNELS
}  // namespace llec::detail::avx512
#undef LLEC_DETAIL_VECTOR_BYTES

#if defined(__clang__)
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif
#endif
// clang-format on

#undef LLEC_DETAIL_KERNELS
