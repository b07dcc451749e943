#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <llec/image/color/pixels.hpp>

namespace llec::detail {

/// Finds the entry that a pixel equals.
class ExactEntries {
 public:
  explicit ExactEntries(const Buffer<Pixel>& palette) {
    for (std::ptrdiff_t entry = palette.size(); entry-- > 0;) {
      const std::ptrdiff_t at = find(palette[entry]);
      slots_[at] = palette[entry];
      entries_[at] = static_cast<std::uint8_t>(entry);
    }
  }

  /// Calls `found(x, entry)` for each of the pixels that equals an entry.
  template <class Found>
  LLEC_DETAIL_SHARED void find_all(const Pixel* pixels, std::ptrdiff_t count, Found found) const {
    constexpr std::ptrdiff_t group = 16;  // A fixed length vectorizes at -O2.
    for (std::ptrdiff_t first = 0; first < count; first += group) {
      if (first + group <= count && all_equal<group>(pixels + first)) {
        const std::ptrdiff_t at = find(pixels[first]);
        if (slots_[at] == vacant) continue;
        const std::uint8_t entry = entries_[at];
        for (std::ptrdiff_t i = 0; i < group; ++i) found(first + i, entry);
        continue;
      }
      for (std::ptrdiff_t x = first; x < std::min(first + group, count); ++x) {
        if (slots_[home_of(pixels[x])] == vacant) continue;
        const std::ptrdiff_t at = find(pixels[x]);
        if (slots_[at] == pixels[x]) found(x, entries_[at]);
      }
    }
  }

  /// Whether every pixel equals an entry.
  [[nodiscard]] bool cover(const ImageView& image) const {
    const auto is_entry = [this](Pixel pixel) { return slots_[find(pixel)] == pixel; };
    return all_of_runs(image, [&](const PixelRun& run, std::ptrdiff_t count) {
      return std::all_of(run.data(), run.data() + count, is_entry);
    });
  }

 private:
  static constexpr Pixel vacant = 1;  // No pixel: clear ones are 0.

  static std::ptrdiff_t home_of(Pixel pixel) { return hash_pixel(pixel) >> 19U; }

  [[nodiscard]] std::ptrdiff_t find(Pixel pixel) const {
    std::ptrdiff_t at = home_of(pixel);
    // One test for "neither vacant nor this colour", which is rare.
    while (std::uint64_t{slots_[at] ^ vacant} * (slots_[at] ^ pixel) != 0) at = (at + 1) & 8191;
    return at;
  }

  Buffer<Pixel> slots_{8192, vacant};
  Buffer<std::uint8_t> entries_{8192};
};

}  // namespace llec::detail
