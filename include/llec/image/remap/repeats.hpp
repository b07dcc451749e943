#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <llec/image/color/palette_index.hpp>
#include <llec/image/color/texture.hpp>
#include <llec/image/remap/exact_entries.hpp>
#include <llec/image/remap/mapped_row.hpp>
#include <llec/image/remap/mixing.hpp>

// Lossy remapping. Deflate stores a run of one index, or a copy from the row above, in a few bits.
// Viterbi's algorithm cuts each row into single pixels, runs and copies with the least
//
//     sum of weight * added squared error + price * bits.
//
// The weight is low where texture hides errors. The changes made in the rows above are subtracted
// from the colours aimed at, so that an area keeps its mean and a copy cannot drift into a streak.
namespace llec::detail {

/// What the entries of a row are nearest to, and so what a change is measured from.
enum class Aims {
  pixels,          ///< In the working space.
  shifted_pixels,  ///< By diffusion, in the mixing space.
  entries,         ///< They stand for themselves, after an ordered dither or one in linear light.
};

/// What all bands of one image share. Costs are in squared distance in the space of the aims.
struct RepeatPlan {
  const PaletteIndex& index;
  MixingModel mixing;
  Aims aims;
  float shift_step;
  float single_cost;
  float run_cost;
  float copy_cost;     ///< From straight above.
  float slanted_cost;  ///< From above and one to the side.
  /// 256 values per axis, by entry. The fourth includes the `alpha_class_offset`.
  Buffer<float> axes{std::ptrdiff_t{4} * 256};
};

/// Sets opaque, translucent and clear colours further apart than any saving is worth.
inline constexpr float alpha_class_offset = -8;

LLEC_DETAIL_COLD inline RepeatPlan plan_repeats(const PaletteIndex& index, Aims aims,
                                                float shift_step, float price) {
  const float single = price * std::log2(static_cast<float>(index.size()));
  const float copy = price * tuned::copy_bits;
  // A PNG packs the indices of a small palette, and deflate copies whole bytes.
  const float slanted = index.size() > 16 ? copy + price : 1;
  const MixingModel mixing = mixing_model(index.model.perceptual, false);
  const float run = single + copy / 2;
  RepeatPlan plan{index, mixing, aims, shift_step, single, run, copy, slanted};
  const Matrix<float> mixed = mixing_coordinates(index.set, mixing, index.colors);
  for (std::ptrdiff_t position = 0; position < index.size(); ++position) {
    const std::ptrdiff_t entry = index.entry_at.data()[position];
    for (std::ptrdiff_t d = 0; d < 4; ++d) {
      plan.axes[256 * d + entry] =
          aims == Aims::shifted_pixels ? mixed(d, position) : index.grid.axes[256 * d + position];
    }
    if (index.colors[position] < opaque_bits) plan.axes[3 * 256 + entry] += alpha_class_offset;
    if (index.colors[position] == 0) plan.axes[3 * 256 + entry] += alpha_class_offset;
  }
  return plan;
}

/// A stretch of a row in one word: its first step, whether it is a copy, and then either the entry
/// of a single pixel or a run, or the slant of the copy: 0 from above left to 2 from above right.
struct Stretch {
  static constexpr std::int32_t entry_mask = 255;
  static constexpr std::int32_t slant_mask = 3;
  static constexpr std::int32_t is_copy = 256;
  static constexpr std::int32_t per_step = 512;
};

inline constexpr std::int32_t slants = 3;
inline constexpr std::int32_t straight = 1;  ///< The slant of a copy from straight above.

/// One row and what is kept of those above it. It is cut into `max_lanes` segments, which are
/// searched side by side. The arrays by pixel reach to the end of the last segment.
struct RepeatRow {
  explicit RepeatRow(std::ptrdiff_t image_width)
      : width(image_width),
        segment(std::max(pad_to_lanes(width) / max_lanes, 2 * max_lanes)),
        pixels(max_lanes * segment),
        shifts(pixels.size()),
        smoothness(pixels.size()),
        faithful(pixels.size()),
        above(pixels.size() + 2),
        chosen(pixels.size() + 2),
        aims(4 * pixels.size()),
        drift(aims.size()),
        stretches(pixels.size()),
        copyable(pixels.size()) {}

  std::ptrdiff_t width;
  std::ptrdiff_t segment;  ///< Its length.
  bool has_above = false;
  Buffer<Pixel> pixels;
  Buffer<Shift> shifts;
  Buffer<float> smoothness;
  Buffer<std::uint8_t> faithful;  ///< The entries without any loss.
  Buffer<std::uint8_t> above;     ///< Pixel x is at x + 1, as in `chosen`.
  Buffer<std::uint8_t> chosen;
  Buffer<float> aims;              ///< By step, axis and segment.
  Buffer<float> drift;             ///< Likewise.
  Buffer<std::int32_t> stretches;  ///< By step and segment: how the best path to there ends.
  Buffer<std::int32_t> copyable;   ///< Likewise: the entries above, a byte for each slant.
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/remap/repeat_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// Takes the rows of one band in order.
class RepeatFinder {
 public:
  RepeatFinder(const RepeatPlan& plan, const ImageView& image)
      : plan_(plan), window_(image), row_(image.width) {}

  /// The entries to take in place of the row's own. They hold until the next call.
  const std::uint8_t* rewrite(const MappedRow& mapped) {
    const std::uint8_t* chosen = row_.chosen.data() + 1;
    if (row_.has_above && std::equal(chosen, chosen + row_.width, mapped.entries)) return chosen;
    read(mapped);
    row_.above.swap(row_.chosen);
    dispatch(plan_.index.set, [&](auto target) { choose_repeats(target, plan_, row_); });
    row_.has_above = true;
    return row_.chosen.data() + 1;
  }

 private:
  void read(const MappedRow& mapped) {
    const std::ptrdiff_t width = row_.width;
    std::copy_n(mapped.entries, width, row_.faithful.data());
    std::copy_n(mapped.aims != nullptr ? mapped.aims : mapped.pixels, width, row_.pixels.data());
    if (plan_.aims == Aims::shifted_pixels) std::copy_n(mapped.shifts, width, row_.shifts.data());
    for (std::ptrdiff_t x = 0; plan_.aims == Aims::entries && x < width; ++x)
      row_.pixels[x] = plan_.index.color_of(mapped.entries[x]);
    float* smoothness = row_.smoothness.data();
    if (mapped.smoothness != nullptr) {
      std::copy_n(mapped.smoothness, width, smoothness);
      return;
    }
    window_.move_to(mapped.y);
    measure_smoothness(plan_.index.set, window_, smoothness);
  }

  const RepeatPlan& plan_;
  RowWindow window_;
  RepeatRow row_;
};

}  // namespace llec::detail
