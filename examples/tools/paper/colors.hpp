#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include <common/plots/picture.hpp>
#include <llec/llec.hpp>

namespace llec::paper {

/// A column of red, green and blue for each colour.
inline Matrix<float> rgb_columns(const std::vector<Rgba>& colors) {
  Matrix<float> columns(3, static_cast<Index>(colors.size()));
  Index next = 0;
  for (const Rgba c : colors) columns.col(next++) = Eigen::Vector3i(c.r, c.g, c.b).cast<float>();
  return columns;
}

inline Palette palette_of(const Matrix<float>& centers) {
  Palette palette;
  for (Index i = 0; i < centers.cols(); ++i) {
    const auto level = [&](Index c) {
      return static_cast<std::uint8_t>(std::lround(centers(c, i)));
    };
    palette.push_back({level(0), level(1), level(2), 255});
  }
  return palette;
}

inline plot::Picture painted(const MappedImage& image) {
  plot::Picture picture{image.width, image.height, {}};
  for (const std::uint8_t index : image.indices) picture.pixels.push_back(image.palette[index]);
  return picture;
}

struct ColorError {
  double mean = 0;  ///< The paper's DE: squared distance in RGB, averaged over the pixels.
  double rare = 0;  ///< The distance that 99.9% of the pixels do not exceed.
};

/// The distinct colours of an image, with their pixels as weights.
struct WeightedColors {
  explicit WeightedColors(const ColorHistogram& histogram)
      : weights(static_cast<Index>(histogram.size())) {
    std::vector<Rgba> colors(histogram.size());
    for (std::size_t i = 0; i < colors.size(); ++i) {
      colors[i] = histogram[i].color;
      weights[static_cast<Index>(i)] = static_cast<float>(histogram[i].pixels);
    }
    points = rgb_columns(colors);
  }

  /// With each pixel at its nearest centre.
  [[nodiscard]] ColorError error(const Matrix<float>& centers, int threads) const {
    const Eigen::VectorXi labels = nearest_centers(points, centers, {threads});
    // Between 8-bit colours the squared distances are whole numbers, so these bins lose nothing.
    std::vector<double> pixels_at(3 * 255 * 255 + 1);
    double pixels = 0;
    double sum = 0;
    for (Index i = 0; i < points.cols(); ++i) {
      const double squared = (points.col(i) - centers.col(labels[i])).squaredNorm();
      pixels_at.at(static_cast<std::size_t>(std::lround(squared))) += weights[i];
      pixels += weights[i];
      sum += weights[i] * squared;
    }
    std::size_t bin = 0;
    for (double within = pixels_at[0]; within < 0.999 * pixels;) within += pixels_at[++bin];
    return {sum / pixels, std::sqrt(static_cast<double>(bin))};
  }

  Matrix<float> points;
  Vector<float> weights;
};

}  // namespace llec::paper
