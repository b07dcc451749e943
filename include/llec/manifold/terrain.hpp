#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <queue>
#include <vector>

#include <Eigen/SparseCore>

#include <llec/core/column_math.hpp>
#include <llec/core/ranking.hpp>
#include <llec/core/scaling.hpp>
#include <llec/manifold/distance_graph.hpp>
#include <llec/manifold/sample.hpp>
#include <llec/manifold/spectrum.hpp>
#include <llec/manifold/tuning.hpp>

namespace llec::detail {

struct Link {
  int to;
  double length;
  double strength;
};

/// A landmark among its neighbours.
struct Site {
  std::vector<Link> links;  ///< Shortest first.
  double mass = 0;          ///< Relative to the mean.
  double observations = 1;
  double nearest = 0;  ///< The distance to the nearest point: 0 in a pile.
  double reach = 0;    ///< The distance within which it has a full neighbourhood.
  /// That distance if all landmarks were of equal weight. Density goes as spacing^-dimension.
  double spacing = 0;
  double self_link = 0;   ///< The strength with which a pile's copies hold together.
  bool is_stray = false;  ///< Its branch of the tree was only scattered points.

  [[nodiscard]] bool is_pile() const { return observations >= tuned::least_group; }
};

/// The affinity's graph with its lengths, and the density that they show. Lengths are scaled to
/// about 1; between points, as a `NeighborIndex` of the landmarks scales them.
struct Terrain {
  std::vector<Site> sites;
  double observations = 0;  ///< Of all the sites.
  double dimension = 1;     ///< Of the data, as seen from within.
  /// The sampling noise: 1 for independent draws, and less for points that are evenly spread.
  double dispersion = 1;
  bool is_thinned_grid = false;    ///< Whether the sites are only some of the points of a grid.
  double weight_of_unit_mass = 1;  ///< In the caller's weights.
  /// The links in a full neighbourhood. In a tiny set they are few, so that none reaches an
  /// outlier.
  std::size_t neighborhood = tuned::full_neighborhood;

  [[nodiscard]] Index size() const { return static_cast<Index>(sites.size()); }
  const Site& operator[](Index i) const { return sites[static_cast<std::size_t>(i)]; }
  Site& operator[](Index i) { return sites[static_cast<std::size_t>(i)]; }

  [[nodiscard]] std::size_t neighbors_of(const Site& site) const {
    return std::min(site.links.size(), neighborhood);
  }
};

/// The spacing along a link of site `from`.
inline double pass_of(const Terrain& terrain, Index from, const Link& link) {
  return std::max({terrain[from].spacing, terrain[link.to].spacing, link.length / 2});
}

inline double mass_of(const Terrain& terrain, const std::vector<int>& sites) {
  double mass = 0;
  for (const int i : sites) mass += terrain[i].mass;
  return mass;
}

/// Dijkstra's algorithm: shortens `paths`, one per site, by the ways that lead on from `starts`.
/// With `labels`, no way leaves the label that it starts in.
inline void extend_paths(const Terrain& terrain, const Eigen::VectorXi* labels,
                         const std::vector<int>& starts, Vector<double>& paths) {
  const auto is_longer = [](const Ranked& a, const Ranked& b) { return a.first > b.first; };
  std::priority_queue<Ranked, std::vector<Ranked>, decltype(is_longer)> open(is_longer);
  for (const int i : starts) {
    if (paths[i] < std::numeric_limits<double>::max()) open.emplace(paths[i], i);
  }
  while (!open.empty()) {
    const auto [so_far, i] = open.top();
    open.pop();
    if (so_far > paths[i]) continue;
    for (const Link& link : terrain[i].links) {
      if (labels && (*labels)[link.to] != (*labels)[i]) continue;
      const double length = so_far + link.length;
      if (length < paths[link.to]) open.emplace(paths[link.to] = length, link.to);
    }
  }
}

/// Levina and Bickel's estimate: in m dimensions, log(reach / distance) averages 1 / m.
inline double intrinsic_dimension(const Terrain& terrain, Index most) {
  double sum = 0;
  double count = 0;
  for (const Site& site : terrain.sites) {
    for (std::size_t rank = 0; rank + 1 < terrain.neighbors_of(site) && site.nearest > 0; ++rank) {
      sum += std::log(site.reach / site.links[rank].length);
      ++count;
    }
  }
  const auto limit = static_cast<double>(most);
  return count < limit * sum ? std::max(count / sum, 1.0) : limit;
}

/// Whether most sites are as far from their second neighbour as from their first.
inline bool is_grid(const Terrain& terrain) {
  Index votes = 0;
  for (const Site& site : terrain.sites) {
    if (site.nearest == 0) continue;
    const bool is_tied = site.links.size() > 1 &&
                         site.links[1].length < (1 + tuned::negligible_length) * site.nearest;
    votes += is_tied ? 1 : -1;
  }
  return votes > 0;
}

/// How much log(reach / nearest) varies, relative to its mean, beside what independent draws give
/// in any dimension: there it is a sum of exponentials with the means 1, 1/2, 1/3 and so on.
inline double measured_dispersion(const Terrain& terrain) {
  double mean = 0;
  double variance = 0;
  for (int rank = 1; rank < static_cast<int>(terrain.neighborhood); ++rank) {
    mean += 1.0 / rank;
    variance += 1.0 / (rank * rank);
  }
  double count = 0;
  double sum = 0;
  double squares = 0;
  for (const Site& site : terrain.sites) {
    if (site.nearest == 0) continue;
    const double value = std::log(site.reach / site.nearest);
    ++count;
    sum += value;
    squares += value * value;
  }
  // A grid counts as noisy, because its layers fall unevenly into the strips.
  if (sum == 0 || is_grid(terrain)) return 1;
  const double seen = (squares * count / (sum * sum) - 1) * mean * mean / variance;
  // A few points may look even by chance, so one neighbourhood of independent ones is added.
  return std::clamp((count * seen + tuned::full_neighborhood) / (count + tuned::full_neighborhood),
                    tuned::least_dispersion, 1.0);
}

/// Of `sample`, whose points are not looked at. They have at most `dimensions`.
LLEC_DETAIL_LAZY Terrain survey(const ManifoldSample& sample, const SparseColumns& affinity,
                                const Length& length, Index dimensions) {
  const Index size = affinity.cols();
  Terrain terrain;
  terrain.observations = sample.observations.sum();
  terrain.weight_of_unit_mass = sample.total_weight / static_cast<double>(size);
  terrain.neighborhood =
      static_cast<std::size_t>(std::clamp<Index>(size / 2, 2, tuned::full_neighborhood));
  const Vector<double> weights = near_one<double>(sample.weights);
  const double mean = weights.mean();
  for (int i = 0; i < size; ++i) {
    Site& site = terrain.sites.emplace_back();
    for (SparseColumns::InnerIterator entry(affinity, i); entry; ++entry) {
      if (entry.row() == i || entry.value() == 0) continue;
      site.links.push_back({entry.index(), length(i, entry.index()), entry.value()});
    }
    std::sort(site.links.begin(), site.links.end(), [](const Link& a, const Link& b) {
      return a.length < b.length || (a.length == b.length && a.to < b.to);
    });
    site.mass = std::max(weights[i] / mean, tuned::faint);
    site.observations = sample.observations[i];
    if (site.is_pile()) site.self_link = site.mass;
    if (site.is_pile() || site.links.empty()) continue;
    site.nearest = site.links.front().length;
    site.reach = site.links[terrain.neighbors_of(site) - 1].length;
  }
  // Thinning spreads any points evenly, and leaves patterns in a grid.
  if (sample.distinct_points <= size) terrain.dispersion = measured_dispersion(terrain);
  terrain.is_thinned_grid = sample.distinct_points > size && is_grid(terrain);
  terrain.dimension = intrinsic_dimension(terrain, dimensions);
  for (Site& site : terrain.sites) {
    double mass = site.mass;
    for (std::size_t rank = 0; rank < terrain.neighbors_of(site); ++rank) {
      mass += terrain[site.links[rank].to].mass;
    }
    const double mean_mass = mass / static_cast<double>(terrain.neighbors_of(site) + 1);
    site.spacing = site.reach * std::pow(mean_mass, -1 / terrain.dimension);
  }
  return terrain;
}

LLEC_DETAIL_LAZY Terrain survey(const ManifoldSample& sample, const SparseColumns& affinity) {
  check_sample(sample);
  check_point_count("affinity.cols()", checked_degrees(affinity).size(), sample.points.cols());
  const Matrix<double> points =
      scaled(sample.points, unit_scale(largest_magnitude<double>(sample.points)));
  return survey(
      sample, affinity, [&](int a, int b) { return distance_between(points, a, b); },
      points.rows());
}

/// The number of labels, after checking that there is one per landmark and none is left out.
LLEC_DETAIL_LAZY Index checked_label_count(const Eigen::VectorXi& labels, Index landmarks) {
  check_point_count("labels.size()", labels.size(), landmarks);
  Eigen::VectorXi is_used = filled(landmarks, 0);
  for (const int label : labels) {
    require(label >= 0 && label < landmarks, "a label", label, "be from 0 to ", landmarks - 1);
    is_used[label] = 1;
  }
  const Index count = is_used.sum();
  require(labels.maxCoeff() < count, "a label", labels.maxCoeff(),
          "be below the number of different labels, ", count);
  return count;
}

}  // namespace llec::detail
