#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>
#include <vector>

#include <llec/core/types.hpp>
#include <llec/image/color_counts.hpp>
#include <llec/image/working_space.hpp>

namespace llec::detail {

/// What makes a group of colours a patch that needs an entry.
struct PatchRule {
  Eigen::Array4f stretch;  ///< Of each axis, when distances are measured.
  double distance;         ///< From its entry.
  double pixels;           ///< Coherent ones.
};

/// A patch must be five times further out than the usual error, within bounds that keep the
/// difference plain to see, and big enough to notice in an image of `pixels`.
inline PatchRule patch_rule(double distortion, double pixels, const ImageOptions& options) {
  const double distance =
      std::clamp(5 * std::sqrt(distortion), 0.12, 0.3) / std::sqrt(options.rare_colors);
  const double size = std::max(2.0, std::max(6.0, std::sqrt(pixels) / 256) / options.rare_colors);
  // In RGB the aim is the least error, so a patch must be further out.
  if (options.space == ColorSpace::rgb) return {Eigen::Array4f::Ones(), 1.4 * distance, size};
  // A flower of the wrong hue is lost, while a dimmed highlight is not.
  return {{0.5F, 1.3F, 1.3F, 0.5F}, distance, size};
}

/// A colour that is far from its entry.
struct Outlier {
  const ColorCount* color;
  float squared_distance;
};

struct Patch {
  Vector<double> color;  ///< In the working space.
  double distance = 0;   ///< From its entries, as the rule measures it.
  double salience = 0;   ///< Grows quickly with the distance and slowly with the size.
};

/// The patches among `outliers`, the most salient first.
inline std::vector<Patch> find_patches(std::vector<Outlier> outliers, const WorkingSpace& space,
                                       Index dimension, const PatchRule& rule) {
  // Among many stray pixels of one colour, a few touch by chance.
  const auto stray = [](const Outlier& outlier) {
    const std::uint64_t coherent = outlier.color->coherent();
    return coherent * 8 <= outlier.color->pixels && coherent < ColorCount::most_coherent;
  };
  outliers.erase(std::remove_if(outliers.begin(), outliers.end(), stray), outliers.end());
  const Index count = std::min<Index>(static_cast<Index>(outliers.size()), 2048);
  std::partial_sort(outliers.begin(), outliers.begin() + count, outliers.end(),
                    [](const Outlier& a, const Outlier& b) {
                      return std::tie(a.squared_distance, a.color) >
                             std::tie(b.squared_distance, b.color);
                    });
  Buffer<Pixel> pixels(count);
  Eigen::ArrayXf mass(count);
  Eigen::ArrayXf apart(count);
  for (Index i = 0; i < count; ++i) {
    const Outlier& outlier = outliers[static_cast<std::size_t>(i)];
    pixels[i] = outlier.color->color();
    mass[i] = static_cast<float>(outlier.color->coherent());
    apart[i] = outlier.squared_distance;
  }
  const Matrix<float> points = space.coordinates(pixels, dimension).transpose();

  std::vector<Patch> patches;
  Eigen::ArrayXf around(count);
  for (Index seed = 0; seed < count; ++seed) {
    if (mass[seed] == 0) continue;
    around.setZero();
    for (Index d = 0; d < dimension; ++d)
      around += ((points.col(d).array() - points(seed, d)) * rule.stretch[d]).square();
    // A patch is what lies within half of the seed's distance from the palette.
    const Eigen::ArrayXf members = (around <= apart[seed] / 4).select(mass, 0.0F);
    const float size = members.sum();
    if (size < rule.pixels) continue;
    const double squared_distance = (members * apart).sum() / size;
    patches.push_back({(points.transpose() * members.matrix() / size).cast<double>(),
                       std::sqrt(squared_distance),
                       squared_distance * std::pow(double{size}, 0.25)});
    mass = (around < apart).select(0.0F, mass);  // The new entry would serve these.
  }
  std::stable_sort(patches.begin(), patches.end(),
                   [](const Patch& a, const Patch& b) { return a.salience > b.salience; });
  return patches;
}

}  // namespace llec::detail
