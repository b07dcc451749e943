#pragma once

#include <llec/core/simd/packs.hpp>
#include <llec/image/pixels.hpp>

namespace llec::detail {

// A pixel's activity is its mean distance to its eight neighbours, summed over the channels.

/// A pixel is coherent, part of a patch or a line, when two neighbours are at most this far from
/// it.
inline constexpr int coherent_distance = 48;
inline constexpr float masking_activity = 20.0F;
inline constexpr float masking_floor = 0.25F;
inline constexpr float dither_activity = 30.0F;
inline constexpr float dither_top = 0.95F;
inline constexpr float dither_floor = 0.0F;

/// A pixel's weight is its visibility times its importance.
inline constexpr std::int32_t full_visibility = 255;
inline constexpr std::int32_t full_importance = 255;

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/texture_kernels.inl>
#include <llec/core/simd/for_each_target.inl>
