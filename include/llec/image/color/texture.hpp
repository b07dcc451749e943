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

/// Per pixel, from 1 where the row is smooth down to 0: 1 / (1 + (b / `tuned::hiding_bend`)^2),
/// where b is its mean bend in four directions. Edges and texture bend, and hide errors; a
/// gradient, however steep, does not. `out` holds whole packs.
LLEC_DETAIL_SHARED inline void measure_smoothness(InstructionSet set, const RowWindow& window,
                                                  float* out) {
  dispatch(set, [&](auto target) { smoothness_of_row(target, window, out); });
}

}  // namespace llec::detail
