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

/// Oklab's colour axes take this share of the error that lightness takes, as coloured grain shows.
inline constexpr float dither_chroma = 0.75F;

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
inline float typical_spacing(const PaletteIndex& index) {
  const auto entries = Eigen::ArrayXXf::Map(index.axes.data(), 256, 4).topRows(index.size);
  float sum = 0;
  Eigen::ArrayXf distances(index.size);
  for (Index i = 0; i < index.size; ++i) {
    distances.setZero();
    for (Index d = 0; d < 4; ++d) distances += (entries.col(d) - entries(i, d)).square();
    distances[i] = 4;
    sum += distances.minCoeff();
  }
  return std::sqrt(sum / static_cast<float>(index.size));
}

/// What all bands of one image share.
struct DitherPlan {
  DitherPlan(const PaletteIndex& palette_index, const Buffer<Pixel>& palette, double level)
      : index(palette_index), exact(palette), strength(0.97F * static_cast<float>(level)) {
    const float spacing = typical_spacing(index);
    reach = 0.65F * spacing;
    hiding_bend = 12 + 60 * spacing;
    spares_flat_areas = spacing < 0.5F;
  }

  const PaletteIndex& index;
  PixelSet exact;
  /// Below 1, so that a small error fades before it flips a pixel and nearly flat areas stay clean.
  float strength;
  /// The most that diffused error moves a pixel along an axis: enough to reach the next entry, too
  /// little to call in distant ones as speckle.
  float reach;
  /// The texture that halves the strength. Coarser palettes make steps that take more to hide.
  float hiding_bend;
  /// Not with a palette so coarse that a flat area has its tone from the dither alone.
  bool spares_flat_areas;
};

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

/// A band starts this many rows early, so that its errors have built up and no seam shows.
inline constexpr std::ptrdiff_t dither_run_in = 8;

/// Dithers rows [begin, end) and calls `emit(y, pixels, entries)` for each.
template <class Target, class Emit>
void dither_band(Target target, const DitherPlan& plan, const ImageView& image,
                 std::ptrdiff_t begin, std::ptrdiff_t end, const Emit& emit) {
  const std::ptrdiff_t first = std::max<std::ptrdiff_t>(0, begin - dither_run_in);
  // Offsets into the rows are 32-bit lanes.
  const std::ptrdiff_t together = image.width < (1 << 26) ? rows_at_once(target) : 1;
  DitherRows rows(image.width, std::min(together, end - first));
  RowWindow window(image);
  for (std::ptrdiff_t top = first; top < end; top += together) {
    const std::ptrdiff_t count = std::min(together, end - top);
    for (std::ptrdiff_t row = 0; row < count; ++row) {
      window.move_to(top + row);
      const Pixel* pixels = window.row();
      float* strengths = &rows.strengths[rows.start(row)];
      std::copy_n(pixels, image.width, &rows.pixels[rows.start(row)]);
      measure_dither_strength(target, window, plan.strength, plan.hiding_bend, strengths);
      std::fill(strengths + image.width, strengths + pad_to_lanes(image.width),
                DitherRows::outside);
      for (std::ptrdiff_t x = 0; x < image.width; ++x) {
        strengths[x] *= static_cast<float>(!plan.exact.contains(pixels[x]));
      }
      if (plan.spares_flat_areas) spare_flat_areas(image, top + row, pixels, strengths);
    }
    diffuse_rows(target, plan, count, rows);
    for (std::ptrdiff_t row = std::max<std::ptrdiff_t>(0, begin - top); row < count; ++row) {
      emit(top + row, &rows.pixels[rows.start(row)], &rows.entries[rows.start(row)]);
    }
  }
}

}  // namespace llec::detail
