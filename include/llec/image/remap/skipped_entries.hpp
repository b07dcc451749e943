#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <llec/core/parallel.hpp>
#include <llec/image/mapped_image.hpp>
#include <llec/image/remap/mapping_cache.hpp>

namespace llec::detail {

/// Dithering can pass an entry by altogether. Such an entry takes back one pixel that is nearest to
/// it, so that dithering uses every entry that plain mapping does.
LLEC_DETAIL_LAZY class SkippedEntries {
 public:
  SkippedEntries(const ImageView& image, const PaletteIndex& index, std::ptrdiff_t band,
                 const Execution& execution)
      : image_(image), index_(index), band_(band), execution_(execution) {}

  void restore(MappedImage& out) {
    if (std::find(out.counts.begin(), out.counts.end(), 0U) == out.counts.end()) return;
    if (firsts_.empty()) find_first_nearest_pixels();
    for (std::ptrdiff_t skipped = 0; skipped < index_.size(); ++skipped) {
      // The entry that gives up the pixel may be left without any in turn.
      for (auto entry = static_cast<std::uint8_t>(skipped);
           out.counts[entry] == 0 && firsts_[entry] >= 0;) {
        const std::ptrdiff_t at = firsts_[entry];
        const Pixel pixel = pack_pixel(image_.pixel(at % image_.width, at / image_.width));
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

 private:
  void find_first_nearest_pixels() {
    const std::ptrdiff_t size = index_.size();
    firsts_ = Buffer<std::ptrdiff_t>(ceil_div(image_.height, band_) * size, -1);
    parallel_ranges(image_.height, band_, execution_, [&](Index begin, Index end, int /*worker*/) {
      std::ptrdiff_t* first = &firsts_[begin / band_ * size];
      map_band(index_, image_, begin, end, [&](const MappedRow& row) {
        for (std::ptrdiff_t x = 0; x < image_.width; ++x) {
          if (first[row.entries[x]] < 0) first[row.entries[x]] = row.y * image_.width + x;
        }
      });
    });
    for (std::ptrdiff_t i = size; i < firsts_.size(); ++i) {
      if (firsts_[i % size] < 0) firsts_[i % size] = firsts_[i];
    }
  }

  const ImageView& image_;
  const PaletteIndex& index_;
  std::ptrdiff_t band_;
  const Execution& execution_;
  Buffer<std::ptrdiff_t> firsts_;  ///< Per entry, the first pixel that is nearest to it, or -1.
};

}  // namespace llec::detail
