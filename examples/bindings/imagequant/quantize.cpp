// From an image, a histogram or a palette to a result.
#include <algorithm>
#include <memory>
#include <string>
#include <utility>

#include <llec/pipeline.hpp>

#include "attributes.hpp"
#include "boundary.hpp"
#include "gamma.hpp"
#include "histogram.hpp"
#include "image.hpp"
#include "result.hpp"

namespace {

llec::Palette distinct_of(const llec::Palette& colors) {
  llec::Palette distinct;
  for (const llec::Rgba color : colors) {
    if (std::count(distinct.begin(), distinct.end(), color) == 0) distinct.push_back(color);
  }
  return distinct;
}

/// `fixed_colors` are no more than the palette holds.
llec::Options options_for_fit(const liq_attr& attr, const llec::Palette& fixed_colors) {
  llec::Options options = llec::Options::at_speed(attr.speed);
  options.image.pinned = distinct_of(fixed_colors);
  const auto duplicates = static_cast<int>(fixed_colors.size() - options.image.pinned.size());
  options.clusters = attr.max_colors - duplicates;
  options.threads = attr.threads;
  options.keep_trace = false;
  options.image.quality = attr.max_quality;
  options.image.spared = llec::Spared::none;
  options.image.posterize = attr.posterize;
  // Clients set the dithering level later, and may have read the palette by then. One fitted for
  // no dither has the lower SSIMULACRA at either level.
  options.image.dither = 0;
  return options;
}

/// Fixed colours go last, in the order given and with their duplicates, since clients rely on their
/// indices.
void arrange(llec::Palette& palette, const llec::Palette& fixed_colors, bool clear_entry_last) {
  for (const llec::Rgba color : fixed_colors)
    palette.erase(std::remove(palette.begin(), palette.end(), color), palette.end());
  palette.insert(palette.end(), fixed_colors.begin(), fixed_colors.end());
  const auto clear = std::find(palette.begin(), palette.end(), llec::Rgba{0, 0, 0, 0});
  if (clear_entry_last && clear != palette.end()) std::rotate(clear, clear + 1, palette.end());
}

liq_error fit_result(liq_histogram histogram, const liq_attr& attr,
                     imagequant::ProgressMeter& meter, liq_result** out) {
  llec::Palette& fixed_colors = histogram.fixed_colors;
  fixed_colors.resize(std::min(fixed_colors.size(), static_cast<std::size_t>(attr.max_colors)));
  llec::Options options = options_for_fit(attr, fixed_colors);
  options.progress = meter.between(0, 100);
  if (histogram.colors.size() == 0) {
    if (options.image.pinned.empty()) return LIQ_BITMAP_NOT_AVAILABLE;
    histogram.colors = llec::ColorHistogram({{options.image.pinned.front(), 1}});
  }
  meter.reach(0);
  llec::FittedPalette fitted = llec::Pipeline<float>(options).palette(histogram.colors);
  arrange(fitted.colors, fixed_colors, attr.clear_entry_last);
  attr.log("  llec chose " + std::to_string(fitted.colors.size()) + " colours for " +
           std::to_string(histogram.colors.size()));

  auto result = std::make_unique<liq_result>();
  result->fitted = std::move(fitted.colors);
  result->fitted_gamma = histogram.gamma;
  result->distortion = fitted.distortion;
  result->posterize = attr.posterize;
  result->threads = attr.threads;
  result->clear_entry_is_spare =
      histogram.colors.size() == 1 && histogram.colors[0].color.a == 0 && !fixed_colors.empty() &&
      std::count(fixed_colors.begin(), fixed_colors.end(), llec::Rgba{0, 0, 0, 0}) == 0;
  result->unmeasured_colors = std::move(histogram.colors);
  result->set_output_gamma(histogram.gamma);
  if (attr.min_quality > 0 && result->quality() < attr.min_quality) {
    attr.log("  quality " + std::to_string(result->quality()) + " is below the minimum, " +
             std::to_string(attr.min_quality));
    return LIQ_QUALITY_TOO_LOW;
  }
  meter.reach(100);
  *out = result.release();
  return LIQ_OK;
}

}  // namespace

liq_error liq_image_quantize(liq_image* image, liq_attr* attr, liq_result** result) {
  if (result != nullptr) *result = nullptr;
  if (image == nullptr || attr == nullptr || result == nullptr) return LIQ_INVALID_POINTER;
  return imagequant::guarded([&] {
    imagequant::ProgressMeter meter(attr->progress);
    liq_histogram histogram;
    histogram.add(*image, *attr, meter);
    return fit_result(std::move(histogram), *attr, meter, result);
  });
}

liq_error liq_histogram_quantize(liq_histogram* histogram, liq_attr* attr, liq_result** result) {
  if (result != nullptr) *result = nullptr;
  if (histogram == nullptr || attr == nullptr || result == nullptr) return LIQ_INVALID_POINTER;
  return imagequant::guarded([&] {
    imagequant::ProgressMeter meter(attr->progress);
    return fit_result(*histogram, *attr, meter, result);
  });
}

liq_error liq_result_from_palette(const liq_attr* attr, const liq_color* palette,
                                  unsigned int count, double gamma, liq_result** result) {
  if (result != nullptr) *result = nullptr;
  if (attr == nullptr || palette == nullptr || result == nullptr) return LIQ_INVALID_POINTER;
  if (count < 1 || count > llec::max_palette_size || !imagequant::is_input_gamma(gamma))
    return LIQ_VALUE_OUT_OF_RANGE;
  return imagequant::guarded([&] {
    auto made = std::make_unique<liq_result>();
    made->fitted.resize(count);
    std::transform(palette, palette + count, made->fitted.begin(), imagequant::rgba_of);
    made->fitted_gamma = imagequant::gamma_or_default(gamma);
    made->threads = attr->threads;
    made->set_output_gamma(made->fitted_gamma);
    *result = made.release();
    return LIQ_OK;
  });
}

liq_result* liq_quantize_image(liq_attr* attr, liq_image* image) {
  liq_result* result = nullptr;
  liq_image_quantize(image, attr, &result);
  return result;
}
