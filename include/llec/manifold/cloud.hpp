#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <llec/core/principal_axes.hpp>
#include <llec/core/symmetric_eigen.hpp>
#include <llec/manifold/imitations.hpp>
#include <llec/manifold/tuning.hpp>

// Whether a point set is like a single cloud. Points that fall into groups have nearer neighbours
// than a cloud of the same extent, or fewer links between their two halves.
namespace llec::detail {

/// Two measures that are lower for points in groups.
struct Texture {
  double spacing =
      0;  ///< The logarithm of the mean distance to a neighbour, over the set's radius.
  /// How many points' worth of links cross between two halves, if these were of equal size. It is
  /// a count, so its root is taken, which varies alike for any number of points.
  double cut = 0;
};

LLEC_DETAIL_LAZY Matrix<double> transposed(const Matrix<double>& matrix) {
  Matrix<double> turned(matrix.cols(), matrix.rows());
  for (Index j = 0; j < matrix.cols(); ++j) {
    for (Index i = 0; i < matrix.rows(); ++i) turned(j, i) = matrix(i, j);
  }
  return turned;
}

/// 0 or 1 for each of some centred points: 2-means, from a cut across their principal axis.
LLEC_DETAIL_LAZY Eigen::VectorXi halves_of(const Matrix<double>& points) {
  const Index rows = points.rows();
  Matrix<double> normal = rough_principal_axes(points, std::min<Index>(rows, 2), points.cols());
  double offset = 0;
  Eigen::VectorXi halves(points.cols());
  for (int round = 0; round < tuned::quick_refinement.iterations; ++round) {
    Matrix<double> means = zeros<double>(rows, 2);
    std::array<double, 2> sizes{};
    for (Index i = 0; i < points.cols(); ++i) {
      const bool half = column_dot(&points(0, i), normal.data(), rows) > offset;
      halves[i] = half;
      ++sizes[half];
      add_multiple(&means(0, half), 1.0, &points(0, i), rows);
    }
    if (sizes[0] == 0 || sizes[1] == 0) break;
    offset = 0;
    for (Index row = 0; row < rows; ++row) {
      normal(row, 0) = means(row, 1) / sizes[1] - means(row, 0) / sizes[0];
      offset += normal(row, 0) * (means(row, 1) / sizes[1] + means(row, 0) / sizes[0]) / 2;
    }
  }
  return halves;
}

/// Of a table with a row per point, and more rows than a neighbourhood has.
LLEC_DETAIL_LAZY Texture texture_of(const Matrix<double>& table) {
  const Matrix<double> points = transposed(centered(table));
  const Eigen::VectorXi halves = halves_of(points);
  const auto size = static_cast<double>(points.cols());
  double distances = 0;
  double crossing = 0;
  for (Index i = 0; i < points.cols(); ++i) {
    std::array<Ranked, tuned::full_neighborhood> nearest;
    nearest.fill({std::numeric_limits<double>::max(), 0});
    for (Index j = 0; j < points.cols(); ++j) {
      const Ranked other{column_distance2(&points(0, i), &points(0, j), points.rows()), j};
      if (other.first >= nearest.back().first || j == i) continue;
      nearest.back() = other;
      std::rotate(std::upper_bound(nearest.begin(), nearest.end() - 1, other), nearest.end() - 1,
                  nearest.end());
    }
    for (const auto& [distance2, j] : nearest) {
      distances += std::sqrt(distance2) / tuned::full_neighborhood;
      crossing += static_cast<double>(halves[j] != halves[i]) / tuned::full_neighborhood;
    }
  }
  const double radius = std::sqrt(column_dot(points.data(), points.data(), points.size()) / size);
  if (distances == 0 || radius == 0) return {};
  const auto ones = static_cast<double>(halves.sum());
  const double balance = 4 * (ones + 1) * (size - ones + 1) / (size * size);
  return {std::log(distances / size / radius), std::sqrt(crossing / balance)};
}

/// The most coordinates in which `size` points are tested. With more, any points are a simplex.
inline Index cloud_axes_for(Index size) {
  return std::min(tuned::cloud_axes, size / 2);
}

/// The points with a row each, in their principal axes if they have too many coordinates.
LLEC_DETAIL_LAZY Matrix<double> table_of_points(const Matrix<double>& points) {
  const Index count = cloud_axes_for(points.cols());
  if (points.rows() <= count) return transposed(points);
  const Matrix<double> axes = rough_principal_axes(points, count, points.cols());
  Matrix<double> table(points.cols(), count);
  for (Index j = 0; j < count; ++j) {
    for (Index i = 0; i < points.cols(); ++i) {
      table(i, j) = column_dot(&points(0, i), &axes(0, j), points.rows());
    }
  }
  return table;
}

/// A row for each point, from all their distances: classical scaling. Distances that no points in
/// space can have give negative eigenvalues, and axes that are no stronger than those are dropped.
LLEC_DETAIL_LAZY Matrix<double> table_of_distances(Matrix<double> distances) {
  const Index size = distances.cols();
  const Index count = cloud_axes_for(size);
  const double scale = unit_scale(largest_magnitude<double>(distances));
  for (Index i = 0; i < distances.size(); ++i) {
    distances.data()[i] = -std::pow(scale * distances.data()[i], 2) / 2;
  }
  const Matrix<double> gram = centered(transposed(centered(std::move(distances))));
  const Matrix<double> basis = rough_principal_axes(gram, count, size);
  Matrix<double> images(size, count);
  for (Index j = 0; j < count; ++j) {
    for (Index i = 0; i < size; ++i) images(i, j) = column_dot(&gram(0, i), &basis(0, j), size);
  }
  const DenseEigenpairs pairs = symmetric_eigenpairs(inner_products(basis, images, count));
  const double noise = std::max(-pairs.values[0], tuned::faint * pairs.values[count - 1]);
  Matrix<double> table = zeros<double>(size, count);
  Index kept = 0;
  for (Index j = count - 1; j >= 0 && pairs.values[j] > noise; --j, ++kept) {
    for (Index i = 0; i < count; ++i) {
      add_multiple(&table(0, kept), std::sqrt(pairs.values[j]) * pairs.vectors(i, j), &basis(0, i),
                   size);
    }
  }
  return with_columns(table, std::max<Index>(kept, 1));
}

/// How much more the table's points are grouped than those of the better of two kinds of imitation.
/// A single cloud stays below 1.
LLEC_DETAIL_LAZY double grouping_of(Matrix<double> table) {
  table = centered(std::move(table));
  multiply_by(table.data(), unit_scale(largest_magnitude<double>(table)), table.size());
  const Texture seen = texture_of(table);
  // The draws are the same for every seed of the fit, so that no seed decides on one cluster.
  Random random(0);
  const Index draws = ceil_div(2 * tuned::probe_count, table.rows());
  Texture excess{std::numeric_limits<double>::max(), std::numeric_limits<double>::max()};
  for (const auto imitate : {elliptical_imitation<>, copula_imitation<>}) {
    Texture mean;
    for (Index draw = 0; draw < draws; ++draw) {
      const Texture drawn = texture_of(imitate(table, random));
      mean.spacing += (drawn.spacing - seen.spacing) / static_cast<double>(draws);
      mean.cut += (drawn.cut - seen.cut) / static_cast<double>(draws);
    }
    excess = {std::min(excess.spacing, mean.spacing), std::min(excess.cut, mean.cut)};
  }
  // Chance does less in a larger table.
  const double chance = std::pow(100 / static_cast<double>(table.rows()), 0.25);
  return std::max(excess.spacing / (chance * tuned::cloud_spacing_margin),
                  excess.cut / tuned::cloud_cut_margin);
}

}  // namespace llec::detail
