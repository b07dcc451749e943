#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <llec/scene/pixels/look.hpp>
#include <llec/scene/pixels/plane.hpp>

// How much brighter a picture is than others of its scene: the factor on its channels after whose
// removal the two histograms of colours overlap most.
namespace llec::detail {

/// So many pixels of a picture are compared.
inline constexpr Index exposure_probes = 4096;

/// A coarse histogram of colours. Each is spread over the eight nearest bins, so that the overlap
/// changes smoothly with the exposure.
LLEC_DETAIL_LAZY class ColorDensity {
 public:
  void add(const LogColor& color, double weight) {
    // Lightness spans 2.46, and a hue at most 4.01, so all colours fit.
    const std::array<double, 3> place{(color.lightness - log_of(0)) / 0.12,
                                      color.red_green / 0.2 + 11, color.yellow_blue / 0.2 + 11};
    for (unsigned corner = 0; corner < 8; ++corner) {
      std::size_t bin = 0;
      double share = weight;
      for (unsigned axis = 0; axis < 3; ++axis) {
        const double inside = std::clamp(place[axis], 0.0, side - 1.5);
        const auto below = static_cast<std::size_t>(inside);
        const double beyond = inside - static_cast<double>(below);
        const unsigned is_above = corner >> axis & 1U;
        bin = bin * side + below + is_above;
        share *= is_above != 0 ? beyond : 1 - beyond;
      }
      bins_[bin] += share;
    }
    total_ += weight;
  }

  /// Bhattacharyya's coefficient: 1 for equal histograms, 0 if they share no bin or one is empty.
  [[nodiscard]] double overlap(const ColorDensity& other) const {
    double sum = 0;
    for (std::size_t bin = 0; bin < bins_.size(); ++bin) {
      if (bins_[bin] > 0) sum += std::sqrt(bins_[bin] * other.bins_[bin]);
    }
    return sum > 0 ? sum / std::sqrt(total_ * other.total_) : 0;
  }

 private:
  static constexpr std::size_t side = 23;

  std::vector<double> bins_ = std::vector<double>(side * side * side);
  double total_ = 0;
};

/// A colour and its weight.
using WeightedColors = std::vector<std::pair<Channels, double>>;

/// Of the colours times `gain`, clipped as a camera would.
LLEC_DETAIL_LAZY ColorDensity<> density_of(const WeightedColors& colors, double gain) {
  ColorDensity<> density;
  for (auto [color, weight] : colors) {
    for (double& channel : color) channel = corrected(channel, 1 / gain);
    density.add(LogColor::of(color), weight);
  }
  return density;
}

/// From 0.4 to 2.5, which is about three stops each way; 1 unless a factor clearly fits.
LLEC_DETAIL_LAZY double exposure_of(const ImageView& image, const WeightedColors& reference) {
  const Grid full{image.width, image.height};
  const Grid probes = full.within(exposure_probes);
  WeightedColors own;
  for (Index cell = 0; cell < probes.size(); ++cell) {
    const Rgba pixel = image.pixel(full.column_at(probes, cell % probes.width),
                                   full.row_at(probes, cell / probes.width));
    if (is_visible(pixel))
      own.emplace_back(Channels{1.0 * pixel.r, 1.0 * pixel.g, 1.0 * pixel.b}, 1);
  }
  const ColorDensity<> own_density = density_of(own, 1);
  const ColorDensity<> reference_density = density_of(reference, 1);
  // The darker side is brightened, as the other may have lost its highlights.
  const auto overlap_at = [&](double exposure) {
    return exposure < 1 ? density_of(own, 1 / exposure).overlap(reference_density)
                        : density_of(reference, exposure).overlap(own_density);
  };
  double best = 1;
  double most = std::max(overlap_at(1) + tuned::least_overlap_gain, tuned::least_overlap);
  constexpr int steps = 24;
  for (int step = -steps; step <= steps && most < 1; ++step) {
    const double exposure = std::pow(2.5, static_cast<double>(step) / steps);
    const double overlap = overlap_at(exposure);
    if (overlap <= most) continue;
    most = overlap;
    best = exposure;
  }
  return best;
}

}  // namespace llec::detail
