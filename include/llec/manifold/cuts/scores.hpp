#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include <llec/core/parallel.hpp>
#include <llec/manifold/terrain.hpp>
#include <llec/manifold/tuning.hpp>
#include <llec/sampling/even_draws.hpp>

// Judges clusters by the lengths of paths along the neighbour graph, which follow a shape where it
// bends. Stray landmarks are left out.
namespace llec::detail {

/// Some landmarks that stand for all, and the shortest paths between them.
struct Probes {
  Eigen::VectorXi sites;
  Vector<double> masses;  ///< What each stands for.
  Matrix<double> paths;

  [[nodiscard]] Index size() const { return sites.size(); }
};

LLEC_DETAIL_LAZY Probes probe(const Terrain& terrain, const Execution& execution) {
  Vector<double> odds(terrain.size());
  for (Index i = 0; i < terrain.size(); ++i) odds[i] = terrain[i].mass;
  const Draws draws = draw_evenly(odds, tuned::probe_count, 0.5);
  const Index count = draws.places.size();
  Probes probes{draws.places, Vector<double>(count), Matrix<double>(count, count)};
  parallel_stage(Stage::segmentation, count, 1, execution, [&](Index begin, Index end) {
    for (Index from = begin; from < end; ++from) {
      Vector<double> paths = filled(terrain.size(), std::numeric_limits<double>::max());
      paths[probes.sites[from]] = 0;
      extend_paths(terrain, nullptr, {probes.sites[from]}, paths);
      for (Index to = 0; to < count; ++to) probes.paths(to, from) = paths[probes.sites[to]];
      probes.masses[from] = std::max(odds[probes.sites[from]], draws.step);
    }
  });
  return probes;
}

/// The probes of each of `count` clusters, by their places in `probes`, ascending.
LLEC_DETAIL_LAZY std::vector<std::vector<int>> probes_by_label(const Terrain& terrain,
                                                               const Probes& probes,
                                                               const Eigen::VectorXi& labels,
                                                               Index count) {
  std::vector<std::vector<int>> groups(static_cast<std::size_t>(count));
  for (int i = 0; i < probes.size(); ++i) {
    const int site = probes.sites[i];
    if (!terrain[site].is_stray) groups[static_cast<std::size_t>(labels[site])].push_back(i);
  }
  return groups;
}

/// A weighted mean, which is 0 while it has no terms.
struct Mean {
  double sum = 0;
  double weight = 0;

  void add(double value, double its_weight) {
    sum += its_weight * value;
    weight += its_weight;
  }
  [[nodiscard]] double value() const { return weight > 0 ? sum / weight : 0; }
};

/// Rousseeuw's silhouette of each group: the mean of (b - a) / max(a, b), where a is a probe's mean
/// path to its own group, and b that to the nearest other. A probe that is alone has 0.
LLEC_DETAIL_LAZY std::vector<Mean> silhouettes(const Terrain& terrain, const Probes& probes,
                                               const std::vector<std::vector<int>>& groups) {
  const Index size = probes.size();
  Vector<double> within = filled(size, -1.0);  // Negative where unknown, as is the next.
  Vector<double> between = within;
  for (const std::vector<int>& group : groups) {
    if (group.empty()) continue;
    Vector<double> sums = filled(size, 0.0);
    double mass = 0;
    for (const int to : group) {
      add_multiple(sums.data(), probes.masses[to], &probes.paths(0, to), size);
      mass += probes.masses[to];
    }
    auto member = group.begin();
    for (int from = 0; from < size; ++from) {
      if (member != group.end() && *member == from) {
        // A pile has copies of itself for company.
        const double others =
            terrain[probes.sites[from]].is_pile() ? mass : mass - probes.masses[from];
        if (others > 0) within[from] = sums[from] / others;
        ++member;
      } else if (between[from] < 0 || sums[from] < mass * between[from]) {
        between[from] = sums[from] / mass;
      }
    }
  }
  std::vector<Mean> means;
  for (const std::vector<int>& group : groups) {
    Mean& mean = means.emplace_back();
    for (const int i : group) {
      const double larger = std::max(between[i], within[i]);
      const bool is_known = within[i] >= 0 && between[i] >= 0 && larger > 0;
      mean.add(is_known ? (between[i] - within[i]) / larger : 0, probes.masses[i]);
    }
  }
  return means;
}

/// Newman's modularity, with each landmark linked evenly to its neighbourhood: the share of links
/// that stay in their cluster, less the share that would by chance.
LLEC_DETAIL_LAZY double modularity(const Terrain& terrain, const Eigen::VectorXi& labels,
                                   Index count) {
  Vector<double> masses = filled(count, 0.0);
  Mean staying;
  for (Index i = 0; i < terrain.size(); ++i) {
    if (terrain[i].is_stray) continue;
    Mean own;
    for (const Link& link : terrain[i].links) {
      if (link.length <= terrain[i].reach) own.add(labels[link.to] == labels[i], 1);
    }
    staying.add(own.weight > 0 ? own.value() : 1, terrain[i].mass);
    masses[labels[i]] += terrain[i].mass;
  }
  const double squares = column_dot(masses.data(), masses.data(), count);
  return staying.value() - squares / (staying.weight * staying.weight);
}

/// See `Level::score`. The silhouette alone favours two clusters, or one far clump; the modularity
/// alone favours many clusters of equal size.
LLEC_DETAIL_LAZY double score_of(const Terrain& terrain, const Probes& probes,
                                 const Eigen::VectorXi& labels, Index count) {
  Mean silhouette;
  for (const Mean& own :
       silhouettes(terrain, probes, probes_by_label(terrain, probes, labels, count))) {
    silhouette.add(own.value(), own.weight);
  }
  return std::max(silhouette.value(), 0.0) * std::max(modularity(terrain, labels, count), 0.0);
}

/// Whether the groups are curves or strips on average, whatever noise thickens them. In m
/// dimensions, a ball that holds 40% of a group is 4^(1/m) times as wide as one that holds 10%.
LLEC_DETAIL_LAZY bool are_thin(const Probes& probes, const std::vector<std::vector<int>>& groups) {
  Mean widening;
  for (const std::vector<int>& group : groups) {
    const auto size = static_cast<Index>(group.size());
    if (size < tuned::least_group) continue;
    const auto inner = static_cast<std::size_t>(ceil_div(size, 10));
    for (const int from : group) {
      const std::vector<Ranked> nearest = ranked_by(
          size, [&](Index to) { return probes.paths(group[static_cast<std::size_t>(to)], from); });
      if (nearest[inner].first == 0) continue;
      widening.add(std::log(nearest[4 * inner].first / nearest[inner].first), probes.masses[from]);
    }
  }
  return widening.value() * tuned::thin_dimension > std::log(4.0);
}

}  // namespace llec::detail
