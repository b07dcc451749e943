#pragma once

#include <algorithm>
#include <array>

#include <llec/core/buffer.hpp>
#include <llec/core/column_math.hpp>
#include <llec/core/ranking.hpp>
#include <llec/core/types.hpp>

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
    double elsewhere = 1e100;
    for (Index other = 0; other < centers.cols(); ++other) {
      if (other == cell || centers(3, other) != 0) continue;
      elsewhere = std::min(elsewhere, column_distance2(&centers(0, other), mean.data(), 4));
    }
    const ColorSum& rest = translucent[cell];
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

}  // namespace llec::detail
