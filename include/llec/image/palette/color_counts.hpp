#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include <llec/core/simd/targets.hpp>
#include <llec/image/color/pixels.hpp>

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
using ColorCounts = Buffer<ColorCount>;

LLEC_DETAIL_SHARED inline Buffer<Pixel> pixels_of(const ColorCount* colors, std::ptrdiff_t count) {
  Buffer<Pixel> pixels(count);
  constexpr std::ptrdiff_t group = 16;  // A fixed length vectorizes at -O2.
  Pixel* out = pixels.data();
  for (std::ptrdiff_t i = 0; i < count; ++i) out[i] = colors[i].key;
  for (; count >= group; count -= group, out += group) {
    for (std::ptrdiff_t i = 0; i < group; ++i) out[i] = pixel_of_key(out[i]);
  }
  for (std::ptrdiff_t i = 0; i < count; ++i) out[i] = pixel_of_key(out[i]);
  return pixels;
}

/// Whether none of the colours in [begin, end) is translucent or clear.
inline bool all_opaque(const ColorCount* begin, const ColorCount* end) {
  constexpr std::uint32_t opaque_key = morton_key(opaque_bits);
  std::uint32_t common = opaque_key;
  for (const ColorCount* color = begin; color != end; ++color) common &= color->key;
  return common == opaque_key;
}

LLEC_DETAIL_SHARED inline double total_pixels(const ColorCounts& colors) {
  std::uint64_t pixels = 0;
  for (const ColorCount& color : colors) pixels += color.pixels;
  return static_cast<double>(pixels);
}

inline ColorCounts merge_counts(const ColorCounts& a, const ColorCounts& b) {
  // Counting first costs less than the memory of the colours that both have.
  std::ptrdiff_t shared = 0;
  for (const ColorCount *x = a.begin(), *y = b.begin(); x != a.end() && y != b.end();) {
    const std::int64_t order = std::int64_t{x->key} - y->key;
    shared += static_cast<std::ptrdiff_t>(order == 0);
    x += static_cast<std::ptrdiff_t>(order <= 0);
    y += static_cast<std::ptrdiff_t>(order >= 0);
  }
  ColorCounts sum(a.size() + b.size() - shared);
  ColorCount* out = sum.data();
  const ColorCount* x = a.begin();
  const ColorCount* y = b.begin();
  for (const ColorCount *x_end = a.end(), *y_end = b.end(); x != x_end && y != y_end; ++out) {
    // Masks instead of branches: which side comes next is unpredictable.
    const std::uint64_t from_x = 0 - static_cast<std::uint64_t>(x->key <= y->key);
    const std::uint64_t from_y = 0 - static_cast<std::uint64_t>(y->key <= x->key);
    ColorCount next{std::min(x->key, y->key), static_cast<std::uint32_t>(x->pixels & from_x),
                    x->tallies & from_x};
    next.add(y->pixels & from_y, y->weight() & from_y, y->coherent() & from_y);
    *out = next;
    x += from_x & 1U;
    y += from_y & 1U;
  }
  std::copy(y, b.end(), std::copy(x, a.end(), out));
  return sum;
}

/// Counts colours in a hash table. That grows while it fits the cache, and is then emptied into
/// sorted runs when it fills.
class ColorCounter {
 public:
  explicit ColorCounter(std::ptrdiff_t expected_pixels) : expected_pixels_(expected_pixels) {}

  /// `measures` holds each pixel's weight times 2, plus 1 if it is coherent.
  void add(const Pixel* pixels, const std::int32_t* measures, std::ptrdiff_t count) {
    while (count > 0) {
      const std::ptrdiff_t room = slots_.size() * 3 / 4 - filled_;
      const std::ptrdiff_t batch = std::min(count, room);
      insert(pixels, measures, batch);
      // Probing is unpredictable, so a table that is still small is kept emptier.
      if (bits_ < usual_bits && filled_ > slots_.size() / (bits_ < 16 ? 4 : 2)) grow();
      if (filled_ > slots_.size() * 5 / 8 || inserted_ > INT32_MAX) empty_table();
      pixels += batch;
      measures += batch;
      count -= batch;
    }
  }

  ColorCounts finish() {
    flush();
    slots_ = ColorCounts();
    while (runs_.size() > 1) merge_last_runs();
    return std::move(runs_.front());
  }

 private:
  static constexpr unsigned usual_bits = 19;
  static constexpr std::ptrdiff_t group = 16;

  /// The slot that holds `pixel`, or the vacant one that is to.
  static LLEC_DETAIL_INLINE ColorCount& slot_of(Pixel pixel, ColorCount* slots, unsigned bits) {
    std::size_t at = hash_pixel(pixel) >> (32 - bits);
    // One test for "neither this colour nor vacant", so new colours cost no misprediction.
    while (std::uint64_t{slots[at].key ^ pixel} * slots[at].pixels != 0)
      at = (at + 1) & ((std::size_t{1} << bits) - 1);
    return slots[at];
  }

  static bool is_uniform(const Pixel* pixels, const std::int32_t* measures) {
    return pixels[0] == pixels[group - 1] && all_equal<group>(pixels) && all_equal<group>(measures);
  }

  void insert(const Pixel* pixels, const std::int32_t* measures, std::ptrdiff_t count) {
    ColorCount* slots = slots_.data();
    const unsigned bits = bits_;
    std::ptrdiff_t added = 0;
    const auto add_copies = [&](std::ptrdiff_t i, std::uint64_t copies) {
      ColorCount& slot = slot_of(pixels[i], slots, bits);
      added += static_cast<std::ptrdiff_t>(slot.pixels == 0);
      slot.key = pixels[i];  // Becomes a Morton key on leaving the table.
      const auto measure = static_cast<std::uint32_t>(measures[i]);
      // A table is emptied before its pixels or weights can overflow.
      slot.pixels += static_cast<std::uint32_t>(copies);
      slot.tallies +=
          (copies * (measure >> 1U) << ColorCount::coherent_bits) +
          std::min(copies * (measure & 1U), ColorCount::most_coherent - slot.coherent());
    };
    std::ptrdiff_t first = 0;
    for (; first + 2 * group <= count; first += group) {
      if (is_uniform(pixels + first, measures + first)) {
        add_copies(first, group);
        continue;
      }
      for (std::ptrdiff_t i = first; i < first + group; ++i) {
        prefetch(slots + (hash_pixel(pixels[i + group]) >> (32 - bits)));
        add_copies(i, 1);
      }
    }
    for (; first < count; ++first) add_copies(first, 1);
    filled_ += added;
    inserted_ += count;
  }

  /// Moves the colours to the front of the table; returns their number.
  std::ptrdiff_t compact() {
    std::ptrdiff_t count = 0;
    for (const ColorCount slot : slots_) {
      slots_[count] = slot;
      count += static_cast<std::ptrdiff_t>(slot.pixels != 0);
    }
    return count;
  }

  void grow() {
    bits_ = std::min(bits_ + 2, usual_bits);
    // Colours that come as fast as a photograph's get room for those to come at once.
    while (16 * filled_ > inserted_ && bits_ < usual_bits &&
           std::ptrdiff_t{4} << bits_ < expected_pixels_)
      ++bits_;
    ColorCounts larger(std::ptrdiff_t{1} << bits_);
    const std::ptrdiff_t count = compact();
    for (std::ptrdiff_t i = 0; i < count; ++i)
      slot_of(slots_[i].key, larger.data(), bits_) = slots_[i];
    slots_ = std::move(larger);
  }

  void empty_table() {
    // Where most pixels are new colours, a larger table saves rounds of merging.
    const bool crowded = bits_ >= usual_bits && bits_ < 23 && inserted_ < slots_.size();
    flush();
    bits_ += crowded ? 2 : 0;
    slots_.resize(0);
    slots_.resize(std::ptrdiff_t{1} << bits_);
    // Merging only runs of like size keeps the total cost at n log n.
    while (runs_.size() > 2 && runs_[runs_.size() - 2].size() < 2 * runs_.back().size())
      merge_last_runs();
  }

  /// A radix sort, 11 bits at a time, back and forth between the table and a new run.
  void flush() {
    ColorCount* from = slots_.data();
    const std::ptrdiff_t count = compact();
    std::array<std::array<std::uint32_t, 2048>, 3> starts{};
    for (std::ptrdiff_t i = 0; i < count; ++i) {
      const std::uint32_t key = from[i].key = morton_key(from[i].key);
      ++starts[0][key & 2047U];
      ++starts[1][(key >> 11U) & 2047U];
      ++starts[2][key >> 22U];
    }
    ColorCount* to = runs_.emplace_back(count).data();
    unsigned shift = 0;
    for (auto& start : starts) {
      std::uint32_t before = 0;
      for (std::uint32_t& digit : start) before += std::exchange(digit, before);
      for (std::ptrdiff_t i = 0; i < count; ++i)
        to[start[(from[i].key >> shift) & 2047U]++] = from[i];
      std::swap(from, to);
      shift += 11;
    }
    filled_ = inserted_ = 0;
  }

  void merge_last_runs() {
    ColorCounts& before_last = runs_[runs_.size() - 2];
    before_last = merge_counts(before_last, runs_.back());
    runs_.pop_back();
  }

  std::ptrdiff_t expected_pixels_;
  unsigned bits_ = 12;
  ColorCounts slots_{std::ptrdiff_t{1} << bits_};
  std::ptrdiff_t filled_ = 0;
  std::ptrdiff_t inserted_ = 0;  ///< Pixels since the table was last emptied.
  std::vector<ColorCounts> runs_;
};

}  // namespace llec::detail
