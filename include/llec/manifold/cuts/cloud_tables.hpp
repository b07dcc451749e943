#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include <llec/core/principal_axes.hpp>
#include <llec/core/ranking.hpp>
#include <llec/core/symmetric_eigen.hpp>
#include <llec/manifold/cuts/imitations.hpp>
#include <llec/manifold/tuning.hpp>

// Makes the tables that the cloud test takes, with a row per point, from points or from distances.
namespace llec::detail {

LLEC_DETAIL_LAZY Matrix<double> transposed(const Matrix<double>& matrix) {
  Matrix<double> turned(matrix.cols(), matrix.rows());
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (Index i = 0; i < matrix.rows(); ++i) turned(j, i) = matrix(i, j);
  }
  return turned;
}

/// Squared distances and places, nearest first.
using Nearest = std::array<Ranked, tuned::full_neighborhood>;

/// For each of more points than a neighbourhood has. They are too few to pay for a search tree.
LLEC_DETAIL_LAZY std::vector<Nearest> nearest_of_each(const Matrix<double>& points) {
  Nearest none;
  none.fill({std::numeric_limits<double>::max(), 0});
  std::vector<Nearest> all(static_cast<std::size_t>(points.cols()), none);
  const auto offer = [](Nearest& nearest, Ranked other) {
    if (other.first >= nearest.back().first) return;
    std::size_t place = nearest.size() - 1;
    for (; place > 0 && other.first < nearest[place - 1].first; --place) {
      nearest[place] = nearest[place - 1];
    }
    nearest[place] = other;
  };
  for (Index i = 0; i < points.cols(); ++i) {
    for (Index j = 0; j < i; ++j) {
      const double distance2 = column_distance2(&points(0, i), &points(0, j), points.rows());
      offer(all.data()[i], {distance2, j});
      offer(all.data()[j], {distance2, i});
    }
  }
  return all;
}

/// A row for each point.
struct CloudTable {
  Matrix<double> rows;
  /// If it was made from distances that no points in space can have: by what share it is wrong.
  double distortion = 0;
};

/// The most coordinates in which `size` points are tested. With more, any points are a simplex.
inline Index cloud_axes_for(Index size) {
  return std::min(tuned::cloud_axes, size / 2);
}

/// A row for each of `points`: its coordinates along `axes`.
LLEC_DETAIL_LAZY Matrix<double> table_along(const Matrix<double>& points,
                                            const Matrix<double>& axes) {
  Matrix<double> table(points.cols(), axes.cols());
  for (Index j = 0; j < axes.cols(); ++j) {
    for (Index i = 0; i < points.cols(); ++i) {
      table(i, j) = column_dot(&points(0, i), &axes(0, j), points.rows());
    }
  }
  return table;
}

/// The points with a row each, in their principal axes if they have too many coordinates.
LLEC_DETAIL_LAZY Matrix<double> table_of_points(const Matrix<double>& points) {
  const Index count = cloud_axes_for(points.cols());
  if (points.rows() <= count) return transposed(points);
  return table_along(points, rough_principal_axes(points, count, points.cols()));
}

/// From all the points' distances, by classical scaling. Distances that are not Euclidean give
/// negative eigenvalues, and bend a flat sheet. Then only the data's own `dimension` of axes is
/// kept, and only those that are stronger than the negative ones.
LLEC_DETAIL_LAZY CloudTable table_of_distances(Matrix<double> distances, Index dimension) {
  const Index size = distances.cols();
  const Index count = cloud_axes_for(size);
  const double scale = unit_scale(largest_magnitude<double>(distances));
  for (Index i = 0; i < distances.size(); ++i) {
    distances.data()[i] = -std::pow(scale * distances.data()[i], 2) / 2;
  }
  const Matrix<double> gram = centered(transposed(centered(std::move(distances))));
  const Matrix<double> basis = rough_principal_axes(gram, count, size);
  const Matrix<double> images = table_along(gram, basis);
  const DenseEigenpairs pairs = symmetric_eigenpairs(inner_products(basis, images, count));
  const double largest = pairs.values[count - 1];
  const double noise = std::max(-pairs.values[0], tuned::faint * largest);
  const Index most = noise > std::sqrt(tuned::faint) * largest ? std::min(dimension, count) : count;
  Matrix<double> table = zeros<double>(size, count);
  Index kept = 0;
  double sum = 0;
  for (Index j = count - 1; kept < most && pairs.values[j] > noise; --j, ++kept) {
    sum += pairs.values[j];
    for (Index i = 0; i < count; ++i) {
      add_multiple(&table(0, kept), std::sqrt(pairs.values[j]) * pairs.vectors(i, j), &basis(0, i),
                   size);
    }
  }
  return {with_columns(table, std::max<Index>(kept, 1)),
          sum > 0 ? noise * static_cast<double>(kept) / sum : 0};
}

/// What `table_of_distances` makes of a table if it knows only the shortest paths along links to
/// each row's nearest `neighbors`, found here by Floyd and Warshall's algorithm.
LLEC_DETAIL_LAZY Matrix<double> as_seen_along_paths(const Matrix<double>& table, int neighbors) {
  const Matrix<double> points = transposed(table);
  const Index size = points.cols();
  Matrix<double> paths(size, size);
  // Only parts of the graph that nothing links go this long way.
  for (Index i = 0; i < paths.size(); ++i) {
    paths.data()[i] = tuned::full_neighborhood * distance_between(points, i % size, i / size);
  }
  const std::vector<Nearest> nearest = nearest_of_each(points);
  for (Index i = 0; i < size; ++i) {
    for (int rank = 0; rank < neighbors; ++rank) {
      const auto [distance2, j] = nearest.data()[i].data()[rank];
      paths(i, j) = paths(j, i) = std::sqrt(distance2);
    }
  }
  for (Index via = 0; via < size; ++via) {
    for (Index to = 0; to < size; ++to) {
      const double onward = paths(via, to);
      paths.col(to) = paths.col(to).array().min(paths.col(via).array() + onward);
    }
  }
  return table_of_distances(std::move(paths), table.cols()).rows;
}

}  // namespace llec::detail
