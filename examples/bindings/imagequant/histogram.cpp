#include "histogram.hpp"

#include <optional>
#include <utility>
#include <vector>

#include <llec/pipeline.hpp>

#include "attributes.hpp"
#include "boundary.hpp"
#include "gamma.hpp"
#include "image.hpp"

void liq_histogram::add(const liq_image& image, const liq_attr& attr,
                        imagequant::ProgressMeter& meter) {
  const double common_gamma = gamma_with(image.gamma);
  llec::Options options;
  options.threads = attr.threads;
  options.progress = meter.between(0, 100);
  std::optional<llec::ImageView> importance;
  if (image.importance != nullptr)
    importance.emplace(image.importance, image.width, image.height, 1);
  llec::ColorHistogram counted =
      llec::Pipeline<float>(options).histogram(image.pixels(common_gamma).view, importance);

  fixed_colors.reserve(fixed_colors.size() + image.fixed_colors.size());
  colors = colors.size() == 0 ? std::move(counted) : std::move(counted += colors);
  const imagequant::GammaChange change(image.gamma, common_gamma);
  for (const llec::Rgba color : image.fixed_colors) fixed_colors.push_back(change(color));
  gamma = common_gamma;
}

liq_histogram* liq_histogram_create(const liq_attr* attr) {
  return attr != nullptr ? new (std::nothrow) liq_histogram : nullptr;
}

void liq_histogram_destroy(liq_histogram* histogram) {
  delete histogram;
}

liq_error liq_histogram_add_image(liq_histogram* histogram, const liq_attr* attr,
                                  liq_image* image) {
  if (histogram == nullptr || attr == nullptr || image == nullptr) return LIQ_INVALID_POINTER;
  if (histogram->fixed_colors.size() + image->fixed_colors.size() > llec::max_palette_size)
    return LIQ_BUFFER_TOO_SMALL;
  return imagequant::guarded([&] {
    imagequant::ProgressMeter meter(attr->progress);
    histogram->add(*image, *attr, meter);
    return LIQ_OK;
  });
}

liq_error liq_histogram_add_colors(liq_histogram* histogram, const liq_attr* attr,
                                   const liq_histogram_entry entries[], int count, double gamma) {
  if (histogram == nullptr || attr == nullptr || entries == nullptr) return LIQ_INVALID_POINTER;
  if (count < 1 || !imagequant::is_input_gamma(gamma)) return LIQ_VALUE_OUT_OF_RANGE;
  return imagequant::guarded([&] {
    const double own_gamma = imagequant::gamma_or_default(gamma);
    const imagequant::GammaChange change(own_gamma, histogram->gamma_with(own_gamma));
    std::vector<llec::ColorHistogram::Entry> converted;
    converted.reserve(static_cast<std::size_t>(count));
    for (int i = 0; i < count; ++i)
      converted.push_back({change(imagequant::rgba_of(entries[i].color)), entries[i].count});
    histogram->colors += llec::ColorHistogram(converted);
    histogram->gamma = histogram->gamma_with(own_gamma);
    return LIQ_OK;
  });
}

liq_error liq_histogram_add_fixed_color(liq_histogram* histogram, liq_color color, double gamma) {
  if (histogram == nullptr) return LIQ_INVALID_POINTER;
  if (!imagequant::is_input_gamma(gamma)) return LIQ_VALUE_OUT_OF_RANGE;
  if (histogram->fixed_colors.size() == llec::max_palette_size) return LIQ_UNSUPPORTED;
  return imagequant::guarded([&] {
    const double own_gamma = imagequant::gamma_or_default(gamma);
    const imagequant::GammaChange change(own_gamma, histogram->gamma_with(own_gamma));
    histogram->fixed_colors.push_back(change(imagequant::rgba_of(color)));
    histogram->gamma = histogram->gamma_with(own_gamma);
    return LIQ_OK;
  });
}
