#pragma once

#include <llec/core/simd/packs.hpp>
#include <llec/image/pixels.hpp>

namespace llec::detail {

// A pixel's activity is its mean distance to its eight neighbours, summed over the channels.

/// A pixel is coherent, part of a patch or a line, when two neighbours are at most this far away.
inline constexpr int coherent_distance = 48;

/// An error's visibility is floor + (1 - floor) / (1 + (activity / masking_activity)^2).
inline constexpr float masking_activity = 20.0F;
inline constexpr float masking_floor = 0.25F;

/// The dither's strength is top / (1 + (activity / dither_activity)^2). A top below 1 lets a small
/// error fade before it flips a pixel, which keeps nearly flat areas clean.
inline constexpr float dither_activity = 30.0F;
inline constexpr float dither_top = 0.95F;

/// A pixel's weight is its visibility times its importance.
inline constexpr std::int32_t full_visibility = 255;
inline constexpr std::int32_t full_importance = 255;

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/texture_kernels.inl>
#include <llec/core/simd/for_each_target.inl>
