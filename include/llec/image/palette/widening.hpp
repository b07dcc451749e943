#pragma once

#include <algorithm>
#include <cmath>

#include <llec/core/column_math.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/ranking.hpp>
#include <llec/image/tuning.hpp>

// Dithering can only mix colours that lie between entries, while a centre is a mean and so lies
// inside its cell. Moving the outer centres outwards costs little error per pixel, and lets the
// mixtures reach the hue of a region that would otherwise fade.
namespace llec::detail {

/// For each centre, the mean of the directions from its nearest others to it, on the two colour
/// axes: about 0 in the midst of the palette, and up to length 1 at its edge.
LLEC_DETAIL_LAZY LLEC_DETAIL_COLD Matrix<double> outward_directions(const Matrix<double>& centers) {
  const Index count = centers.cols();
  const Index neighbors = std::min(count - 1, tuned::widening_neighbors);
  Matrix<double> outward = zeros<double>(2, count);
  for (Index cell = 0; cell < count; ++cell) {
    const std::vector<Ranked> nearest = ranked_by(count, [&](Index other) {
      return column_distance2<3>(&centers(0, cell), &centers(0, other), 3);
    });
    for (Index i = 1; i <= neighbors; ++i) {
      const auto& [distance2, other] = nearest[static_cast<std::size_t>(i)];
      for (Index d = 0; d < 2; ++d) {
        outward(d, cell) += (centers(d + 1, cell) - centers(d + 1, other)) /
                            std::sqrt(distance2 + 1e-12) / static_cast<double>(neighbors);
      }
    }
  }
  return outward;
}

}  // namespace llec::detail
