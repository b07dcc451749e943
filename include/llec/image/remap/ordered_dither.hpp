#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <llec/core/ranking.hpp>
#include <llec/image/remap/dither_palette.hpp>
#include <llec/image/remap/exact_entries.hpp>
#include <llec/image/remap/mapped_row.hpp>
#include <llec/image/remap/threshold_tiles.hpp>

// Ordered dithering for any palette. A colour becomes a list of entries that averages to it, each
// chosen to make up for the error of those before. That error leaks as in diffusion, or a slight
// miss would build up to a dot of a distant entry. The list is sorted by lightness, and the
// threshold at the pixel's place picks from it. So a pixel depends on its colour and place alone.
namespace llec::detail {

struct OrderedPlan {
  const DitherPalette& palette;
  const ExactEntries& exact;
  float strength;
  float fade;  ///< The leak, as a share of the error. Foreign colours have none.
  Buffer<std::int32_t> tile;
  int length = 4;  ///< Of a list: a power of 2, up to `tile_side`, which a foreign colour gets.
  std::array<std::int32_t, 256> rank_of{};  ///< By position: its place by lightness.
  std::array<std::uint8_t, 256> position_at{};
};

LLEC_DETAIL_COLD inline OrderedPlan plan_ordered(const DitherPalette& palette,
                                                 const ExactEntries& exact,
                                                 const ImageOptions& options) {
  const float strength = tuned::dither_strength(palette.spacing / one_level);
  OrderedPlan plan{palette, exact, strength * static_cast<float>(options.dither), 1 - strength,
                   options.pattern == DitherPattern::bayer ? bayer_tile() : blue_noise_tile()};
  // The mixtures are then less than a leak apart.
  while (plan.length < tile_side &&
         4 * std::max(palette.reach, palette.grey_reach) >
             tuned::most_leak * one_level * static_cast<float>(plan.length)) {
    plan.length *= 2;
  }
  const auto lightness = [&](Index position) {
    const Rgba c = unpack_pixel(palette.index.colors.data()[position]);
    return c.a * (2550 + 3 * c.r + 6 * c.g + c.b);
  };
  std::int32_t rank = 0;
  for (const auto& [key, position] : ranked_by(palette.index.size(), lightness)) {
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
  const PaletteIndex& index = plan.palette.index;
  Buffer<Pixel> pixels(pad_to_lanes(image.width));
  Buffer<Pixel> aims(pixels.size());
  Buffer<float> foreignness(pixels.size(), 0);
  Buffer<std::int32_t> ranks(pixels.size());
  Buffer<std::uint8_t> entries(pixels.size());
  for (std::ptrdiff_t y = begin; y < end; ++y) {
    read_pixels(image, y, 0, image.width, pixels.data());
    std::copy(pixels.begin(), pixels.end(), aims.begin());
    if (plan.palette.gamut.is_needed())
      plan.palette.gamut.move(aims.data(), image.width, foreignness.data());
    dispatch(index.set, [&](auto target) {
      pick_ranks(target, plan, aims.data(), foreignness.data(), image.width,
                 &plan.tile[y % tile_side * tile_side], ranks.data());
    });
    for (std::ptrdiff_t x = 0; x < image.width; ++x)
      entries[x] = index.entry_at[plan.position_at.data()[ranks[x]]];
    plan.exact.find_all(pixels.data(), image.width,
                        [&](std::ptrdiff_t x, std::uint8_t entry) { entries[x] = entry; });
    emit({y, pixels.data(), entries.data()});
  }
}

}  // namespace llec::detail
