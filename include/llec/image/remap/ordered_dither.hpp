#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include <llec/core/ranking.hpp>
#include <llec/image/remap/dither.hpp>
#include <llec/image/remap/threshold_tiles.hpp>

// Ordered dithering for any palette. A colour becomes a list of entries that averages to it, each
// chosen to make up for the error of those before. The list is sorted by lightness, and the
// threshold at the pixel's place picks from it. So a pixel depends on its colour and place alone.
namespace llec::detail {

struct OrderedPlan {
  const DitherPlan& dither;
  Buffer<std::int32_t> tile;
  int length = tuned::shortest_ordered_list;  ///< Of a list.
  std::array<std::int32_t, 256> rank_of{};    ///< By position: its place by lightness.
  std::array<std::uint8_t, 256> position_at{};
};

LLEC_DETAIL_COLD inline OrderedPlan plan_ordered(const DitherPlan& dither, DitherPattern pattern) {
  OrderedPlan plan{dither, pattern == DitherPattern::bayer ? bayer_tile() : blue_noise_tile()};
  while (plan.length < tuned::longest_ordered_list &&
         dither.mixing.spacing > tuned::ordered_tone_step * static_cast<float>(plan.length)) {
    plan.length *= 2;
  }
  const auto lightness = [&](Index position) {
    const Rgba c = unpack_pixel(dither.mixing.colors.data()[position]);
    return c.a * (2550 + 3 * c.r + 6 * c.g + c.b);
  };
  std::int32_t rank = 0;
  for (const auto& [key, position] : ranked_by(dither.index.size, lightness)) {
    plan.rank_of.data()[position] = rank;
    plan.position_at.data()[rank++] = static_cast<std::uint8_t>(position);
  }
  return plan;
}

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/remap/ordered_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// Dithers rows [begin, end).
LLEC_DETAIL_COLD inline void dither_band(const OrderedPlan& plan, const ImageView& image,
                                         std::ptrdiff_t begin, std::ptrdiff_t end,
                                         const RowSink& emit) {
  const DitherPlan& dither = plan.dither;
  Buffer<Pixel> pixels(pad_to_lanes(image.width));
  Buffer<Pixel> shown(pixels.size());
  Buffer<std::int32_t> ranks(pixels.size());
  Buffer<std::uint8_t> entries(pixels.size());
  Buffer<float> strengths(pixels.size());
  for (std::ptrdiff_t y = begin; y < end; ++y) {
    read_pixels(image, y, 0, image.width, pixels.data());
    dispatch(dither.index.set, [&](auto target) {
      pick_ranks(target, plan, pixels.data(), image.width, &plan.tile[y % tile_side * tile_side],
                 ranks.data());
    });
    std::fill(strengths.begin(), strengths.end(), 0.0F);
    dither.exact.settle(pixels.data(), image.width, DitherRows::settled, entries.data(),
                        strengths.data());
    for (std::ptrdiff_t x = 0; x < image.width; ++x) {
      const std::uint8_t position = plan.position_at.data()[ranks[x]];
      shown[x] = strengths[x] < 0 ? pixels[x] : dither.mixing.colors[position];
      if (strengths[x] == 0) entries[x] = dither.index.entry_at[position];
    }
    emit({y, pixels.data(), shown.data(), entries.data()});
  }
}

}  // namespace llec::detail
