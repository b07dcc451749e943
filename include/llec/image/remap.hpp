#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/image/dither.hpp>
#include <llec/image/mapping_cache.hpp>
#include <llec/image/palette_index.hpp>

namespace llec {

/// An image as indices into a palette.
struct MappedImage {
  std::ptrdiff_t width = 0;
  std::ptrdiff_t height = 0;
  Palette palette;
  std::vector<std::uint8_t> indices;  ///< Row by row, without padding.
  std::vector<std::uint64_t> counts;  ///< The pixels of each entry.
  /// The mean squared error on 0..255, summed over premultiplied red, green, blue and alpha.
  double distortion = 0;
};

namespace detail {

/// The squared error between premultiplied colours, times 255^2 so that it is an integer.
inline std::uint64_t scaled_squared_error(Pixel a, Pixel b) {
  const Rgba x = unpack_pixel(a);
  const Rgba y = unpack_pixel(b);
  const auto square = [](std::int64_t v) { return static_cast<std::uint64_t>(v * v); };
  return square(x.r * x.a - y.r * y.a) + square(x.g * x.a - y.g * y.a) +
         square(x.b * x.a - y.b * y.a) + square(std::int64_t{255} * (x.a - y.a));
}

inline constexpr double squared_error_scale = 255.0 * 255.0;

inline Buffer<Pixel> pack_palette(const Palette& palette) {
  Buffer<Pixel> pixels(static_cast<std::ptrdiff_t>(palette.size()));
  std::transform(palette.begin(), palette.end(), pixels.begin(),
                 [](Rgba color) { return pack_pixel(color); });
  return pixels;
}

}  // namespace detail
}  // namespace llec

#define LLEC_DETAIL_KERNELS <llec/image/remap_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec {
namespace detail {

/// The counts and the error of one band.
struct RemapTally {
  std::array<std::uint64_t, 256> counts{};
  double error = 0;

  void add(const Pixel* pixels, const std::uint8_t* entries, std::ptrdiff_t count,
           const Buffer<Pixel>& palette, InstructionSet set = best_instruction_set()) {
    constexpr std::ptrdiff_t run = 512;
    std::array<Pixel, run> shown{};
    for (std::ptrdiff_t first = 0; first < count; first += run) {
      const std::ptrdiff_t size = std::min(run, count - first);
      for (std::ptrdiff_t x = 0; x < size; ++x) {
        const std::uint8_t entry = entries[first + x];
        ++counts[entry];
        shown[static_cast<std::size_t>(x)] = palette[entry];
      }
      const std::uint64_t sum = dispatch(set, [&](auto target) {
        return sum_squared_errors(target, pixels + first, shown.data(), size);
      });
      error += static_cast<double>(sum) / squared_error_scale;
    }
  }
};

inline MappedImage remap(const ImageView& image, const Palette& palette, ColorSpace color_space,
                         double dither, const Execution& execution,
                         InstructionSet set = best_instruction_set()) {
  const std::ptrdiff_t area = image.width * image.height;
  const Buffer<Pixel> colors = pack_palette(palette);
  const WorkingSpace space(color_space, colors.size(), set);
  const PaletteIndex index = index_palette(colors, space, area);
  const DitherPlan plan(index, colors, dither);
  MappedImage out{image.width, image.height, palette, {}, {}, 0};
  out.indices.reserve(static_cast<std::size_t>(area));
  prefer_large_pages(out.indices.data(), area);
  out.indices.resize(static_cast<std::size_t>(area));

  // Bands depend on the image alone, so the result does not depend on the threads.
  const std::ptrdiff_t band =
      std::max<std::ptrdiff_t>({64, image.height / 256 * 16, (32768 / image.width) & ~15}) -
      dither_run_in;
  const std::ptrdiff_t bands = ceil_div(image.height, band);
  Buffer<RemapTally> tallies(bands);
  parallel_ranges(image.height, band, execution.threads, [&](Index begin, Index end, int worker) {
    if (worker == 0) {
      report(execution, Stage::remap,
             static_cast<double>(begin) / static_cast<double>(image.height));
    }
    const auto emit = [&](std::ptrdiff_t y, const Pixel* pixels, const std::uint8_t* entries) {
      std::copy_n(entries, image.width, out.indices.data() + y * image.width);
      tallies[begin / band].add(pixels, entries, image.width, colors, set);
    };
    dispatch(space.instruction_set(), [&](auto target) {
      if (dither > 0) return dither_band(target, plan, image, begin, end, emit);
      MappingCache cache((end - begin) * image.width);
      Buffer<Pixel> pixels(image.width);
      Buffer<std::uint8_t> entries(image.width);
      for (std::ptrdiff_t y = begin; y < end; ++y) {
        read_pixels(image, y, 0, image.width, pixels.data());
        cache.map(target, index, pixels.data(), image.width, entries.data());
        emit(y, pixels.data(), entries.data());
      }
    });
  });

  out.counts.resize(palette.size());
  for (const RemapTally& tally : tallies) {
    for (std::size_t entry = 0; entry < palette.size(); ++entry)
      out.counts[entry] += tally.counts[entry];
    out.distortion += tally.error / static_cast<double>(area);
  }
  report(execution, Stage::remap, 1);
  return out;
}

}  // namespace detail

/// Maps each pixel to its nearest entry in `options.space`, with `options.dither`. A pixel that
/// equals an entry keeps its colour. Opaque and clear pixels stay so if the palette allows it.
inline MappedImage remap(const ImageView& image, const Palette& palette,
                         const ImageOptions& options = {}, const Execution& execution = {}) {
  options.validate();
  detail::check_image(image);
  detail::require(!palette.empty() && palette.size() <= max_palette_size, "palette.size()",
                  palette.size(), "be from 1 to ", max_palette_size);
  return detail::remap(image, palette, options.space, options.dither, execution);
}

}  // namespace llec
