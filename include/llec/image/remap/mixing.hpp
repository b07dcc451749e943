#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <llec/image/color/working_space.hpp>

// The mixing space, in which dithering both keeps its errors and searches. It is linear in what the
// eye averages, so the entry nearest to a pixel plus what it is owed is the one that pays most of
// that. Its unit is that of the working space: black and white are sqrt(3) apart.
namespace llec::detail {

/// One step of one stored value, as a length.
inline constexpr float one_level = 1.0F / 255;

/// Maps a pixel to a s v for each channel, and (a - 1) sqrt(3) / 2. Here a is alpha, s the
/// channel's scale, and v its stored value or its light, from -1/2 to 1/2.
struct MixingModel {
  bool linear_light = false;
  std::array<float, 256> light{};  ///< v, by stored level; filled only for linear light.
  std::array<float, 3> scales{1, 1, 1};
};

/// How far dithering moved a pixel: a signed byte for each axis, from the lowest, in steps of a
/// size that its plan sets.
using Shift = std::uint32_t;
inline constexpr float most_shift_steps = 127;

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/remap/mixing_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

LLEC_DETAIL_SHARED inline MixingModel mixing_model(bool perceptual, bool linear_light) {
  MixingModel model;
  model.linear_light = linear_light;
  for (std::size_t level = 0; linear_light && level < 256; ++level)
    model.light[level] = static_cast<float>(light_of(static_cast<double>(level) / 255) - 0.5);
  for (std::size_t d = 0; perceptual && d < 3; ++d)
    model.scales[d] = std::sqrt(3 * tuned::channel_weights[d]);
  return model;
}

/// A column of four coordinates per pixel.
LLEC_DETAIL_SHARED inline Matrix<float> mixing_coordinates(InstructionSet set,
                                                           const MixingModel& model,
                                                           const Buffer<Pixel>& pixels) {
  Matrix<float> points(4, pixels.size());
  dispatch(set, [&](auto target) {
    convert_for_mixing(target, model, pixels.data(), pixels.size(), points.data());
  });
  return points;
}

}  // namespace llec::detail
