#pragma once

#include <llec/core/simd/packs.hpp>
#include <llec/image/color/pixels.hpp>
#include <llec/image/tuning.hpp>

namespace llec::detail {

/// A pixel's weight is its visibility times its importance.
inline constexpr std::int32_t full_visibility = 255;
inline constexpr std::int32_t full_importance = 255;

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/color/texture_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// See `smoothness_of_row`.
LLEC_DETAIL_SHARED inline void measure_smoothness(InstructionSet set, const RowWindow& window,
                                                  float most, float half_at, float* out) {
  dispatch(set, [&](auto target) { smoothness_of_row(target, window, most, half_at, out); });
}

}  // namespace llec::detail
