#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include <llec/core/parallel.hpp>
#include <llec/core/principal_axes.hpp>
#include <llec/manifold/cuts/cloud_tables.hpp>
#include <llec/manifold/cuts/imitations.hpp>
#include <llec/manifold/tuning.hpp>

// Whether a point set is like a single cloud. Points that fall into groups have nearer neighbours
// than a cloud of the same extent, or fewer links between their two halves.
namespace llec::detail {

/// Two measures that are lower for points in groups.
struct Texture {
  /// The logarithm of the mean distance to a neighbour, over the set's radius.
  double spacing = 0;
  /// How many points' worth of links cross between two halves, if these were of equal size. It is
  /// a count, so its root is taken, which varies alike for any number of points.
  double cut = 0;
};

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
  const std::vector<Nearest> nearest = nearest_of_each(points);
  for (Index i = 0; i < points.cols(); ++i) {
    for (const auto& [distance2, j] : nearest.data()[i]) {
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

/// How much more the table's points are grouped than those of the better of two kinds of imitation.
/// A single cloud stays below 1. If the table was made from paths along a graph, `path_neighbors`
/// is how many neighbours a point has there; otherwise 0.
LLEC_DETAIL_LAZY double grouping_of(CloudTable given, int path_neighbors,
                                    const Execution& execution) {
  Matrix<double> table = centered(std::move(given.rows));
  multiply_by(table.data(), unit_scale(largest_magnitude<double>(table)), table.size());
  const Texture seen = texture_of(table);
  const Index draws = ceil_div(2 * tuned::probe_count, table.rows());
  std::array<Texture, 2> excesses;
  run_tasks(2, execution, [&](Index kind, int /*worker*/) {
    // The draws are the same for every seed of the fit, so that no seed decides on one cluster.
    Random random(0);
    Texture& mean = excesses.data()[kind];
    const Imitator imitate =
        kind == 0 ? elliptical_imitator(table, random) : copula_imitator(table, random);
    for (Index draw = 0; draw < draws; ++draw) {
      Matrix<double> imitation = imitate();
      // Paths detour round chance gaps, which makes any points look clumped.
      if (path_neighbors > 0) imitation = as_seen_along_paths(imitation, path_neighbors);
      const Texture drawn = texture_of(imitation);
      mean.spacing += (drawn.spacing - seen.spacing) / static_cast<double>(draws);
      mean.cut += (drawn.cut - seen.cut) / static_cast<double>(draws);
    }
  });
  const Texture excess{std::min(excesses[0].spacing, excesses[1].spacing),
                       std::min(excesses[0].cut, excesses[1].cut)};
  // Chance does less in a larger table.
  const double chance = std::pow(100 / static_cast<double>(table.rows()), 0.25);
  // The imitations of a graph are as distorted as its own table. No other metric can be imitated.
  const double margin = tuned::cloud_spacing_margin + (path_neighbors > 0 ? 0 : given.distortion);
  return std::max(excess.spacing / (chance * margin), excess.cut / tuned::cloud_cut_margin);
}

}  // namespace llec::detail
