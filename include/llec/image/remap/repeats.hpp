#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <llec/image/color/palette_index.hpp>
#include <llec/image/color/texture.hpp>

// Lossy remapping. Deflate stores a run of one index, or a copy from the row above, in a few bits.
// Viterbi's algorithm cuts each row into single pixels, runs and copies with the least
//
//     sum of weight * added squared error + price * bits.
//
// The weight is low where texture hides errors. The changes made in the rows above are subtracted
// from the colours aimed at, so that an area keeps its mean and a copy cannot drift into a streak.
namespace llec::detail {

/// What all bands of one image share. Costs are in squared distance in the working space.
struct RepeatPlan {
  const PaletteIndex& index;
  float single_cost;
  float run_cost;
  float copy_cost;     ///< From straight above.
  float slanted_cost;  ///< From above and one to the side.
  /// 256 values per axis, by entry. The fourth sets opaque, translucent and clear far apart.
  Buffer<float> axes{std::ptrdiff_t{4} * 256};
  Buffer<float> alpha_offsets{256};  ///< What was added to the fourth for that.
};

LLEC_DETAIL_COLD inline RepeatPlan plan_repeats(const PaletteIndex& index,
                                                const Buffer<Pixel>& palette,
                                                const ImageOptions& options) {
  const float price = tuned::bit_price(options.lossy);
  const float single = price * tuned::single_share * std::log2(static_cast<float>(palette.size()));
  // A PNG packs the indices of a small palette, and deflate copies whole bytes.
  const float slanted = palette.size() > 16 ? price * tuned::slanted_bits : 1;
  RepeatPlan plan{index, single, single + price * tuned::run_bits, price * tuned::copy_bits,
                  slanted};
  for (std::ptrdiff_t position = 0; position < palette.size(); ++position) {
    const std::ptrdiff_t entry = index.entry_at.data()[position];
    for (std::ptrdiff_t d = 0; d < 4; ++d)
      plan.axes[256 * d + entry] = index.axes[256 * d + position];
    plan.alpha_offsets[entry] = palette[entry] == 0 ? -16 : (palette[entry] < opaque_bits ? -8 : 0);
    plan.axes[3 * 256 + entry] += plan.alpha_offsets[entry];
  }
  return plan;
}

/// One row and what is kept of those above it. It is cut into `max_lanes` segments, which are
/// searched side by side. The arrays by pixel reach to the end of the last segment.
struct RepeatRow {
  explicit RepeatRow(std::ptrdiff_t image_width)
      : width(image_width),
        segment(std::max(pad_to_lanes(width) / max_lanes, tuned::shortest_segment)),
        aims(max_lanes * segment),
        weights(aims.size()),
        faithful(aims.size()),
        above(aims.size() + 2),
        chosen(aims.size() + 2),
        drift(4 * aims.size()),
        trail(4 * max_lanes * (segment + 2)) {}

  std::ptrdiff_t width;
  std::ptrdiff_t segment;  ///< Its length.
  bool has_above = false;
  Buffer<Pixel> aims;
  Buffer<float> weights;
  Buffer<std::uint8_t> faithful;  ///< The entries nearest to the aims.
  Buffer<std::uint8_t> above;     ///< Pixel x is at x + 1, as in `chosen`.
  Buffer<std::uint8_t> chosen;
  Buffer<float> drift;         ///< By step, axis and segment.
  Buffer<std::int32_t> trail;  ///< By step: how the best path ends there, and the entries above.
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
    const InstructionSet set = plan_.index.set;
    const std::uint8_t* chosen = row_.chosen.data() + 1;
    if (row_.has_above && std::equal(chosen, chosen + row_.width, mapped.entries)) return chosen;
    std::copy_n(mapped.aims, row_.width, row_.aims.data());
    std::copy_n(mapped.entries, row_.width, row_.faithful.data());
    window_.move_to(mapped.y);
    measure_smoothness(set, window_, 1 - tuned::repeat_masking_floor, tuned::repeat_masking_bend,
                       row_.weights.data());
    // What pads the last segment has no weight, or a run could spoil real pixels to suit it.
    std::fill(row_.weights.begin() + row_.width, row_.weights.end(), -tuned::repeat_masking_floor);
    row_.above.swap(row_.chosen);
    dispatch(set, [&](auto target) { choose_repeats(target, plan_, row_); });
    row_.has_above = true;
    return row_.chosen.data() + 1;
  }

 private:
  const RepeatPlan& plan_;
  RowWindow window_;
  RepeatRow row_;
};

}  // namespace llec::detail
