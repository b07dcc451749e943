// From an image or a histogram to a result.
#include <algorithm>
#include <memory>
#include <string>
#include <utility>

#include <llec/pipeline.hpp>

#include "attributes.hpp"
#include "boundary.hpp"
#include "histogram.hpp"
#include "image.hpp"
#include "result.hpp"

namespace {

llec::Palette first_distinct(const llec::Palette& colors, int most) {
  llec::Palette distinct;
  for (const llec::Rgba color : colors) {
    if (static_cast<int>(distinct.size()) == most) break;
    if (std::count(distinct.begin(), distinct.end(), color) == 0) distinct.push_back(color);
  }
  return distinct;
}

llec::Options options_for_fit(const liq_attr& attr, const llec::Palette& fixed_colors) {
  llec::Options options = llec::Options::at_speed(attr.speed);
  options.clusters = attr.max_colors;
  options.threads = attr.threads;
  options.keep_trace = false;
  options.image.quality = attr.max_quality;
  options.image.posterize = attr.posterize;
  options.image.pinned = first_distinct(fixed_colors, attr.max_colors);
  // Clients set the dithering level later, and may have read the palette by then. One fitted for
  // no dither has the lower SSIMULACRA at either level.
  options.image.dither = 0;
  return options;
}

/// Opaque fixed colours go last in the order given, since clients rely on their indices.
void arrange(llec::Palette& palette, const llec::Palette& fixed_colors, bool clear_entry_last) {
  const auto move_to_end = [&](llec::Rgba color) {
    const auto at = std::find(palette.begin(), palette.end(), color);
    if (at != palette.end()) std::rotate(at, at + 1, palette.end());
  };
  for (const llec::Rgba color : fixed_colors) {
    if (color.a == 255) move_to_end(color);
  }
  if (clear_entry_last) move_to_end({0, 0, 0, 0});
}

liq_error fit_result(liq_histogram histogram, const liq_attr& attr,
                     imagequant::ProgressMeter& meter, liq_result** out) {
  llec::Options options = options_for_fit(attr, histogram.fixed_colors);
  options.progress = meter.between(0, 100);
  if (histogram.colors.size() == 0) {
    if (options.image.pinned.empty()) return LIQ_BITMAP_NOT_AVAILABLE;
    histogram.colors = llec::ColorHistogram({{options.image.pinned.front(), 1}});
  }
  meter.reach(0);
  llec::FittedPalette fitted = llec::Pipeline<float>(options).palette(histogram.colors);
  arrange(fitted.colors, options.image.pinned, attr.clear_entry_last);
  attr.log("  llec chose " + std::to_string(fitted.colors.size()) + " colours for " +
           std::to_string(histogram.colors.size()));

  auto result = std::make_unique<liq_result>();
  result->fitted = std::move(fitted.colors);
  result->fitted_gamma = histogram.gamma;
  result->distortion = fitted.distortion;
  result->posterize = attr.posterize;
  result->threads = attr.threads;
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

liq_result* liq_quantize_image(liq_attr* attr, liq_image* image) {
  liq_result* result = nullptr;
  liq_image_quantize(image, attr, &result);
  return result;
}
