#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include <llec/image/pixels.hpp>

namespace llec::detail {

/// Exchanges the bits of `mask` with those `shift` places above them.
constexpr std::uint32_t swap_bits(std::uint32_t x, std::uint32_t mask, unsigned shift) {
  const std::uint32_t moved = (x ^ (x >> shift)) & mask;
  return x ^ moved ^ (moved << shift);
}

/// Bit i of channel c becomes bit 4 i + c, so that sorted keys fill colour space cube by cube.
constexpr std::uint32_t morton_key(Pixel pixel) {
  pixel = swap_bits(swap_bits(pixel, 0x00AA00AAU, 7), 0x0000CCCCU, 14);
  return swap_bits(swap_bits(pixel, 0x00F000F0U, 4), 0x0000FF00U, 8);
}

constexpr Pixel pixel_of_key(std::uint32_t key) {
  key = swap_bits(swap_bits(key, 0x0000FF00U, 8), 0x00F000F0U, 4);
  return swap_bits(swap_bits(key, 0x0000CCCCU, 14), 0x00AA00AAU, 7);
}

/// What is known of one colour. All sums are integers that saturate, so the order in which they
/// are added makes no difference.
struct ColorCount {
  std::uint32_t key = 0;
  std::uint32_t pixels = 0;
  std::uint64_t tallies = 0;  ///< The weight above `coherent_bits`, the coherent pixels below.

  static constexpr unsigned coherent_bits = 12;
  static constexpr std::uint64_t most_coherent = (1U << coherent_bits) - 1;

  [[nodiscard]] Pixel color() const { return pixel_of_key(key); }
  [[nodiscard]] std::uint64_t weight() const { return tallies >> coherent_bits; }
  [[nodiscard]] std::uint64_t coherent() const { return tallies & most_coherent; }

  void add(std::uint64_t more_pixels, std::uint64_t more_weight, std::uint64_t more_coherent) {
    pixels = static_cast<std::uint32_t>(std::min<std::uint64_t>(pixels + more_pixels, UINT32_MAX));
    tallies = std::min(weight() + more_weight, UINT64_MAX >> coherent_bits) << coherent_bits |
              std::min(coherent() + more_coherent, most_coherent);
  }
};

/// Distinct colours by ascending key. The clear colour, if present, is the first.
using ColorCounts = std::vector<ColorCount>;

inline double total_pixels(const ColorCounts& colors) {
  std::uint64_t pixels = 0;
  for (const ColorCount& color : colors) pixels += color.pixels;
  return static_cast<double>(pixels);
}

inline ColorCounts merge_counts(const ColorCounts& a, const ColorCounts& b) {
  ColorCounts sum;
  sum.reserve(a.size() + b.size());
  auto x = a.begin();
  auto y = b.begin();
  while (x != a.end() && y != b.end()) {
    // Masks instead of branches: which side comes next is unpredictable.
    const bool from_x = x->key <= y->key;
    const bool from_y = y->key <= x->key;
    const std::uint64_t both = 0 - static_cast<std::uint64_t>(x->key == y->key);
    ColorCount next = *(from_x ? x : y);
    next.add(y->pixels & both, y->weight() & both, y->coherent() & both);
    sum.push_back(next);
    x += from_x;
    y += from_y;
  }
  sum.insert(sum.end(), x, a.end());
  sum.insert(sum.end(), y, b.end());
  return sum;
}

/// Counts colours in a hash table of fixed size, which is emptied into sorted runs when it fills.
class ColorCounter {
 public:
  explicit ColorCounter(std::ptrdiff_t expected_pixels) {
    while (bits_ < 18 && std::ptrdiff_t{4} << bits_ < expected_pixels) ++bits_;
    slots_.resize(std::size_t{1} << bits_);
  }

  /// `measures` holds each pixel's weight times 2, plus 1 if it is coherent.
  void add(const Pixel* pixels, const std::int32_t* measures, std::ptrdiff_t count) {
    ColorCount* slots = slots_.data();
    const std::size_t last = slots_.size() - 1;
    const unsigned shift = 32 - bits_;
    const auto home = [shift](Pixel pixel) { return std::size_t{(pixel * 0x9E3779B1U) >> shift}; };
    for (std::ptrdiff_t i = 0; i < count; ++i) {
      prefetch(slots + home(pixels[std::min(i + 16, count - 1)]));
      const Pixel pixel = pixels[i];
      std::size_t at = home(pixel);
      while (std::min(slots[at].key ^ pixel, slots[at].pixels) != 0) at = (at + 1) & last;
      filled_ += static_cast<std::size_t>(slots[at].pixels == 0);
      slots[at].key = pixel;  // Becomes a Morton key on leaving the table.
      const auto measure = static_cast<std::uint32_t>(measures[i]);
      slots[at].add(1, measure >> 1U, measure & 1U);
      if (filled_ > last / 2) flush();
    }
  }

  ColorCounts finish() {
    flush();
    slots_ = ColorCounts();
    while (runs_.size() > 1) merge_last_runs();
    return std::move(runs_.front());
  }

 private:
  void flush() {
    // Radix sort of (key, slot) pairs, 11 bits of the key at a time.
    std::vector<std::uint64_t> order(filled_ + 1);
    std::size_t count = 0;
    for (std::size_t slot = 0; slot < slots_.size(); ++slot) {
      order[count] = std::uint64_t{slots_[slot].key} << 32U | slot;
      count += static_cast<std::size_t>(slots_[slot].pixels != 0);
    }
    order.pop_back();
    for (std::uint64_t& item : order) {
      item =
          std::uint64_t{morton_key(static_cast<Pixel>(item >> 32U))} << 32U | (item & UINT32_MAX);
    }
    std::vector<std::uint64_t> sorted(count);
    for (unsigned shift = 32; shift < 64; shift += 11) {
      std::array<std::uint32_t, 2049> starts{};
      for (const std::uint64_t item : order) ++starts[((item >> shift) & 2047U) + 1];
      for (std::size_t digit = 1; digit < starts.size(); ++digit)
        starts[digit] += starts[digit - 1];
      for (const std::uint64_t item : order) sorted[starts[(item >> shift) & 2047U]++] = item;
      order.swap(sorted);
    }

    ColorCounts& run = runs_.emplace_back();
    run.reserve(count);
    for (const std::uint64_t item : order) {
      run.push_back(std::exchange(slots_[item & UINT32_MAX], {}));
      run.back().key = static_cast<std::uint32_t>(item >> 32U);
    }
    filled_ = 0;
    // Merging only runs of like size keeps the total cost at n log n.
    while (runs_.size() > 1 && runs_[runs_.size() - 2].size() < 2 * runs_.back().size()) {
      merge_last_runs();
    }
  }

  void merge_last_runs() {
    ColorCounts& before_last = runs_[runs_.size() - 2];
    before_last = merge_counts(before_last, runs_.back());
    runs_.pop_back();
  }

  unsigned bits_ = 8;
  ColorCounts slots_;
  std::size_t filled_ = 0;
  std::vector<ColorCounts> runs_;
};

}  // namespace llec::detail
