#pragma once

#include <algorithm>
#include <array>

#include <llec/core/buffer.hpp>
#include <llec/core/column_math.hpp>
#include <llec/core/ranking.hpp>
#include <llec/core/types.hpp>
#include <llec/refinement/partition.hpp>

namespace llec::detail {

/// The weight of some colours, and the sum of their weighted coordinates.
struct ColorSum {
  using Point = std::array<double, 4>;

  double weight = 0;
  Point sum{};

  [[nodiscard]] Point mean() const {
    return {sum[0] / weight, sum[1] / weight, sum[2] / weight, sum[3] / weight};
  }
};

/// Opaque pixels may only take opaque entries. The centre of a cell that holds both kinds moves to
/// its opaque pixels if that costs the others less than the opaque ones would lose elsewhere.
/// The sums are per cell.
LLEC_DETAIL_LAZY void make_entries_opaque(const Buffer<ColorSum>& opaque,
                                          const Buffer<ColorSum>& translucent, Index pinned,
                                          Matrix<double>& centers) {
  const auto share = [&](Index cell) {
    return opaque[cell].weight == 0 ? 0 : 1 / (1 + translucent[cell].weight / opaque[cell].weight);
  };
  const std::vector<Ranked> order =
      ranked_by(centers.cols() - pinned, [&](Index i) { return -share(pinned + i); });
  for (const Ranked& rank : order) {
    const Index cell = pinned + rank.second;
    if (opaque[cell].weight == 0) break;
    const ColorSum::Point mean = opaque[cell].mean();
    const ColorSum& rest = translucent[cell];
    double elsewhere = 1e100;
    for (Index other = 0; other < centers.cols() && rest.weight > 0; ++other) {
      if (other == cell || centers(3, other) != 0) continue;
      elsewhere = std::min(elsewhere, column_distance2<4>(&centers(0, other), mean.data(), 4));
    }
    if (rest.weight == 0 || rest.weight * column_distance2(rest.mean().data(), mean.data(), 4) <
                                opaque[cell].weight * elsewhere) {
      std::copy(mean.begin(), mean.end(), &centers(0, cell));
    }
  }
  // Opaque pixels that all went to pinned translucent entries still need one of their own.
  ColorSum all;
  for (Index cell = 0; cell < centers.cols(); ++cell) {
    if (centers(3, cell) == 0) return;
    all.weight += opaque[cell].weight;
    add_multiple(all.sum.data(), 1.0, opaque[cell].sum.data(), 4);
  }
  if (all.weight > 0 && !order.empty()) {
    std::copy_n(all.mean().data(), 4, &centers(0, pinned + order.front().second));
  }
}

/// Whether a point of `all` is an opaque colour.
inline bool is_opaque_point(const Partition<float>& all, Index i) {
  return all.dimension() < 4 || all.coordinate(3, i) == 0;
}

/// `make_entries_opaque` for colours with alpha, which are assigned to `centers`.
LLEC_DETAIL_LAZY void serve_opaque_pixels(const Partition<float>& all, Index pinned,
                                          Matrix<double>& centers) {
  Buffer<ColorSum> opaque(centers.cols());
  Buffer<ColorSum> translucent(centers.cols());
  for (Index i = 0; i < all.size(); ++i) {
    ColorSum& cell = (is_opaque_point(all, i) ? opaque : translucent)[all.labels()[i]];
    const double weight = all.weights()[i];
    cell.weight += weight;
    for (std::size_t d = 0; d < 4; ++d)
      cell.sum[d] += weight * all.coordinate(static_cast<Index>(d), i);
  }
  make_entries_opaque(opaque, translucent, pinned, centers);
}

/// The centre that point `i`, of colours with alpha, will take: that of its cell, unless the point
/// is opaque and that is not. `centers` have been through `serve_opaque_pixels`.
LLEC_DETAIL_LAZY Index serving_center(const Partition<float>& all, Index i,
                                      const Matrix<double>& centers) {
  Index nearest = all.labels()[i];
  if (centers(3, nearest) == 0 || !is_opaque_point(all, i)) return nearest;
  const std::array<double, 3> point{all.coordinate(0, i), all.coordinate(1, i),
                                    all.coordinate(2, i)};
  double least = 1e100;
  for (Index other = 0; other < centers.cols(); ++other) {
    const double distance = column_distance2<3>(&centers(0, other), point.data(), 3);
    if (centers(3, other) != 0 || distance >= least) continue;
    least = distance;
    nearest = other;
  }
  return nearest;
}

}  // namespace llec::detail
