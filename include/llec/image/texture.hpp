#pragma once

#include <llec/core/simd/packs.hpp>
#include <llec/image/pixels.hpp>

namespace llec::detail {

// A pixel's activity is its mean distance to its eight neighbours, summed over the channels.

/// A pixel is coherent, part of a patch or a line, when two neighbours are at most this far away.
inline constexpr int coherent_distance = 48;

/// An error's visibility is floor + (1 - floor) / (1 + (activity / masking_activity)^2).
inline constexpr float masking_activity = 16.0F;
inline constexpr float masking_floor = 0.2F;

/// A pixel's weight is its visibility times its importance.
inline constexpr std::int32_t full_visibility = 255;
inline constexpr std::int32_t full_importance = 255;

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/texture_kernels.inl>
#include <llec/core/simd/for_each_target.inl>
