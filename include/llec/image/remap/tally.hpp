#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <llec/core/parallel.hpp>
#include <llec/image/color/working_space.hpp>
#include <llec/image/mapped_image.hpp>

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

/// Puts a `MappedImage` together from rows. Each band of rows may come from another thread.
class MappedRows {
 public:
  LLEC_DETAIL_SHARED MappedRows(const ImageView& image, const Palette& palette, std::ptrdiff_t band,
                                InstructionSet set)
      : out_{image.width, image.height, palette, {}, {}, 0},
        colors_(pack_palette(palette)),
        tallies_(ceil_div(image.height, band)),
        band_(band),
        set_(set) {
    out_.indices.resize(static_cast<std::size_t>(image.width * image.height));
  }

  void write(std::ptrdiff_t y, const Pixel* pixels, const std::uint8_t* entries) {
    std::copy_n(entries, out_.width, out_.indices.data() + y * out_.width);
    tallies_[y / band_].add(pixels, entries, out_.width, colors_, set_);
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
  std::ptrdiff_t band_;
  InstructionSet set_;
};

}  // namespace llec::detail
