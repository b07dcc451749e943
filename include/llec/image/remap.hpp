#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/image/dither.hpp>
#include <llec/image/mapped_image.hpp>
#include <llec/image/mapping_cache.hpp>
#include <llec/image/palette_index.hpp>
#include <llec/image/skipped_entries.hpp>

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

LLEC_DETAIL_LAZY MappedImage map_image(const ImageView& image, const Palette& palette,
                                       ColorSpace color_space, double dither,
                                       const Execution& execution,
                                       InstructionSet set = best_instruction_set()) {
  const std::ptrdiff_t area = image.width * image.height;
  const Buffer<Pixel> colors = pack_palette(palette);
  const WorkingSpace space(color_space, colors.size(), set);
  const PaletteIndex index = index_palette(colors, space, area);
  const DitherPlan plan = plan_dither(index, colors, dither);
  MappedImage out{image.width, image.height, palette, {}, {}, 0};
  out.indices.reserve(static_cast<std::size_t>(area));
  prefer_large_pages(out.indices.data(), area);
  out.indices.resize(static_cast<std::size_t>(area));

  // Bands depend on the image alone, so the result does not depend on the threads.
  const std::ptrdiff_t band =
      std::max<std::ptrdiff_t>(
          {64, image.height / 256 * 16, (tuned::lookups_per_task / image.width) & ~15}) -
      tuned::dither_run_in;
  const std::ptrdiff_t bands = ceil_div(image.height, band);
  Buffer<RemapTally> tallies(bands);
  parallel_stage(Stage::remap, image.height, band, execution, [&](Index begin, Index end) {
    const RowSink emit = [&](std::ptrdiff_t y, const Pixel* pixels, const std::uint8_t* entries) {
      std::copy_n(entries, image.width, out.indices.data() + y * image.width);
      tallies[begin / band].add(pixels, entries, image.width, colors, set);
    };
    dither > 0 ? dither_band(plan, image, begin, end, emit)
               : map_band(index, image, begin, end, emit);
  });

  out.counts.resize(palette.size());
  for (const RemapTally& tally : tallies) {
    for (std::size_t entry = 0; entry < palette.size(); ++entry)
      out.counts[entry] += tally.counts[entry];
    out.distortion += tally.error / static_cast<double>(area);
  }
  if (dither > 0) restore_skipped_entries(image, index, band, execution, out);
  return out;
}

}  // namespace detail

/// Maps each pixel to its nearest entry in `options.space`, with `options.dither`.
///
/// A pixel that equals an entry keeps its colour. Opaque and clear pixels stay so if the palette
/// allows it. An entry that is nearest to some pixel is used, even when dithering.
/// \param palette 1 to 256 entries. The result keeps their order, and the unused ones.
LLEC_DETAIL_LAZY MappedImage remap(const ImageView& image, const Palette& palette,
                                   const ImageOptions& options = {},
                                   const Execution& execution = {}) {
  options.validate();
  detail::check_image(image);
  detail::require(!palette.empty() && palette.size() <= max_palette_size, "palette.size()",
                  palette.size(), "be from 1 to ", max_palette_size);
  return detail::map_image(image, palette, options.space, options.dither, execution);
}

}  // namespace llec
