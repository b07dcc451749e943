#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <llec/core/compile_cost.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

/// Cells that evenly cover a picture.
struct Grid {
  Index width = 0;
  Index height = 0;

  [[nodiscard]] Index size() const { return width * height; }
  /// The side of a square of this area: the unit of lengths that do not depend on the resolution.
  [[nodiscard]] double side() const { return std::sqrt(static_cast<double>(size())); }

  /// A grid of this shape with about `most` cells, or this one if it has fewer.
  [[nodiscard]] Grid within(Index most) const {
    if (size() <= most) return *this;
    const double scale = std::sqrt(static_cast<double>(most)) / side();
    const auto scaled = [&](Index length) {
      return std::clamp<Index>(std::lround(scale * static_cast<double>(length)), 1, most);
    };
    return {scaled(width), scaled(height)};
  }

  /// The cell of this grid that holds the middle of cell (x, y) of `other`.
  [[nodiscard]] Index cell_at(const Grid& other, Index x, Index y) const {
    return row_at(other, y) * width + column_at(other, x);
  }
  [[nodiscard]] Index column_at(const Grid& other, Index x) const {
    return fraction_of(width, 2 * x + 1, 2 * other.width);
  }
  [[nodiscard]] Index row_at(const Grid& other, Index y) const {
    return fraction_of(height, 2 * y + 1, 2 * other.height);
  }
};

/// A few numbers for each cell of a grid. It holds no matrix, so it may cross `llec::compiled`.
struct Plane {
  Plane() = default;
  Plane(Grid cells, Index channel_count)
      : grid(cells),
        channels(channel_count),
        values(static_cast<std::size_t>(cells.size() * channel_count)) {}

  float* operator[](Index cell) { return values.data() + cell * channels; }
  const float* operator[](Index cell) const { return values.data() + cell * channels; }

  Grid grid;
  Index channels = 0;
  std::vector<float> values;
};

/// A Gaussian blur of `sigma` cells. Beyond the border, the border repeats.
LLEC_DETAIL_LAZY Plane blurred(const Plane& plane, double sigma) {
  const auto [width, height] = plane.grid;
  const Index channels = plane.channels;
  const Index row = width * channels;
  const auto radius = static_cast<Index>(std::ceil(3 * sigma));
  Plane taps({2 * radius + 1, 1}, 1);
  float total = 0;
  for (Index i = -radius; i <= radius; ++i) {
    const double steps = static_cast<double>(i) / sigma;
    total += *taps[radius + i] = static_cast<float>(std::exp(-steps * steps / 2));
  }
  for (float& tap : taps.values) tap /= total;
  const auto add_row = [&](float* to, Index tap, const float* from) {
    const float factor = *taps[tap];
    for (Index i = 0; i < row; ++i) to[i] += factor * from[i];
  };

  Plane result(plane.grid, channels);
  Plane padded({width + 2 * radius, 1}, channels);
  for (Index y = 0; y < height; ++y) {
    std::fill(padded.values.begin(), padded.values.end(), 0.0F);
    for (Index tap = 0; tap <= 2 * radius; ++tap) {
      add_row(padded[radius], tap,
              plane[std::clamp<Index>(y + tap - radius, 0, height - 1) * width]);
    }
    for (Index x = 0; x < radius; ++x) {
      std::copy_n(padded[radius], channels, padded[x]);
      std::copy_n(padded[radius + width - 1], channels, padded[radius + width + x]);
    }
    for (Index tap = 0; tap <= 2 * radius; ++tap) add_row(result[y * width], tap, padded[tap]);
  }
  return result;
}

}  // namespace llec::detail
