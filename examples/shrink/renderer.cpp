#include <shrink/renderer.hpp>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <llec/image/flatten.hpp>
#include <shrink/tuning.hpp>

namespace llec::shrinking {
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

Rendering Renderer::render(Options options, const std::optional<FittedPalette>& palette) {
  Options for_fit = options;
  if (options.image.quality < 100) for_fit.image.lossy -= lossy_for_quality_;
  const Pipeline<float> fitter(for_fit);
  const bool measured = quality_ == Quality::measured;
  const bool is_paper = options.procedure == Procedure::paper;
  detail::Stopwatch watch;
  if (!histogram_ && (measured || !(palette || is_paper))) histogram_ = fitter.histogram(image_);
  const double counting = watch.lap();
  const auto quality_of = [&](const Palette& colors) {
    return measured ? static_cast<int>(fitter.quality(histogram_.value(), colors)) : 0;
  };
  const auto rendering_of = [&](IndexedImage image, int quality) {
    const double lossy = image.distortion > 0 ? options.image.lossy : 0;
    return Rendering{std::move(image), quality, lossy};
  };
  if (is_paper && !palette) {
    IndexedImage image = Pipeline<float>(options).quantize(image_);
    const int quality = quality_of(image.palette);
    return rendering_of(std::move(image), quality);
  }
  // The steps of `quantize`, so that the colours are counted only once.
  FittedPalette fitted = palette ? *palette : fitter.palette(histogram_.value());
  fitted.summary.seconds.sampling += counting;
  const int quality = quality_of(fitted.colors);
  if (counts_ == Counts::freed) histogram_.reset();
  if (fitted.summary.distinct_points * tuned::least_flat_pixels_per_color >
      image_.width * image_.height) {
    options.image.keep_faithful = false;
  }
  Rendering rendering = rendering_of(remap_to(fitted, image_, Pipeline<float>(options)), quality);
  if (!palette) rendering.full_palette = std::move(fitted.full_colors);
  return rendering;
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
        "the image has clear pixels, but the palette is full with 256 colours and none of them is "
        "clear; "
        "remove one, or give a background");
  }
  palette.push_back({0, 0, 0, 0});
}

IndexedImage remap_to_given(const ImageView& image, Palette palette,
                            const Pipeline<float>& pipeline) {
  const FlatImage flat(image, pipeline.options().image);
  add_clear_entry_if_needed(flat.view(), palette);
  return pipeline.remap(flat.view(), palette);
}

}  // namespace llec::shrinking
