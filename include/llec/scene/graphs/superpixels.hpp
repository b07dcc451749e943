#pragma once

#include <cmath>
#include <functional>
#include <queue>
#include <vector>

#include <llec/core/dense.hpp>
#include <llec/core/ranking.hpp>
#include <llec/scene/pixels/plane.hpp>
#include <llec/scene/tuning.hpp>

namespace llec::detail {

/// The squared difference between two cells of a reduced picture, as it makes an edge.
inline double edge_distance2(const float* a, const float* b) {
  const auto squared = [&](int channel) {
    const double difference = a[channel] - b[channel];
    return difference * difference;
  };
  return squared(0) + tuned::edge_hue_weight * tuned::edge_hue_weight * (squared(1) + squared(2)) +
         squared(3);
}

/// Cuts a reduced picture into small connected areas of even colour. They grow from a grid of
/// seeds, always by the cell that is nearest in place and colour to the mean of an area that it
/// touches.
///
/// \return The area of each cell. None is empty.
LLEC_DETAIL_LAZY Eigen::VectorXi superpixels_of(const Plane& picture, Index wanted) {
  const Grid& grid = picture.grid;
  const Grid seeds = grid.within(wanted);
  const double place_weight = tuned::compactness * tuned::compactness *
                              static_cast<double>(seeds.size()) / static_cast<double>(grid.size());
  Plane means(seeds, 7);  // The picture's four channels, x, y and the number of cells.
  Eigen::VectorXi areas = filled(grid.size(), -1);
  Eigen::VectorXi bidders(grid.size());
  Vector<double> bids = filled(grid.size(), 1e300);
  std::priority_queue<Ranked, std::vector<Ranked>, std::greater<>> open;
  const auto bid = [&](int area, Index cell, double distance2) {
    if (distance2 >= bids[cell]) return;
    bidders[cell] = area;
    open.emplace(bids[cell] = distance2, cell);
  };
  for (int area = 0; area < seeds.size(); ++area) {
    bid(area, grid.cell_at(seeds, area % seeds.width, area / seeds.width), -1);
  }
  while (!open.empty()) {
    const Index cell = open.top().second;
    open.pop();
    if (areas[cell] >= 0) continue;
    const int area = areas[cell] = bidders[cell];
    const Index x = cell % grid.width;
    const Index y = cell / grid.width;
    float* mean = means[area];
    const float step = 1 / ++mean[6];
    for (int i = 0; i < 4; ++i) mean[i] += step * (picture[cell][i] - mean[i]);
    mean[4] += step * (static_cast<float>(x) - mean[4]);
    mean[5] += step * (static_cast<float>(y) - mean[5]);
    const auto reach = [&](Index to_x, Index to_y) {
      const Index to = to_y * grid.width + to_x;
      if (areas[to] >= 0) return;
      const double dx = static_cast<float>(to_x) - mean[4];
      const double dy = static_cast<float>(to_y) - mean[5];
      bid(area, to, edge_distance2(picture[to], mean) + place_weight * (dx * dx + dy * dy));
    };
    if (x > 0) reach(x - 1, y);
    if (y > 0) reach(x, y - 1);
    if (x + 1 < grid.width) reach(x + 1, y);
    if (y + 1 < grid.height) reach(x, y + 1);
  }
  return areas;
}

}  // namespace llec::detail
