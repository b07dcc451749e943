#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include <llec/image/color/palette_index.hpp>
#include <llec/image/remap/mapped_row.hpp>

namespace llec::detail {

/// Undithered mapping. Colours recur, so each search is remembered in a direct-mapped table.
/// A slot holds the entry above the low 24 bits of the hash; its place gives the other 8.
class MappingCache {
 public:
  explicit MappingCache(std::ptrdiff_t expected_pixels) {
    while (shift_ > 15 && std::ptrdiff_t{1} << (33 - shift_) < expected_pixels) --shift_;
    slots_.resize(std::ptrdiff_t{1} << (32 - shift_));
    // A vacant slot gets a tag that no hash of that slot has.
    for (std::ptrdiff_t slot = 0; slot < slots_.size(); ++slot)
      slots_[slot] = ~(static_cast<std::uint32_t>(slot) << shift_);
  }

  void map(const PaletteIndex& index, const Pixel* pixels, std::ptrdiff_t count,
           std::uint8_t* entries) {
    for (std::ptrdiff_t first = 0; first < count; first += run) {
      map_run(index, pixels + first, std::min(run, count - first), entries + first);
    }
  }

 private:
  static constexpr std::ptrdiff_t run = 256;
  static constexpr std::ptrdiff_t group = 32;  // So many equal pixels are looked up once.

  void map_run(const PaletteIndex& index, const Pixel* pixels, std::ptrdiff_t count,
               std::uint8_t* entries) {
    std::uint32_t* slots = slots_.data();
    const unsigned shift = shift_;
    std::size_t misses = 0;
    const auto look_up = [&](std::ptrdiff_t x) {
      const Pixel pixel = pixels[x];
      const std::uint32_t hash = hash_pixel(pixel);
      const std::uint32_t slot = slots[hash >> shift];
      entries[x] = static_cast<std::uint8_t>(slot >> 24U);
      missed_[misses] = pixel;
      places_[misses] = static_cast<std::uint8_t>(x);
      misses += static_cast<std::size_t>(((slot ^ hash) & 0xFFFFFFU) != 0);
    };
    for (std::ptrdiff_t first = 0; first < count; first += group) {
      const std::ptrdiff_t end = std::min(first + group, count);
      const std::size_t missed_before = misses;
      look_up(first);
      if (end - first == group && all_equal<group>(pixels + first) && misses == missed_before) {
        std::fill_n(entries + first, group, std::uint8_t{entries[first]});
        continue;
      }
      for (std::ptrdiff_t x = first + 1; x < end; ++x) look_up(x);
    }
    nearest_entries(index, missed_.data(), static_cast<std::ptrdiff_t>(misses), found_.data());
    for (std::size_t i = 0; i < misses; ++i) {
      const std::uint32_t hash = hash_pixel(missed_[i]);
      entries[places_[i]] = found_[i];
      slots[hash >> shift] = (hash & 0xFFFFFFU) | std::uint32_t{found_[i]} << 24U;
    }
  }

  unsigned shift_ = 23;
  Buffer<std::uint32_t> slots_;
  std::array<Pixel, run> missed_{};
  std::array<std::uint8_t, run> places_{};
  std::array<std::uint8_t, run> found_{};
};

/// Maps rows [begin, end) without dithering.
inline void map_band(const PaletteIndex& index, const ImageView& image, std::ptrdiff_t begin,
                     std::ptrdiff_t end, const RowSink& emit) {
  MappingCache cache((end - begin) * image.width);
  Buffer<Pixel> pixels(image.width);
  Buffer<std::uint8_t> entries(image.width);
  for (std::ptrdiff_t y = begin; y < end; ++y) {
    read_pixels(image, y, 0, image.width, pixels.data());
    cache.map(index, pixels.data(), image.width, entries.data());
    emit({y, pixels.data(), entries.data()});
  }
}

}  // namespace llec::detail
