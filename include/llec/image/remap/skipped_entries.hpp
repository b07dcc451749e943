#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <llec/core/parallel.hpp>
#include <llec/image/mapped_image.hpp>
#include <llec/image/remap/mapping_cache.hpp>

namespace llec::detail {

/// Per entry, the first pixel that is nearest to it, or -1.
LLEC_DETAIL_LAZY Buffer<std::ptrdiff_t> first_nearest_pixels(const ImageView& image,
                                                             const PaletteIndex& index,
                                                             std::ptrdiff_t band,
                                                             const Execution& execution) {
  const std::ptrdiff_t size = index.size;
  Buffer<std::ptrdiff_t> firsts(ceil_div(image.height, band) * size, -1);
  parallel_ranges(image.height, band, execution, [&](Index begin, Index end, int /*worker*/) {
    std::ptrdiff_t* first = &firsts[begin / band * size];
    map_band(index, image, begin, end, [&](const MappedRow& row) {
      for (std::ptrdiff_t x = 0; x < image.width; ++x) {
        if (first[row.entries[x]] < 0) first[row.entries[x]] = row.y * image.width + x;
      }
    });
  });
  for (std::ptrdiff_t i = size; i < firsts.size(); ++i) {
    if (firsts[i % size] < 0) firsts[i % size] = firsts[i];
  }
  return firsts;
}

/// Dithering can pass an entry by altogether. Such an entry takes back one pixel that is nearest to
/// it, so that dithering uses every entry that plain mapping does.
LLEC_DETAIL_LAZY void restore_skipped_entries(const ImageView& image, const PaletteIndex& index,
                                              std::ptrdiff_t band, const Execution& execution,
                                              MappedImage& out) {
  if (std::find(out.counts.begin(), out.counts.end(), 0U) == out.counts.end()) return;
  const Buffer<std::ptrdiff_t> firsts = first_nearest_pixels(image, index, band, execution);
  for (std::ptrdiff_t skipped = 0; skipped < index.size; ++skipped) {
    // The entry that gives up the pixel may be left without any in turn.
    for (auto entry = static_cast<std::uint8_t>(skipped);
         out.counts[entry] == 0 && firsts[entry] >= 0;) {
      const std::ptrdiff_t at = firsts[entry];
      const Pixel pixel = pack_pixel(image.pixel(at % image.width, at / image.width));
      const auto error = [&](std::uint8_t shown) {
        return static_cast<double>(scaled_squared_error(pixel, pack_pixel(out.palette[shown]))) /
               squared_error_scale / static_cast<double>(out.indices.size());
      };
      std::uint8_t& shown = out.indices[static_cast<std::size_t>(at)];
      out.distortion += error(entry) - error(shown);
      ++out.counts[entry];
      --out.counts[shown];
      std::swap(entry, shown);
    }
  }
}

}  // namespace llec::detail
