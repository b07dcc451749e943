#include <llec/pipeline/quantize.hpp>

#include "borrowing.hpp"

namespace llec::detail::library {
inline namespace LLEC_DETAIL_EIGEN_RELEASE {

Lent<IndexedImage> quantize(const ImageView& image, const std::optional<ImageView>& importance,
                            const Request& request) {
  return lend(quantize_image(image, importance, options_of(request)));
}

Lent<FittedPalette> palette(const ColorHistogram& histogram, const Request& request) {
  return lend(palette_of_histogram(histogram, options_of(request)));
}

ColorHistogram histogram(const ImageView& image, const std::optional<ImageView>& importance,
                         const Options& options) {
  return histogram_of_image(image, importance, options);
}

double quality(const ColorHistogram& histogram, const Palette& palette, const Options& options) {
  return quality_of_palette(histogram, palette, options);
}

MappedImage remap(const ImageView& image, const Palette& palette, const Options& options) {
  return remap_image(image, palette, options);
}

}  // namespace LLEC_DETAIL_EIGEN_RELEASE
}  // namespace llec::detail::library
