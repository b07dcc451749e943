#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>

#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/image/color/palette_index.hpp>
#include <llec/image/mapped_image.hpp>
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

LLEC_DETAIL_LAZY MappedImage map_image(const ImageView& image, const Palette& palette,
                                       const ImageOptions& options, const Execution& execution,
                                       InstructionSet set = best_instruction_set()) {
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
    mixed.emplace(dither_palette(index, options.linear_light,
                                 area * tuned::lookups_per_dithered_pixel, execution));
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
  parallel_stage(Stage::remap, image.height, band, execution, [&](Index begin, Index end) {
    std::optional<RepeatFinder> finder;
    if (repeats) finder.emplace(*repeats, image);
    const RowSink emit = [&](const MappedRow& row) {
      rows.write(row.y, row.pixels, finder ? finder->rewrite(row) : row.entries);
      if (faithful_rows) faithful_rows->write(row.y, row.pixels, row.entries);
    };
    if (ordered) return dither_band(*ordered, image, begin, end, emit);
    if (diffusion) return dither_band(*diffusion, image, begin, end, emit);
    map_band(index, image, begin, end, emit);
  });

  MappedImage out = rows.finish();
  SkippedEntries<> skipped(image, index, band, execution);
  if (dithers || repeats) skipped.restore(out);
  if (faithful_rows) {
    out.faithful = std::make_shared<MappedImage>(faithful_rows->finish());
    if (dithers) skipped.restore(*out.faithful);
  }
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
