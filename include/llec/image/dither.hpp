#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include <llec/image/flat_areas.hpp>
#include <llec/image/palette_index.hpp>
#include <llec/image/texture.hpp>

namespace llec::detail {

/// Answers whether a pixel is one of a palette's colours.
class PixelSet {
 public:
  explicit PixelSet(const Buffer<Pixel>& members) {
    for (const Pixel pixel : members) slots_[find(pixel)] = pixel;
  }

  [[nodiscard]] bool contains(Pixel pixel) const { return slots_[find(pixel)] == pixel; }

 private:
  static constexpr Pixel vacant = 1;  // No pixel: clear ones are 0.

  [[nodiscard]] std::ptrdiff_t find(Pixel pixel) const {
    std::ptrdiff_t at = hash_pixel(pixel) >> 19U;
    while (slots_[at] != vacant && slots_[at] != pixel) at = (at + 1) & 8191;
    return at;
  }

  Buffer<Pixel> slots_{8192, vacant};
};

/// The root mean square distance from an entry to the nearest other.
LLEC_DETAIL_LAZY float typical_spacing(const PaletteIndex& index) {
  using Lanes = Eigen::Array<float, 16, 1>;
  float sum = 0;
  std::array<float, 256> distances{};
  for (Index i = 0; i < index.size; ++i) {
    for (Index first = 0; first < index.size; first += 16) {
      const auto step = [&](Index d) {
        return Lanes::Map(&index.axes[256 * d + first]) - index.axes[256 * d + i];
      };
      Lanes::Map(distances.data() + first) =
          step(0).square() + step(1).square() + step(2).square() + step(3).square();
    }
    distances[static_cast<std::size_t>(i)] = 4;
    sum += Vector<float>::Map(distances.data(), index.size).minCoeff();
  }
  return std::sqrt(sum / static_cast<float>(index.size));
}

/// What all bands of one image share.
struct DitherPlan {
  const PaletteIndex& index;
  PixelSet exact;
  float strength;
  float reach;        ///< The most that diffused error moves a pixel along an axis.
  float hiding_bend;  ///< The texture that halves the strength.
  bool spares_flat_areas;
};

LLEC_DETAIL_LAZY DitherPlan plan_dither(const PaletteIndex& index, const Buffer<Pixel>& palette,
                                        double level) {
  const float spacing = typical_spacing(index);
  return {index,
          PixelSet(palette),
          tuned::dither_strength * static_cast<float>(level),
          tuned::dither_reach * spacing,
          tuned::hiding_bend(spacing),
          spacing < tuned::flat_most_spacing};
}

/// The rows that are diffused together, one per lane, with a margin at both ends.
struct DitherRows {
  static constexpr std::ptrdiff_t margin = 2 * max_lanes;
  static constexpr float outside = -1;  ///< The strength in the margins.

  DitherRows(std::ptrdiff_t image_width, std::ptrdiff_t rows)
      : width(image_width),
        pitch((pad_to_lanes(width) + 2 * margin) | max_lanes),  // Odd in cache lines: no aliasing.
        pixels(rows * pitch, opaque_bits),
        strengths(rows * pitch, outside),
        entries(rows * pitch),
        carried(4 * pitch) {}

  [[nodiscard]] std::ptrdiff_t start(std::ptrdiff_t row) const { return row * pitch + margin; }

  std::ptrdiff_t width;
  std::ptrdiff_t pitch;
  Buffer<Pixel> pixels;
  Buffer<float> strengths;
  Buffer<std::uint8_t> entries;
  Buffer<float> carried;  ///< Per pixel and axis, the error from the row above these.
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/image/dither_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// Dithers rows [begin, end).
inline void dither_band(const DitherPlan& plan, const ImageView& image, std::ptrdiff_t begin,
                        std::ptrdiff_t end, const RowSink& emit) {
  const InstructionSet set = plan.index.set;
  const std::ptrdiff_t first = std::max<std::ptrdiff_t>(0, begin - tuned::dither_run_in);
  // Offsets into the rows are 32-bit lanes.
  const std::ptrdiff_t together =
      image.width < (1 << 26) ? dispatch(set, [](auto target) { return rows_at_once(target); }) : 1;
  DitherRows rows(image.width, std::min(together, end - first));
  RowWindow window(image);
  for (std::ptrdiff_t top = first; top < end; top += together) {
    const std::ptrdiff_t count = std::min(together, end - top);
    for (std::ptrdiff_t row = 0; row < count; ++row) {
      window.move_to(top + row);
      const Pixel* pixels = window.row();
      float* strengths = &rows.strengths[rows.start(row)];
      std::copy_n(pixels, image.width, &rows.pixels[rows.start(row)]);
      dispatch(set, [&](auto target) {
        measure_dither_strength(target, window, plan.strength, plan.hiding_bend, strengths);
      });
      std::fill(strengths + image.width, strengths + pad_to_lanes(image.width),
                DitherRows::outside);
      for (std::ptrdiff_t x = 0; x < image.width; ++x) {
        strengths[x] *= static_cast<float>(!plan.exact.contains(pixels[x]));
      }
      if (plan.spares_flat_areas) spare_flat_areas(image, top + row, pixels, strengths);
    }
    dispatch(set, [&](auto target) { diffuse_rows(target, plan, count, rows); });
    for (std::ptrdiff_t row = std::max<std::ptrdiff_t>(0, begin - top); row < count; ++row) {
      emit(top + row, &rows.pixels[rows.start(row)], &rows.entries[rows.start(row)]);
    }
  }
}

}  // namespace llec::detail
