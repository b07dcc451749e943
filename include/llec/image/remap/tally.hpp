#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <llec/core/parallel.hpp>
#include <llec/image/color/strips.hpp>
#include <llec/image/color/working_space.hpp>
#include <llec/image/mapped_image.hpp>
#include <llec/image/remap/mapped_row.hpp>

#define LLEC_DETAIL_KERNELS <llec/image/remap/tally_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// The counts and the error of one band.
struct RemapTally {
  std::array<std::uint64_t, 256> counts{};
  double error = 0;

  LLEC_DETAIL_SHARED void add(const Pixel* pixels, const std::uint8_t* entries,
                              std::ptrdiff_t count, const Buffer<Pixel>& palette,
                              InstructionSet set = best_instruction_set()) {
    constexpr std::ptrdiff_t run = 512;
    std::array<Pixel, run> shown{};
    for (std::ptrdiff_t first = 0; first < count; first += run) {
      const std::ptrdiff_t size = std::min(run, count - first);
      for (std::ptrdiff_t x = 0; x < size; x += 8) {
        const std::uint8_t* group = entries + first + x;
        const std::ptrdiff_t length = std::min<std::ptrdiff_t>(8, size - x);
        // Adding to one count again and again would wait for each sum.
        if (length == 8 && read_word(group) == 0x01010101U * group[0] &&
            read_word(group + 4) == read_word(group)) {
          counts[group[0]] += 8;
          std::fill_n(shown.data() + x, 8, palette[group[0]]);
          continue;
        }
        for (std::ptrdiff_t i = 0; i < length; ++i) {
          ++counts[group[i]];
          shown.data()[x + i] = palette[group[i]];
        }
      }
      const std::uint64_t sum = dispatch(set, [&](auto target) {
        return sum_squared_errors(target, pixels + first, shown.data(), size);
      });
      error += static_cast<double>(sum) / squared_error_scale;
    }
  }
};

/// Gives the pixel of `image` at index `at` another entry, with the counts and the error to match.
/// Returns the entry that it had.
LLEC_DETAIL_SHARED inline std::uint8_t replace_entry(const ImageView& image, std::ptrdiff_t at,
                                                     std::uint8_t entry, MappedImage& out) {
  const Pixel pixel = pack_pixel(image.pixel(at % image.width, at / image.width));
  const auto error = [&](std::uint8_t shown) {
    return static_cast<double>(scaled_squared_error(pixel, pack_pixel(out.palette[shown]))) /
           squared_error_scale / static_cast<double>(out.indices.size());
  };
  const std::uint8_t old = std::exchange(out.indices[static_cast<std::size_t>(at)], entry);
  out.distortion += error(entry) - error(old);
  ++out.counts[entry];
  --out.counts[old];
  return old;
}

/// Puts a `MappedImage` together from rows. Each band of each strip may come from another thread.
class MappedRows {
 public:
  LLEC_DETAIL_SHARED MappedRows(const ImageView& image, const Palette& palette, std::ptrdiff_t band,
                                InstructionSet set)
      : out_{image.width, image.height, palette, {}, {}, 0},
        colors_(pack_palette(palette)),
        tallies_(ceil_div(image.height, band) * strip_count(image)),
        strips_(strip_count(image)),
        band_(band),
        set_(set) {
    out_.indices.resize(static_cast<std::size_t>(image.width * image.height));
  }

  void write(std::ptrdiff_t strip, const MappedRow& row, const std::uint8_t* entries) {
    const std::ptrdiff_t left = strip * tuned::strip_width;
    const std::ptrdiff_t width = std::min(tuned::strip_width, out_.width - left);
    std::copy_n(entries, width, out_.indices.data() + row.y * out_.width + left);
    tallies_[row.y / band_ * strips_ + strip].add(row.pixels, entries, width, colors_, set_);
  }

  LLEC_DETAIL_SHARED MappedImage finish() {
    out_.counts.resize(out_.palette.size());
    for (const RemapTally& tally : tallies_) {
      for (std::size_t entry = 0; entry < out_.counts.size(); ++entry)
        out_.counts[entry] += tally.counts[entry];
      out_.distortion += tally.error / static_cast<double>(out_.indices.size());
    }
    return std::move(out_);
  }

 private:
  MappedImage out_;
  Buffer<Pixel> colors_;
  Buffer<RemapTally> tallies_;
  std::ptrdiff_t strips_;
  std::ptrdiff_t band_;
  InstructionSet set_;
};

}  // namespace llec::detail
