#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <llec/core/ranking.hpp>
#include <llec/core/types.hpp>
#include <llec/image/color/working_space.hpp>
#include <llec/image/palette/color_counts.hpp>

namespace llec::detail {

/// What makes a group of colours a patch that needs an entry.
struct PatchRule {
  std::array<float, 4> stretch;  ///< Of each axis, when distances are measured.
  double distance;               ///< From its entry.
  double pixels;                 ///< Coherent ones.
};

/// For a palette with this `distortion`, in an image of `pixels`.
inline PatchRule patch_rule(double distortion, double pixels, const ImageOptions& options) {
  const double distance = std::clamp(tuned::patch_error_ratio * std::sqrt(distortion),
                                     tuned::patch_least_distance, tuned::patch_most_distance) /
                          std::sqrt(options.rare_colors);
  const double noticed =
      std::max(tuned::patch_least_pixels, std::sqrt(pixels) / tuned::patch_side_per_pixel);
  const double size = std::max(2.0, noticed / options.rare_colors);
  if (options.space == ColorSpace::rgb)
    return {{1, 1, 1, 1}, tuned::patch_rgb_factor * distance, size};
  return {{tuned::patch_lightness_stretch, tuned::patch_hue_stretch, tuned::patch_hue_stretch,
           tuned::patch_lightness_stretch},
          distance,
          size};
}

/// A colour that is far from its entry.
struct Outlier {
  const ColorCount* color;
  float squared_distance;
};

struct Patch {
  std::array<double, 4> color{};  ///< In the working space.
  double distance = 0;            ///< From its entries, as the rule measures it.
  double salience = 0;            ///< Grows quickly with the distance and slowly with the size.
};

/// Whether a colour's pixels lie scattered rather than in patches or lines.
inline bool is_stray(const ColorCount& color) {
  return color.coherent() * tuned::stray_ratio <= color.pixels &&
         color.coherent() < ColorCount::most_coherent;
}

/// The patches among `outliers`, which are not stray; the most salient first.
LLEC_DETAIL_LAZY std::vector<Patch> find_patches(const Buffer<Outlier>& outliers,
                                                 const WorkingSpace& space, const PatchRule& rule) {
  const std::vector<Ranked> nearest_first =
      ranked_by(outliers.size(), [&](Index i) { return outliers[i].squared_distance; });
  const Index count = std::min(outliers.size(), tuned::most_outliers);
  Buffer<Pixel> pixels(count);
  Buffer<float> mass(count);
  Buffer<float> apart(count);
  for (Index i = 0; i < count; ++i) {
    const Outlier& outlier = outliers[nearest_first.rbegin()[i].second];
    pixels[i] = outlier.color->color();
    mass[i] = static_cast<float>(outlier.color->coherent());
    apart[i] = outlier.squared_distance;
  }
  const Matrix<float> points = space.coordinates(pixels, 4);
  const auto point = [&](Index i) { return Eigen::Array4f::Map(&points(0, i)); };
  const Eigen::Array4f stretch = Eigen::Array4f::Map(rule.stretch.data());

  Buffer<Patch> found;
  Buffer<float> around(count);
  for (Index seed = 0; seed < count; ++seed) {
    if (mass[seed] == 0) continue;
    Patch patch;
    double size = 0;
    double squared_distance = 0;
    for (Index i = 0; i < count; ++i) {
      around[i] = ((point(i) - point(seed)) * stretch).square().sum();
      // A patch is what lies within half of the seed's distance from the palette.
      if (around[i] > apart[seed] / 4) continue;
      size += mass[i];
      squared_distance += mass[i] * apart[i];
      for (std::size_t d = 0; d < 4; ++d)
        patch.color[d] += mass[i] * points(static_cast<Index>(d), i);
    }
    if (size < rule.pixels) continue;
    for (double& sum : patch.color) sum /= size;
    patch.distance = std::sqrt(squared_distance / size);
    patch.salience = squared_distance / size * std::pow(size, 0.25);
    found.push_back(patch);
    // The new entry would serve these.
    for (Index i = 0; i < count; ++i) mass[i] = around[i] < apart[i] ? 0 : mass[i];
  }
  std::vector<Patch> patches(static_cast<std::size_t>(found.size()));
  std::size_t next = 0;
  for (const Ranked& rank : ranked_by(found.size(), [&](Index i) { return -found[i].salience; })) {
    patches[next++] = found[rank.second];
  }
  return patches;
}

}  // namespace llec::detail
