#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <llec/image/color_counts.hpp>
#include <llec/image/remap.hpp>

// The last step from centres to a palette: after rounding to 8 bits, entries must be distinct and
// used.

namespace llec::detail {

/// How the colours of a histogram fall on one entry.
struct EntryUse {
  bool used = false;
  double error = 0;  ///< Summed over pixels, as `scaled_squared_error`.

  const ColorCount* worst = nullptr;  ///< With the largest summed error, if any has an error.
  double worst_error = 0;
};

inline Buffer<EntryUse> measure_use(const ColorCounts& colors, const Buffer<Pixel>& palette,
                                    const WorkingSpace& space, int threads) {
  const Index count = colors.size();
  const PaletteIndex index = index_palette(palette, space, 2 * count);
  Buffer<std::uint8_t> entries(count);
  parallel_ranges(count, 32768, threads, [&](Index begin, Index end, int /*worker*/) {
    const Buffer<Pixel> pixels = pixels_of(&colors[begin], end - begin);
    dispatch(space.instruction_set(), [&](auto target) {
      map_pixels(target, index, pixels.data(), pixels.size(), &entries[begin]);
    });
  });

  Buffer<EntryUse> uses(palette.size());
  const std::uint8_t* entry = entries.data();
  for (const ColorCount& color : colors) {
    EntryUse& use = uses[*entry];
    const double error =
        static_cast<double>(scaled_squared_error(color.color(), palette[*entry++])) * color.pixels;
    use.used = true;
    use.error += error;

    if (error > use.worst_error) {
      use.worst_error = error;
      use.worst = &color;
    }
  }
  return uses;
}

/// Gives each unused entry a badly served colour, which keeps it in use from then on. Returns
/// whether any changed.
inline bool replace_unused(const Buffer<EntryUse>& uses, Index pinned, Buffer<Pixel>& palette) {
  Buffer<EntryUse> by_error = uses;
  std::stable_sort(by_error.begin(), by_error.end(), [](const EntryUse& a, const EntryUse& b) {
    return a.worst_error > b.worst_error;
  });
  Index next = 0;
  for (Index entry = pinned; entry < palette.size(); ++entry) {
    if (!uses[entry].used && by_error[next].worst != nullptr) {
      palette[entry] = by_error[next++].worst->color();
    }
  }
  return next > 0;
}

/// Makes all entries but the first `pinned` distinct and used; returns the distortion.
inline double settle_entries(const ColorCounts& colors, const WorkingSpace& space, Index pinned,
                             int threads, Buffer<Pixel>& palette) {
  Buffer<EntryUse> uses = measure_use(colors, palette, space, threads);
  for (Index pass = 0; pass < palette.size() && replace_unused(uses, pinned, palette); ++pass) {
    uses = measure_use(colors, palette, space, threads);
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

/// Dithering can pass an entry by altogether. Such an entry, unless pinned, takes the pixel
/// nearest to it.
inline void use_every_entry(const ImageView& image, const Palette& pinned, MappedImage& out) {
  const Buffer<Pixel> palette = pack_palette(out.palette);
  const PixelSet exempt(pack_palette(pinned));
  Buffer<Pixel> row(image.width);
  for (std::size_t entry = 0; entry < out.counts.size(); ++entry) {
    const Pixel color = pack_pixel(out.palette[entry]);
    if (out.counts[entry] > 0 || exempt.contains(color)) continue;
    std::uint64_t least = std::numeric_limits<std::uint64_t>::max();
    std::uint8_t* taken = nullptr;
    Pixel original = 0;
    for (std::ptrdiff_t y = 0; y < image.height; ++y) {
      read_pixels(image, y, 0, image.width, row.data());
      std::uint8_t* indices = out.indices.data() + y * image.width;
      for (std::ptrdiff_t x = 0; x < image.width; ++x) {
        const std::uint64_t error = scaled_squared_error(row[x], color);
        if (error >= least || out.counts[indices[x]] < 2 || row[x] == palette[indices[x]]) continue;
        if (row[x] == 0 || (row[x] >= opaque_bits && color < opaque_bits)) continue;
        least = error;
        taken = indices + x;
        original = row[x];
      }
    }
    if (taken == nullptr) continue;
    out.distortion += (static_cast<double>(least) -
                       static_cast<double>(scaled_squared_error(original, palette[*taken]))) /
                      squared_error_scale / static_cast<double>(out.indices.size());
    --out.counts[*taken];
    *taken = static_cast<std::uint8_t>(entry);
    out.counts[entry] = 1;
  }
}

}  // namespace llec::detail
