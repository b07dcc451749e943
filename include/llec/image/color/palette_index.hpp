#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include <llec/image/color/entry_grid.hpp>

namespace llec::detail {

/// A palette arranged for search in the working space. Entries are at *positions*, the opaque ones
/// first.
struct PaletteIndex {
  ColorModel model;
  InstructionSet set = InstructionSet::scalar;
  Buffer<Pixel> colors;  ///< By position.
  std::array<std::uint8_t, 256> entry_at{};
  std::array<std::uint8_t, 256> position_of{};
  EntryGrid grid;

  bool guards_greys = false;               ///< Some grey is nearest to a tinted entry.
  std::array<std::int32_t, 256> tinted{};  ///< By position: 1 if it is visibly not grey.
  EntrySet greys;                          ///< The opaque entries that are not tinted.
  /// By level: a grey entry to take instead of a tinted one, or -1.
  std::array<std::int32_t, 256> grey_position{};

  [[nodiscard]] std::ptrdiff_t size() const { return colors.size(); }
  [[nodiscard]] Pixel color_of(std::uint8_t entry) const { return colors[position_of[entry]]; }
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/color/search_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

LLEC_DETAIL_SHARED inline void nearest_entries(const PaletteIndex& index, const Pixel* pixels,
                                               std::ptrdiff_t count, std::uint8_t* entries) {
  dispatch(index.set, [&](auto target) { map_pixels(target, index, pixels, count, entries); });
}

/// The eye forgives a grey that is too light sooner than one that is teal. So a grey entry takes
/// the place of a tinted one if it is nearer with that tint counted `tuned::tint_weight` times.
/// Beyond the palette's greys, tone comes first: white must not turn mid-grey.
/// This is the rule without dither. Dither keeps tone by mixing, and has `find_mixed_greys`.
inline void guard_greys(const WorkingSpace& space, PaletteIndex& index) {
  const float* axes = index.grid.axes.data();
  const auto tint_of = [&](std::ptrdiff_t position) {
    const float a = axes[256 + position];
    const float b = axes[512 + position];
    return std::sqrt(a * a + b * b) / space.chroma_gain() - tuned::visible_tint;
  };
  Span guarded{1e9F, -1e9F};
  for (std::int32_t position = 0; position < index.size(); ++position) {
    index.tinted.data()[position] = tint_of(position) > 0 ? 1 : 0;
    if (position >= index.grid.opaque || tint_of(position) > 0) continue;
    index.greys.insert(position);
    guarded = {std::min(guarded.low, axes[position]), std::max(guarded.high, axes[position])};
  }
  if (guarded.low > guarded.high) return;  // No entry is grey.
  Buffer<Pixel> greys(256);
  for (Pixel level = 0; level < 256; ++level)
    greys.data()[level] = pack_pixel(level, level, level, 255);
  const Matrix<float> lightness = space.coordinates(greys, 1);
  std::array<std::uint8_t, 256> nearest{};
  nearest_entries(index, greys.data(), 256, nearest.data());

  for (std::ptrdiff_t level = 0; level < 256; ++level) {
    const std::int32_t usual = index.position_of[nearest.data()[level]];
    const bool is_guarded =
        lightness(0, level) >= guarded.low && lightness(0, level) <= guarded.high;
    index.grey_position.data()[level] = index.greys.contains(usual) ? usual : -1;
    if (index.greys.contains(usual) || !is_guarded) continue;
    const auto cost = [&](std::ptrdiff_t position) {
      const float step = axes[position] - lightness(0, level);
      return step * step + axes[256 + position] * axes[256 + position] +
             axes[512 + position] * axes[512 + position];
    };
    const float tint = tuned::tint_weight * std::max(tint_of(usual), 0.0F);
    float least = cost(usual) + tint * tint;
    for (std::int32_t position = 0; position < index.grid.opaque; ++position) {
      if (!index.greys.contains(position) || cost(position) >= least) continue;
      least = cost(position);
      index.grey_position.data()[level] = position;
      index.guards_greys = true;
    }
  }
}

/// `palette` has 1 to 256 entries. The more `lookups` are to come, the finer the grid.
LLEC_DETAIL_LAZY PaletteIndex index_palette(const Buffer<Pixel>& palette, const WorkingSpace& space,
                                            std::ptrdiff_t lookups,
                                            const Execution& execution = {1}) {
  PaletteIndex index;
  index.model = space.model();
  index.set = space.instruction_set();
  for (const bool opaque : {true, false}) {
    for (std::ptrdiff_t entry = 0; entry < palette.size(); ++entry) {
      if ((palette[entry] >= opaque_bits) != opaque) continue;
      index.entry_at.data()[index.size()] = static_cast<std::uint8_t>(entry);
      index.position_of.data()[entry] = static_cast<std::uint8_t>(index.size());
      index.colors.push_back(palette[entry]);
    }
  }
  index.grid = grid_entries(index.colors, space.coordinates(index.colors, 4),
                            {space.coordinates(cube_corners(), 3), tuned::gamut_bulge, lookups},
                            index.set, execution);
  if (index.model.perceptual) guard_greys(space, index);
  return index;
}

}  // namespace llec::detail
