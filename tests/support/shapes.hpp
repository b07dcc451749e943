#pragma once

#include <map>

#include <support/point_sets.hpp>

/// Curved clusters. As in `blobs`, point i is in cluster i % their number.
namespace point_sets {

/// Two interlocked half circles.
inline Points moons(Index count, double deviation, std::uint64_t seed) {
  Points points = normal(2, count, seed) * deviation;
  const Points angles = uniform(1, count, ~seed) * pi;
  for (Index i = 0; i < count; ++i) {
    const Eigen::Vector2d arc(std::cos(angles(i)), std::sin(angles(i)));
    points.col(i) += i % 2 == 0 ? arc : Eigen::Vector2d(1, 0.5) - arc;
  }
  return points;
}

/// Circles about the origin, of radius 1, 2 and so on.
inline Points rings(Index count, Index ring_count, double deviation, std::uint64_t seed) {
  Points points = normal(2, count, seed) * deviation;
  const Points angles = uniform(1, count, ~seed) * 2 * pi;
  for (Index i = 0; i < count; ++i) {
    const auto radius = static_cast<double>(1 + i % ring_count);
    points.col(i) += radius * Eigen::Vector2d(std::cos(angles(i)), std::sin(angles(i)));
  }
  return points;
}

/// How many labels are wrong if the first `count` points, whose labels must differ, are right.
inline Index misplaced(const Eigen::VectorXi& labels, Index count) {
  std::map<int, Index> cluster_of;
  for (Index i = 0; i < count; ++i) cluster_of.emplace(labels[i], i);
  Index wrong = 0;
  for (Index i = 0; i < labels.size(); ++i) {
    const auto found = cluster_of.find(labels[i]);
    wrong += found == cluster_of.end() || found->second != i % count;
  }
  return wrong;
}

}  // namespace point_sets
