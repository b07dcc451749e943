#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <llec/core/ranking.hpp>
#include <llec/manifold/terrain.hpp>
#include <llec/manifold/tuning.hpp>
#include <llec/manifold/valley.hpp>

// Measures one side of a boundary for `valley_evidence`.
namespace llec::detail {

/// A cut tends to follow gaps that arise by chance, so their expected width is taken off a
/// valley's. It is some spacings along a curve, one in a plane, and none in many dimensions, where
/// the distances to the nearest and the fourth neighbour are alike. A grid that is thinned falls
/// into stripes, with gaps about as wide as the latter distance.
inline double slack_of(const Terrain& terrain, const Site& site) {
  if (site.nearest == 0) return 0;
  const double fourth = site.links[std::min<std::size_t>(site.links.size(), 4) - 1].length;
  if (terrain.is_thinned_grid) return fourth;
  return tuned::chance_gap * fourth * std::pow(1 - site.nearest / fourth, 4);
}

/// A point counts for more where it is dense, so that a wide, thin halo does not fill a valley.
inline Tally tally_of(const Terrain& terrain, const Site& site) {
  const double mass = site.spacing > 0 ? site.mass / std::sqrt(site.spacing) : site.mass;
  const double noise = terrain.dispersion / site.observations;
  return {mass, noise * mass * mass, site.observations, mass * slack_of(terrain, site)};
}

/// A region's `members` by the length of their shortest path to the label `other`, less
/// the step that even a point on the boundary has to take. Paths follow a shape where it bends.
/// `paths` is scratch space, with a place per site.
LLEC_DETAIL_LAZY Bank bank_of(const Terrain& terrain, const Eigen::VectorXi& labels,
                              const std::vector<int>& members, int other, Vector<double>& paths) {
  for (const int i : members) {
    paths[i] = std::numeric_limits<double>::max();
    for (const Link& link : terrain[i].links) {
      if (labels[link.to] == other) paths[i] = std::min(paths[i], link.length);
    }
  }
  extend_paths(terrain, &labels, members, paths);
  std::vector<Ranked> reached;
  for (const int i : members) {
    if (paths[i] < std::numeric_limits<double>::max()) {
      reached.emplace_back(paths[i] - terrain[i].nearest, i);
    }
  }
  std::sort(reached.begin(), reached.end());
  Bank bank;
  for (const auto& [depth, i] : reached) {
    bank.depths.push_back(depth);
    bank.points.push_back(tally_of(terrain, terrain[i]));
  }
  return bank;
}

}  // namespace llec::detail
