#pragma once

#include <algorithm>
#include <functional>
#include <vector>

#include <llec/core/checks.hpp>
#include <llec/core/ranking.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/neighbor_graph.hpp>

namespace llec {

/// A neighbour graph with the length of each edge, in a metric of your own. A point may list its
/// neighbours in any order, and an edge may be listed at one end or at both. Points at distance 0
/// are copies of one another.
struct DistanceGraph {
  NeighborGraph neighbors;
  Vector<double> lengths;  ///< One for each of `neighbors.indices`: finite, and at least 0.
};

namespace detail {

/// The distance between two points.
using Length = std::function<double(int, int)>;

/// A view of a `DistanceGraph` or of a matrix of distances, from `size` points to `targets` others.
/// It hands over no matrix, so it may cross `llec::compiled`.
struct GivenDistances {
  Index size = 0;
  Index targets = 0;
  /// Appends what is known of one point, as pairs of a distance and a target.
  std::function<void(Index point, std::vector<Ranked>& known)> read;
  Length between;  ///< Empty unless every distance is known.
};

/// Checks `graph`, whose neighbours must be below `targets`.
LLEC_DETAIL_LAZY GivenDistances view_of(const DistanceGraph& graph, Index targets) {
  const Eigen::VectorXi& offsets = graph.neighbors.offsets;
  const Eigen::VectorXi& indices = graph.neighbors.indices;
  const Index size = graph.neighbors.size();
  require_at_least("graph.neighbors.size()", size, 1);
  if (offsets[0] != 0 || offsets[size] != indices.size() ||
      !std::is_sorted(offsets.data(), offsets.data() + size + 1)) {
    reject("graph.neighbors.offsets must rise from 0 to the number of indices, ", indices.size());
  }
  require(graph.lengths.size() == indices.size(), "graph.lengths.size()", graph.lengths.size(),
          "equal the number of indices, ", indices.size());
  for (Index point = 0; point < size; ++point) {
    for (int edge = offsets[point]; edge < offsets[point + 1]; ++edge) {
      require(indices[edge] >= 0 && indices[edge] < targets, "a neighbour", indices[edge],
              "be from 0 to ", targets - 1);
      if (is_finite(graph.lengths[edge]) && graph.lengths[edge] >= 0) continue;
      reject("the distance from point ", point, " to point ", indices[edge], " is ",
             graph.lengths[edge], ", but must be finite and at least 0");
    }
  }
  const auto read = [&graph](Index point, std::vector<Ranked>& known) {
    const NeighborGraph& neighbors = graph.neighbors;
    for (int edge = neighbors.offsets[point]; edge < neighbors.offsets[point + 1]; ++edge) {
      known.emplace_back(graph.lengths[edge], neighbors.indices[edge]);
    }
  };
  return {size, targets, read, nullptr};
}

/// Checks `distances`, which has a column per point and a row for each of `targets`.
template <class Scalar>
GivenDistances view_of(const MatrixRef<Scalar>& distances, Index targets) {
  check_points<Scalar>("distances", distances);
  require(distances.rows() == targets, "distances.rows()", distances.rows(),
          "equal the number of points of the fit, ", targets);
  for (Index point = 0; point < distances.cols(); ++point) {
    for (Index target = 0; target < targets; ++target) {
      if (distances(target, point) >= 0) continue;
      reject("the distance from point ", point, " to point ", target, " is ",
             distances(target, point), ", but must be at least 0");
    }
  }
  const auto read = [&distances](Index point, std::vector<Ranked>& known) {
    for (Index target = 0; target < distances.rows(); ++target) {
      known.emplace_back(distances(target, point), target);
    }
  };
  return {distances.cols(), targets, read,
          [&distances](int a, int b) { return std::min(distances(a, b), distances(b, a)); }};
}

}  // namespace detail
}  // namespace llec
