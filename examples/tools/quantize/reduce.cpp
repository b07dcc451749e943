#include <tools/quantize/reduce.hpp>

#include <algorithm>
#include <stdexcept>

namespace llec::tool {
namespace {

/// The result takes over the palette's summary.
IndexedImage remap_to(const FittedPalette& palette, const ImageView& image,
                      const Pipeline<float>& pipeline) {
  IndexedImage result = pipeline.remap(image, palette.colors);
  const StageTimes remapping = result.summary.seconds;
  result.summary = palette.summary;
  result.summary.seconds += remapping;
  return result;
}

}  // namespace

Reduced reduce_colors(const ImageView& image, const Options& options,
                      const std::optional<FittedPalette>& palette, Quality quality,
                      std::optional<ColorHistogram>& histogram, Counts counts) {
  const Pipeline<float> pipeline(options);
  const bool measured = quality == Quality::measured;
  if (palette && !measured) return {remap_to(*palette, image, pipeline)};
  if (options.procedure == Procedure::paper && !measured) return {pipeline.quantize(image)};
  detail::Stopwatch watch;
  if (!histogram) histogram = pipeline.histogram(image);
  const double counting = watch.lap();
  const auto quality_of = [&](const Palette& colors) {
    return measured ? static_cast<int>(pipeline.quality(*histogram, colors)) : 0;
  };
  if (options.procedure == Procedure::paper) {
    Reduced reduced{pipeline.quantize(image)};
    reduced.quality = quality_of(reduced.image.palette);
    return reduced;
  }
  // The steps of `quantize`, so that the colours are counted only once.
  FittedPalette fitted = palette ? *palette : pipeline.palette(*histogram);
  fitted.summary.seconds.sampling += counting;
  const int reached = quality_of(fitted.colors);
  if (counts == Counts::freed) histogram.reset();
  return {remap_to(fitted, image, pipeline), reached, palette ? Palette() : fitted.full_colors};
}

void add_clear_entry_if_needed(const ImageView& image, Palette& palette) {
  int least = 255;
  for (const Rgba entry : palette) least = std::min<int>(least, entry.a);
  if (least == 0 || image.channels % 2 != 0) return;  // It has one, or the image has no alpha.
  bool needed = false;
  for (std::ptrdiff_t y = 0; y < image.height && !needed; ++y) {
    for (std::ptrdiff_t x = 0; x < image.width; ++x)
      needed = needed || 2 * image.pixel(x, y).a < least;
  }
  if (!needed) return;
  if (palette.size() == max_palette_size) {
    throw std::invalid_argument(
        "it has clear pixels, but the palette is full with 256 colours and none of them is clear; "
        "remove one, or put the image on a background");
  }
  palette.push_back({0, 0, 0, 0});
}

}  // namespace llec::tool
