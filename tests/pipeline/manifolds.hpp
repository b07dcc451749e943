#pragma once

#include <cstdint>
#include <set>

#include <llec/pipeline.hpp>
#include <support/shapes.hpp>

namespace manifolds {

using llec::Index;
using point_sets::misplaced;
using point_sets::Points;

inline llec::Options manifold_options(int clusters) {
  llec::Options options;
  options.mode = llec::Mode::manifold;
  options.clusters = clusters;
  return options;
}

inline llec::Result<double> fit_manifolds(const Points& points, int clusters) {
  return llec::Pipeline<double>(manifold_options(clusters)).fit(points);
}

inline Points beside(const Points& left, const Points& right) {
  Points both(left.rows(), left.cols() + right.cols());
  both << left, right;
  return both;
}

inline Points blob_at(double x, double y, Index count, double deviation, std::uint64_t seed) {
  return (point_sets::normal(2, count, seed) * deviation).colwise() + Eigen::Vector2d(x, y);
}

/// Point i is in blob i % `count`. The blobs have deviation 1, and stand in rows of `columns`.
inline Points blob_grid(Index count, Index columns, Index size, double distance,
                        std::uint64_t seed) {
  Points points = point_sets::normal(2, count * size, seed);
  for (Index i = 0; i < points.cols(); ++i) {
    points.col(i) += distance * Eigen::Vector2d(i % count % columns, i % count / columns);
  }
  return points;
}

/// Whether consecutive runs of these sizes have a label each, but for 2% of their points.
inline bool are_runs(const Eigen::VectorXi& labels, std::initializer_list<Index> sizes) {
  std::set<int> seen;
  Index first = 0;
  for (const Index size : sizes) {
    for (int label = 0; label <= labels.maxCoeff(); ++label) {
      if (50 * (labels.segment(first, size).array() != label).count() <= size) seen.insert(label);
    }
    first += size;
  }
  return seen.size() == sizes.size();
}

}  // namespace manifolds
