#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <llec/core/types.hpp>
#include <llec/image/color_counts.hpp>
#include <llec/image/working_space.hpp>

namespace llec::detail {

inline constexpr double rare_distance = 0.08;
inline constexpr double rare_spread = 4.0;
inline constexpr double rare_pixels = 6.0;

/// What makes a group of colours a patch that needs an entry.
struct PatchRule {
  double distance;  ///< From every entry, in the working space.
  double pixels;    ///< Coherent ones.
};

/// A patch must stand out from the palette's usual error, and be big enough to see in an image of
/// `pixels`. `eagerness` is `ImageOptions::rare_colors`, above 0.
inline PatchRule patch_rule(double distortion, double pixels, double eagerness) {
  return {std::max(rare_distance, rare_spread * std::sqrt(distortion)) / std::sqrt(eagerness),
          std::max(2.0, std::max(rare_pixels, std::sqrt(pixels) / 256) / eagerness)};
}

struct Patch {
  Vector<double> color;  ///< In the working space.
  double salience = 0;   ///< Grows quickly with the distance and slowly with the size.
};

/// The patches among `colors`, given each one's squared distance to its entry; most salient first.
inline std::vector<Patch> find_patches(const ColorCount* colors, const VectorRef<float>& distances,
                                       const WorkingSpace& space, Index dimension,
                                       const PatchRule& rule) {
  std::vector<Index> far;
  const auto threshold = static_cast<float>(rule.distance * rule.distance);
  for (Index i = 0; i < distances.size(); ++i) {
    if (distances[i] <= threshold) continue;
    // Among many stray pixels of one colour, a few touch by chance.
    const std::uint64_t coherent = colors[i].coherent();
    if (coherent * 8 > colors[i].pixels || coherent == ColorCount::most_coherent) far.push_back(i);
  }
  const Index count = std::min<Index>(static_cast<Index>(far.size()), 1024);
  std::partial_sort(far.begin(), far.begin() + count, far.end(), [&](Index a, Index b) {
    return distances[a] != distances[b] ? distances[a] > distances[b] : a < b;
  });
  Buffer<Pixel> pixels(count);
  Eigen::ArrayXf mass(count);
  Eigen::ArrayXf apart(count);
  for (Index i = 0; i < count; ++i) {
    const Index color = far[static_cast<std::size_t>(i)];
    pixels[i] = colors[color].color();
    mass[i] = static_cast<float>(colors[color].coherent());
    apart[i] = distances[color];
  }
  const Matrix<float> points = space.coordinates(pixels, dimension).transpose();

  std::vector<Patch> patches;
  Eigen::ArrayXf around(count);
  for (Index seed = 0; seed < count; ++seed) {
    if (mass[seed] == 0) continue;
    around.setZero();
    for (Index d = 0; d < dimension; ++d)
      around += (points.col(d).array() - points(seed, d)).square();
    // A patch is what lies within half of the seed's distance from the palette.
    const Eigen::ArrayXf members = (around <= apart[seed] / 4).select(mass, 0.0F);
    const float size = members.sum();
    if (size < rule.pixels) continue;
    const double squared_distance = (members * apart).sum() / size;
    patches.push_back({(points.transpose() * members.matrix() / size).cast<double>(),
                       squared_distance * std::pow(double{size}, 0.25)});
    mass = (around < apart).select(0.0F, mass);  // The new entry would serve these.
  }
  std::stable_sort(patches.begin(), patches.end(),
                   [](const Patch& a, const Patch& b) { return a.salience > b.salience; });
  return patches;
}

}  // namespace llec::detail
