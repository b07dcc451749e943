// From a result and an image to indices.
#include <algorithm>
#include <utility>

#include <llec/image/background.hpp>
#include <llec/pipeline.hpp>

#include "boundary.hpp"
#include "gamma.hpp"
#include "image.hpp"
#include "result.hpp"

namespace {

/// The colours that will be shown, as an image with `gamma` would store them.
llec::Palette output_palette_in(double gamma, const liq_result& result) {
  const imagequant::GammaChange change(result.output_gamma, gamma);
  llec::Palette palette(result.output.count);
  std::transform(result.output.entries, result.output.entries + result.output.count,
                 palette.begin(),
                 [&](liq_color entry) { return change(imagequant::rgba_of(entry)); });
  return palette;
}

llec::MappedImage map_to_output(const liq_result& result, const liq_image& image) {
  imagequant::ProgressMeter meter(result.progress);
  const double mapped_at = image.background ? 50 : 100;
  llec::Options options;
  options.threads = result.threads;
  options.progress = meter.between(0, mapped_at);
  options.image.dither = result.dither;
  const imagequant::Pixels pixels = image.pixels(image.gamma);
  llec::MappedImage mapped =
      llec::Pipeline<float>(options).remap(pixels.view, output_palette_in(image.gamma, result));
  if (image.background) {
    mapped = llec::reveal_background(std::move(mapped), pixels.view,
                                     image.background->pixels(image.gamma).view, options.image,
                                     {result.threads, meter.between(mapped_at, 100)});
  }
  meter.reach(100);
  return mapped;
}

/// libvips takes a palette that keeps a clear entry through remapping as fit for the next frames
/// too, up to three levels off, and a slow fade then stands still. So, as in libimagequant, a spare
/// one reads as opaque for as long as the latest image has not used it.
void hide_unused_clear_entry(const llec::MappedImage& mapped, liq_result& result) {
  for (std::size_t entry = 0; entry < mapped.palette.size(); ++entry) {
    if (mapped.palette[entry].a == 0 && mapped.counts[entry] == 0)
      result.output.entries[entry].a = 255;
  }
}

/// `row_at(y)` is where row y goes.
template <class RowAt>
liq_error write_indices(liq_result& result, const liq_image& image, const RowAt& row_at) {
  return imagequant::guarded([&] {
    if (result.clear_entry_is_spare) result.set_output_gamma(result.output_gamma);
    const llec::MappedImage mapped = map_to_output(result, image);
    if (result.clear_entry_is_spare) hide_unused_clear_entry(mapped, result);
    for (std::ptrdiff_t y = 0; y < mapped.height; ++y)
      std::copy_n(mapped.indices.data() + y * mapped.width, mapped.width, row_at(y));
    result.remap_distortion = mapped.distortion;
    return LIQ_OK;
  });
}

}  // namespace

liq_error liq_set_dithering_level(liq_result* result, float level) {
  if (result == nullptr) return LIQ_INVALID_POINTER;
  if (!(level >= 0 && level <= 1)) return LIQ_VALUE_OUT_OF_RANGE;
  result->dither = level;
  return LIQ_OK;
}

void liq_result_set_progress_callback(liq_result* result, liq_progress_callback_function* callback,
                                      void* user_info) {
  if (result != nullptr) result->progress = {callback, user_info};
}

liq_error liq_write_remapped_image(liq_result* result, liq_image* image, void* buffer,
                                   size_t size) {
  if (result == nullptr || image == nullptr || buffer == nullptr) return LIQ_INVALID_POINTER;
  if (size < image->area()) return LIQ_BUFFER_TOO_SMALL;
  return write_indices(*result, *image, [&](std::ptrdiff_t y) {
    return static_cast<unsigned char*>(buffer) + y * image->width;
  });
}

liq_error liq_write_remapped_image_rows(liq_result* result, liq_image* image,
                                        unsigned char** rows) {
  if (result == nullptr || image == nullptr || rows == nullptr ||
      std::count(rows, rows + image->height, nullptr) > 0)
    return LIQ_INVALID_POINTER;
  return write_indices(*result, *image, [&](std::ptrdiff_t y) { return rows[y]; });
}
