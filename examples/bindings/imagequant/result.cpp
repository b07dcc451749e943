#include "result.hpp"

#include <algorithm>

#include <llec/image/color/posterize.hpp>
#include <llec/image/quality.hpp>
#include <llec/pipeline.hpp>

#include "boundary.hpp"
#include "gamma.hpp"

namespace {

/// Clients read errors on libimagequant's scale, which comes to about a sixth of llec's.
constexpr double distortion_per_error = 6;

}  // namespace

int liq_result::quality() const {
  if (unmeasured_colors.size() > 0) {
    llec::Options options;
    options.threads = threads;
    measured_quality =
        static_cast<int>(llec::Pipeline<float>(options).quality(unmeasured_colors, fitted));
    unmeasured_colors = {};
  }
  return measured_quality;
}

void liq_result::set_output_gamma(double gamma) {
  const imagequant::GammaChange change(fitted_gamma, gamma);
  output_gamma = gamma;
  output.count = static_cast<unsigned>(fitted.size());
  std::transform(fitted.begin(), fitted.end(), output.entries, [&](llec::Rgba entry) {
    using namespace llec::detail;
    // Another gamma moves an entry off the posterized levels.
    const llec::Rgba moved = change(entry);
    return imagequant::liq_color_of(
        moved == entry ? entry : unpack_pixel(posterized(pack_pixel(moved), posterize)));
  });
}

void liq_result_destroy(liq_result* result) {
  delete result;
}

const liq_palette* liq_get_palette(liq_result* result) {
  return result != nullptr ? &result->output : nullptr;
}

liq_error liq_set_output_gamma(liq_result* result, double gamma) {
  if (result == nullptr) return LIQ_INVALID_POINTER;
  if (!(gamma > 0 && gamma < 1)) return LIQ_VALUE_OUT_OF_RANGE;
  result->set_output_gamma(gamma);
  return LIQ_OK;
}

double liq_get_output_gamma(const liq_result* result) {
  return result != nullptr ? result->output_gamma : -1;
}

double liq_get_quantization_error(const liq_result* result) {
  if (result == nullptr || !result->distortion) return -1;
  return *result->distortion / distortion_per_error;
}

int liq_get_quantization_quality(const liq_result* result) {
  int quality = -1;
  imagequant::guarded([&] {
    if (result != nullptr) quality = result->quality();
    return LIQ_OK;
  });
  return quality;
}

double liq_get_remapping_error(const liq_result* result) {
  if (result == nullptr || !result->remap_distortion) return -1;
  return *result->remap_distortion / distortion_per_error;
}

int liq_get_remapping_quality(const liq_result* result) {
  if (result == nullptr || !result->remap_distortion) return -1;
  // What `llec::palette_quality` comes close to, without counting the image's colours.
  return static_cast<int>(llec::detail::quality_of_points(*result->remap_distortion / 2));
}
