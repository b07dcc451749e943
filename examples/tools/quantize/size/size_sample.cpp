#include <tools/quantize/size/size_sample.hpp>

#include <algorithm>

#include <common/images/index_layout.hpp>
#include <tools/quantize/size/tuning.hpp>

namespace llec::tool {

Strips::Strips(const ImageView& image) : width_(image.width), channels_(image.channels) {
  const std::ptrdiff_t strips = std::min(image.height / tuned::rows_per_strip, tuned::most_strips);
  for (std::ptrdiff_t strip = 0; strip < strips; ++strip) {
    const std::ptrdiff_t top =
        image.height * (2 * strip + 1) / (2 * strips) - tuned::strip_rows / 2;
    for (std::ptrdiff_t y = top; y < top + tuned::strip_rows; ++y)
      bytes_.insert(bytes_.end(), image.row(y), image.row(y) + width_ * channels_);
  }
}

ImageView Strips::view() const {
  const auto rows = static_cast<std::ptrdiff_t>(bytes_.size()) / (width_ * channels_);
  return {bytes_.data(), width_, rows, channels_};
}

SizeSample::SizeSample(const ImageView& strips)
    : bytes_(io::quick_size(strips, io::RowFilter::none)),
      pixels_(static_cast<double>(strips.width * strips.height)) {}

std::optional<SizeSample> SizeSample::of_grain(const ImageView& indices) {
  if (std::min(indices.width, indices.height) < tuned::least_strips * tuned::rows_per_strip)
    return std::nullopt;
  const SizeSample sample(Strips(indices).view());
  if (sample.bytes_ < tuned::least_grain_bytes * sample.pixels_) return std::nullopt;
  return sample;
}

bool SizeSample::is_beyond_doubt() const {
  return bytes_ >= (tuned::least_grain_bytes + 1.0 / tuned::strip_rows) * pixels_;
}

bool SizeSample::stands_for(const ImageView& indices, std::size_t file_bytes) {
  return static_cast<double>(file_bytes) >=
         tuned::least_grain_bytes * static_cast<double>(indices.width * indices.height);
}

bool SizeSample::surely_beats(const ImageView& rival_strips) const {
  const double plain = io::quick_size(rival_strips, io::RowFilter::none);
  if (plain < tuned::rival_margin * bytes_) return false;
  const double filtered = io::quick_size(rival_strips, io::RowFilter::paeth);
  return filtered >= tuned::filtered_share * plain || tuned::filtered_share * filtered >= bytes_;
}

}  // namespace llec::tool
