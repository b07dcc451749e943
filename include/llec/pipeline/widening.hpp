#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include <llec/core/column_math.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/ranking.hpp>
#include <llec/image/tuning.hpp>
#include <llec/pipeline/opaque_entries.hpp>
#include <llec/refinement/partition.hpp>

// Dithering can only mix colours that lie between entries, while a centre is a mean and so lies
// inside its cell. Moving the outer centres outwards costs little error per pixel, and lets the
// mixtures reach the colour of a region that would otherwise fade.
namespace llec::detail {

using Direction = std::array<double, 3>;

/// The mean of the directions to a centre from its nearest others, without alpha: about 0 in the
/// midst of the palette, and up to length 1 at its edge.
LLEC_DETAIL_LAZY Direction outward_direction(const Matrix<double>& centers, Index cell) {
  constexpr Index sides = tuned::widening_neighbors;
  std::array<Ranked, sides> nearest{};
  nearest.fill({1e30, cell});
  for (Index other = 0; other < centers.cols(); ++other) {
    Ranked rank{column_distance2<3>(&centers(0, cell), &centers(0, other), 3), other};
    if (rank.first == 0 || rank.first >= nearest.back().first) continue;
    for (Ranked& kept : nearest) {
      if (rank.first < kept.first) std::swap(rank, kept);
    }
  }
  const auto neighbors = static_cast<double>(std::min(centers.cols() - 1, sides));
  Direction outward{};
  for (const auto& [distance2, other] : nearest) {
    for (Index d = 0; d < 3; ++d)
      outward.data()[d] +=
          (centers(d, cell) - centers(d, other)) / std::sqrt(distance2) / neighbors;
  }
  return outward;
}

/// Moves each centre but the first `pinned` outwards, by its cell's deviation in that direction.
/// `all` is assigned to them.
LLEC_DETAIL_LAZY void widen_for_dither(const Partition<float>& all, Index pinned, double dither,
                                       Matrix<double>& centers) {
  if (centers.cols() < 2) return;
  // A cell that is too tight to move, whatever the direction, needs none.
  Buffer<double> spread(centers.cols());
  for (Index i = 0; i < all.size(); ++i) {
    spread[all.labels()[i]] += all.error(i);
  }
  Buffer<Direction> outward(centers.cols());
  for (Index cell = pinned; cell < centers.cols(); ++cell) {
    // A translucent cell varies with alpha, which is no difference of colour.
    if (spread[cell] == 0 || (centers.rows() == 4 && centers(3, cell) != 0)) continue;
    if (tuned::widening(std::sqrt(spread[cell] / all.cell_weight(cell))) > 0)
      outward[cell] = outward_direction(centers, cell);
  }
  Buffer<double> squares(centers.cols());
  for (Index i = 0; i < all.size(); ++i) {
    if (!is_opaque_point(all, i)) continue;
    const Index cell = all.labels()[i];
    const auto along = [&](Index d) {
      return (all.coordinate(d, i) - centers(d, cell)) * outward[cell].data()[d];
    };
    const double step = along(0) + along(1) + along(2);
    squares[cell] += double{all.weights()[i]} * step * step;
  }
  for (Index cell = pinned; cell < centers.cols(); ++cell) {
    if (squares[cell] == 0) continue;
    const double* direction = outward[cell].data();
    const double deviation =
        std::sqrt(squares[cell] / all.cell_weight(cell) / column_dot(direction, direction, 3));
    add_multiple(&centers(0, cell), dither * tuned::widening(deviation), direction, 3);
  }
}

}  // namespace llec::detail
