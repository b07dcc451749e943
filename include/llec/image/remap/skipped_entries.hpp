#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <llec/core/parallel.hpp>
#include <llec/image/mapped_image.hpp>
#include <llec/image/remap/mapping_cache.hpp>
#include <llec/image/remap/tally.hpp>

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
        entry = replace_entry(image_, firsts_[entry], entry, out);
      }
    }
  }

 private:
  void find_first_nearest_pixels() {
    const std::ptrdiff_t size = index_.size();
    firsts_ = Buffer<std::ptrdiff_t>(ceil_div(image_.height, band_) * size, -1);
    parallel_ranges(image_.height, band_, execution_, [&](Index begin, Index end, int /*worker*/) {
      std::ptrdiff_t* first = &firsts_[begin / band_ * size];
      for (std::ptrdiff_t strip = 0; strip < strip_count(image_); ++strip) {
        const ImageView part = strip_of(image_, strip);
        map_band(index_, part, begin, end, [&](const MappedRow& row) {
          const std::ptrdiff_t start = row.y * image_.width + strip * tuned::strip_width;
          for (std::ptrdiff_t x = 0; x < part.width; ++x) {
            if (first[row.entries[x]] < 0) first[row.entries[x]] = start + x;
          }
        });
      }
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
