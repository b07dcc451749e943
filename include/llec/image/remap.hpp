#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/image/color/palette_index.hpp>
#include <llec/image/flatten.hpp>
#include <llec/image/mapped_image.hpp>
#include <llec/image/palette/nine_patch.hpp>
#include <llec/image/remap/diffusion.hpp>
#include <llec/image/remap/mapping_cache.hpp>
#include <llec/image/remap/ordered_dither.hpp>
#include <llec/image/remap/repeats.hpp>
#include <llec/image/remap/skipped_entries.hpp>
#include <llec/image/remap/tally.hpp>

namespace llec {
namespace detail {

/// Bands depend on the image alone, so the result does not depend on the threads. They are even in
/// number, and with the rows that a dithered one starts early they fill whole packs.
inline std::ptrdiff_t band_height(const ImageView& image) {
  const std::ptrdiff_t pixels = 2 * tuned::pixels_per_task;  // The run-in makes a band dearer.
  const std::ptrdiff_t pairs =
      std::min(ceil_div(image.width * image.height, 2 * pixels), tuned::most_bands / 2);
  const std::ptrdiff_t rows = std::max({ceil_div(image.height, 2 * pairs), tuned::rows_per_task,
                                        tuned::lookups_per_task / image.width});
  return pad_to_lanes(rows + tuned::dither_run_in) - tuned::dither_run_in;
}

inline bool is_ordered(DitherPattern pattern) {
  return pattern == DitherPattern::bayer || pattern == DitherPattern::blue_noise;
}

/// Undoes what the lossy pass did to the frame of a nine-patch.
LLEC_DETAIL_COLD inline void restore_marks(const ImageView& image, const ExactEntries& exact,
                                           MappedImage& out) {
  if (nine_patch_marks(image).empty()) return;
  all_of_frame(image, [&](std::ptrdiff_t x, std::ptrdiff_t y) {
    const Pixel pixel = pack_pixel(image.pixel(x, y));
    exact.find_all(&pixel, 1, [&](std::ptrdiff_t /*at*/, std::uint8_t entry) {
      replace_entry(image, y * image.width + x, entry, out);
    });
    return true;
  });
}

LLEC_DETAIL_LAZY MappedImage map_rows(const ImageView& image, const Palette& palette,
                                      const ImageOptions& options, const Execution& execution,
                                      InstructionSet set) {
  const std::ptrdiff_t area = image.width * image.height;
  const Buffer<Pixel> colors = pack_palette(palette);
  const ExactEntries exact(colors);
  const bool fits = (options.dither > 0 || options.keep_exact) && exact.cover(image);
  const bool dithers = options.dither > 0 && !fits;
  // Dithering searches a grid of its own; this one then serves only the skipped entries.
  const PaletteIndex index =
      index_palette(colors, WorkingSpace(options.space, colors.size(), options.dither, set),
                    dithers ? area / tuned::pixels_per_rare_lookup : area, execution);
  std::optional<DitherPalette> mixed;
  std::optional<DiffusionPlan> diffusion;
  std::optional<OrderedPlan> ordered;
  std::optional<RepeatPlan> repeats;
  if (dithers) {
    mixed.emplace(dither_palette(index, image, options, execution));
    if (is_ordered(options.pattern)) {
      ordered.emplace(plan_ordered(*mixed, exact, options));
    } else {
      diffusion.emplace(plan_diffusion(*mixed, exact, options));
    }
  }
  if (options.lossy > 0 && !(fits && options.keep_exact)) {
    const bool shifted = diffusion && !options.linear_light;
    const Aims aims = shifted ? Aims::shifted_pixels : (dithers ? Aims::entries : Aims::pixels);
    const float price = tuned::bit_price(options.lossy) *
                        (options.drop_entries ? tuned::share_for_repeats(area) : 1);
    repeats.emplace(plan_repeats(index, aims, shifted ? diffusion->shift_step() : 0, price));
  }

  const std::ptrdiff_t band = band_height(image);
  MappedRows rows(image, palette, band, set);
  std::optional<MappedRows> faithful_rows;
  if (repeats && options.keep_faithful) faithful_rows.emplace(image, palette, band, set);
  const std::ptrdiff_t strips = strip_count(image);
  const std::ptrdiff_t parts = ceil_div(image.height, band) * strips;
  parallel_stage(Stage::remap, parts, 1, execution, [&](Index part, Index /*next*/) {
    const std::ptrdiff_t strip = part % strips;
    const ImageView columns = strip_of(image, strip);
    const std::ptrdiff_t begin = part / strips * band;
    const std::ptrdiff_t end = std::min(begin + band, image.height);
    std::optional<RepeatFinder> finder;
    if (repeats) finder.emplace(*repeats, columns);
    const RowSink emit = [&](const MappedRow& row) {
      rows.write(strip, row, finder ? finder->rewrite(row) : row.entries);
      if (faithful_rows) faithful_rows->write(strip, row, row.entries);
    };
    if (ordered) return dither_band(*ordered, columns, begin, end, emit);
    if (diffusion) return dither_band(*diffusion, columns, begin, end, emit);
    map_band(index, columns, begin, end, emit);
  });

  MappedImage out = rows.finish();
  if (repeats) restore_marks(image, exact, out);
  SkippedEntries<> skipped(image, index, band, execution);
  if (dithers || repeats) skipped.restore(out);
  if (faithful_rows) {
    out.faithful = std::make_shared<MappedImage>(faithful_rows->finish());
    if (dithers) skipped.restore(*out.faithful);
  }
  return out;
}

LLEC_DETAIL_COLD inline void transpose(MappedImage& mapped) {
  const std::vector<std::uint8_t> before = mapped.indices;
  transpose({before.data(), mapped.width, mapped.height, 1}, mapped.indices.data());
  std::swap(mapped.width, mapped.height);
}

LLEC_DETAIL_LAZY MappedImage map_image(const ImageView& image, const Palette& palette,
                                       const ImageOptions& options, const Execution& execution,
                                       InstructionSet set = best_instruction_set()) {
  if (!is_narrow(image)) return map_rows(image, palette, options, execution, set);
  Buffer<std::uint8_t> turned(image.width * image.height * image.channels);
  transpose(image, turned.data());
  MappedImage out = map_rows({turned.data(), image.height, image.width, image.channels}, palette,
                             options, execution, set);
  transpose(out);
  if (out.faithful) transpose(*out.faithful);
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
  const FlatImage flat(image, options);
  detail::check_palette(palette);
  return detail::map_image(flat.view(), palette, options, execution);
}

}  // namespace llec
