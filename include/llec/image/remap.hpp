#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/image/color/palette_index.hpp>
#include <llec/image/mapped_image.hpp>
#include <llec/image/remap/dither.hpp>
#include <llec/image/remap/mapping_cache.hpp>
#include <llec/image/remap/ordered_dither.hpp>
#include <llec/image/remap/repeats.hpp>
#include <llec/image/remap/skipped_entries.hpp>

#define LLEC_DETAIL_KERNELS <llec/image/remap/remap_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec {
namespace detail {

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

/// Bands depend on the image alone, so the result does not depend on the threads. They are even in
/// number, and with the rows that a dithered one starts early they fill whole packs.
inline std::ptrdiff_t band_height(const ImageView& image) {
  const std::ptrdiff_t pairs =
      std::min(ceil_div(image.width * image.height, 2 * tuned::band_pixels), tuned::most_bands / 2);
  const std::ptrdiff_t rows = std::max({ceil_div(image.height, 2 * pairs), tuned::least_band_rows,
                                        tuned::least_band_pixels / image.width});
  return pad_to_lanes(rows + tuned::dither_run_in) - tuned::dither_run_in;
}

LLEC_DETAIL_LAZY MappedImage map_image(const ImageView& image, const Palette& palette,
                                       const ImageOptions& options, const Execution& execution,
                                       InstructionSet set = best_instruction_set()) {
  const std::ptrdiff_t area = image.width * image.height;
  const Buffer<Pixel> colors = pack_palette(palette);
  const WorkingSpace space(options.space, colors.size(), options.dither, set);
  const ExactEntries exact(colors);
  const bool fits = (options.dither > 0 || options.keep_exact) && exact.cover(image);
  const PaletteIndex index = index_palette(colors, space, area, execution);
  std::optional<DitherPlan> dither;
  std::optional<OrderedPlan> ordered;
  std::optional<RepeatPlan> repeats;
  if (options.dither > 0 && !fits) dither.emplace(plan_dither(index, colors, exact, options));
  if (dither && options.pattern != DitherPattern::diffusion)
    ordered.emplace(plan_ordered(*dither, options.pattern));
  if (options.lossy > 0 && !(fits && options.keep_exact))
    repeats.emplace(plan_repeats(index, colors, options));
  MappedImage out{image.width, image.height, palette, {}, {}, 0};
  out.indices.reserve(static_cast<std::size_t>(area));
  prefer_large_pages(out.indices.data(), area);
  out.indices.resize(static_cast<std::size_t>(area));

  const std::ptrdiff_t band = band_height(image);
  const std::ptrdiff_t bands = ceil_div(image.height, band);
  Buffer<RemapTally> tallies(bands);
  parallel_stage(Stage::remap, image.height, band, execution, [&](Index begin, Index end) {
    std::optional<RepeatFinder> finder;
    if (repeats) finder.emplace(*repeats, image);
    const RowSink emit = [&](const MappedRow& row) {
      const std::uint8_t* entries = finder ? finder->rewrite(row) : row.entries;
      std::copy_n(entries, image.width, out.indices.data() + row.y * image.width);
      tallies[begin / band].add(row.pixels, entries, image.width, colors, set);
    };
    if (ordered) return dither_band(*ordered, image, begin, end, emit);
    dither ? dither_band(*dither, image, begin, end, emit)
           : map_band(index, image, begin, end, emit);
  });

  out.counts.resize(palette.size());
  for (const RemapTally& tally : tallies) {
    for (std::size_t entry = 0; entry < palette.size(); ++entry)
      out.counts[entry] += tally.counts[entry];
    out.distortion += tally.error / static_cast<double>(area);
  }
  if (dither || repeats) restore_skipped_entries(image, index, band, execution, out);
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
  detail::check_palette(palette);
  return detail::map_image(image, palette, options, execution);
}

}  // namespace llec
