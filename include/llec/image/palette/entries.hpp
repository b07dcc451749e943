#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include <llec/core/parallel.hpp>
#include <llec/core/ranking.hpp>
#include <llec/image/color/palette_index.hpp>
#include <llec/image/color/posterize.hpp>
#include <llec/image/mapped_image.hpp>
#include <llec/image/palette/color_counts.hpp>

// The last step from centres to a palette: after rounding to 8 bits, entries must be distinct and
// used.

namespace llec::detail {

/// How the colours of a histogram fall on one entry.
struct EntryUse {
  bool used = false;
  double error = 0;  ///< Summed over pixels, as `scaled_squared_error`.

  const ColorCount* worst = nullptr;  ///< With the largest summed error, if any has an error.
  double worst_error = 0;

  void add(const EntryUse& more) {
    used = used || more.used;
    error += more.error;
    if (more.worst_error <= worst_error) return;
    worst = more.worst;
    worst_error = more.worst_error;
  }
};

LLEC_DETAIL_LAZY Buffer<EntryUse> measure_use(const ColorCounts& colors,
                                              const Buffer<Pixel>& palette,
                                              const WorkingSpace& space,
                                              const Execution& execution) {
  const Index count = colors.size();
  const PaletteIndex index = index_palette(palette, space, 2 * count, execution);
  const Index part = std::max(tuned::lookups_per_task, ceil_div(count, tuned::most_bands));
  const Index size = palette.size();
  Buffer<EntryUse> uses(size * ceil_div(count, part));  // Part by part.
  parallel_ranges(count, part, execution, [&](Index begin, Index end, int /*worker*/) {
    const Buffer<Pixel> pixels = pixels_of(&colors[begin], end - begin);
    Buffer<std::uint8_t> entries(pixels.size());
    nearest_entries(index, pixels.data(), pixels.size(), entries.data());
    EntryUse* own = &uses[begin / part * size];
    for (Index i = 0; i < pixels.size(); ++i) {
      const ColorCount& color = colors[begin + i];
      const double error =
          static_cast<double>(scaled_squared_error(pixels[i], palette[entries[i]])) * color.pixels;
      own[entries[i]].add({true, error, &color, error});
    }
  });
  for (Index i = size; i < uses.size(); ++i) uses[i % size].add(uses[i]);
  uses.resize(size);
  return uses;
}

/// Gives each unused entry a badly served colour, which keeps it in use from then on. Returns
/// whether any changed.
inline bool replace_unused(const Buffer<EntryUse>& uses, Index pinned, int posterize,
                           Buffer<Pixel>& palette) {
  const std::vector<Ranked> by_error =
      ranked_by(uses.size(), [&](Index entry) { return -uses[entry].worst_error; });
  bool changed = false;
  Index entry = pinned;
  for (const Ranked& rank : by_error) {
    while (entry < palette.size() && uses[entry].used) ++entry;
    const ColorCount* worst = uses[rank.second].worst;
    if (entry == palette.size() || worst == nullptr) break;
    const Pixel color = posterized(worst->color(), posterize);
    if (std::find(palette.begin(), palette.end(), color) != palette.end()) continue;
    palette[entry++] = color;
    changed = true;
  }
  return changed;
}

/// Makes all entries but the first `pinned` distinct and used; returns the distortion.
LLEC_DETAIL_LAZY double settle_entries(const ColorCounts& colors, const ImageOptions& options,
                                       Index pinned, const Execution& execution,
                                       Buffer<Pixel>& palette) {
  const WorkingSpace space(options.space, palette.size(), options.dither);
  Buffer<EntryUse> uses = measure_use(colors, palette, space, execution);
  for (Index pass = 0;
       pass < palette.size() && replace_unused(uses, pinned, options.posterize, palette); ++pass) {
    uses = measure_use(colors, palette, space, execution);
  }
  double error = 0;
  Index kept = 0;
  for (Index entry = 0; entry < uses.size(); ++entry) {
    error += uses[entry].error;
    if (entry < pinned || uses[entry].used) palette[kept++] = palette[entry];
  }
  palette.resize(kept);
  return error / squared_error_scale / total_pixels(colors);
}

/// By alpha, which keeps a PNG's tRNS chunk short, then by lightness.
LLEC_DETAIL_SHARED inline Palette sorted_palette(const Buffer<Pixel>& pixels) {
  const auto key_of = [&](Index entry) {
    const Rgba c = unpack_pixel(pixels[entry]);
    return c.a * 4096 + 3 * c.r + 6 * c.g + c.b;
  };
  Palette palette(static_cast<std::size_t>(pixels.size()));
  std::size_t next = 0;
  for (const Ranked& rank : ranked_by(pixels.size(), key_of))
    palette[next++] = unpack_pixel(pixels[rank.second]);
  return palette;
}

}  // namespace llec::detail
