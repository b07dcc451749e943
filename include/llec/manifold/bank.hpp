#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <queue>
#include <vector>

#include <llec/core/ranking.hpp>
#include <llec/manifold/terrain.hpp>
#include <llec/manifold/tuning.hpp>
#include <llec/manifold/valley.hpp>

// Measures one side of a boundary for `valley_evidence`.
namespace llec::detail {

/// A boundary seeks out voids, so a narrow one along it proves nothing.
inline double slack_of(const Site& site) {
  if (site.nearest == 0) return 0;
  const std::size_t rank = std::min(site.links.size(), tuned::chance_void_rank);
  return tuned::chance_void(site.nearest, site.links[rank - 1].length);
}

/// A point counts for more where it is dense, so that a wide, thin halo does not fill a valley.
inline Tally tally_of(const Site& site, double dispersion) {
  const double mass = site.spacing > 0 ? site.mass / std::sqrt(site.spacing) : site.mass;
  const double noise = tuned::emphasis_noise * dispersion / site.observations;
  return {mass, noise * mass * mass, site.observations, mass * slack_of(site)};
}

/// A region's `members` by the length of their shortest path to the label `other` (Dijkstra), less
/// the step that even a point on the boundary has to take. Paths follow a shape where it bends.
/// `paths` is scratch space, with a place per site.
LLEC_DETAIL_LAZY Bank bank_of(const Terrain& terrain, const Eigen::VectorXi& labels,
                              const std::vector<int>& members, int other, Vector<double>& paths) {
  std::priority_queue<Ranked> open;  // By the negated length.
  const auto offer = [&](int i, double length) {
    if (length < paths[i]) open.emplace(-(paths[i] = length), i);
  };
  for (const int i : members) {
    paths[i] = std::numeric_limits<double>::max();
    for (const Link& link : terrain[i].links) {
      if (labels[link.to] == other) offer(i, link.length);
    }
  }
  std::vector<Ranked> reached;
  while (!open.empty()) {
    const auto [negated, i] = open.top();
    open.pop();
    if (-negated > paths[i]) continue;
    reached.emplace_back(paths[i] - terrain[i].nearest, i);
    for (const Link& link : terrain[i].links) {
      if (labels[link.to] == labels[i]) offer(link.to, paths[i] + link.length);
    }
  }
  std::sort(reached.begin(), reached.end());
  Bank bank;
  for (const auto& [depth, i] : reached) {
    bank.depths.push_back(depth);
    bank.points.push_back(tally_of(terrain[i], terrain.dispersion));
  }
  return bank;
}

}  // namespace llec::detail
