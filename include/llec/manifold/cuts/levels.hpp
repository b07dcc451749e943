#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <llec/manifold/cluster_tree.hpp>
#include <llec/manifold/cuts/cloud.hpp>
#include <llec/manifold/cuts/scores.hpp>
#include <llec/manifold/manifold_options.hpp>
#include <llec/manifold/terrain.hpp>

// Chooses among the cuts of a tree.
namespace llec {
namespace detail {

/// What is known of the landmarks beside their graph: their coordinates, or all their distances,
/// or neither.
struct Geometry {
  const Matrix<double>* points = nullptr;
  Length between = nullptr;
  int path_neighbors = 0;  ///< With neither: how many neighbours the graph gives each, up to ten.
};

/// A row of coordinates for each probe of `group`.
LLEC_DETAIL_LAZY CloudTable table_of(const Terrain& terrain, const Geometry& geometry,
                                     const Probes& probes, const std::vector<int>& group) {
  const auto size = static_cast<Index>(group.size());
  const int* places = group.data();
  Eigen::VectorXi sites(size);
  for (Index i = 0; i < size; ++i) sites[i] = probes.sites[places[i]];
  if (geometry.points) {
    const Matrix<double> points = pick_columns<double>(*geometry.points, sites);
    return {table_of_points(scaled(points, unit_scale(largest_magnitude<double>(points))))};
  }
  Matrix<double> distances = zeros<double>(size, size);
  for (Index j = 0; j < size; ++j) {
    for (Index i = 0; i < j; ++i) {
      distances(i, j) = distances(j, i) = geometry.between ? geometry.between(sites[i], sites[j])
                                                           : probes.paths(places[i], places[j]);
    }
  }
  return table_of_distances(std::move(distances), std::lround(terrain.dimension));
}

/// Whether the logarithm of the spacing varies no more than chance makes it along an even curve.
inline bool is_evenly_filled(const Terrain& terrain) {
  Mean mean;
  Mean square;
  for (const Site& site : terrain.sites) {
    if (site.spacing == 0) return false;
    mean.add(std::log(site.spacing), site.mass);
    square.add(std::pow(std::log(site.spacing), 2), site.mass);
  }
  return (square.value() - mean.value() * mean.value()) * tuned::full_neighborhood < 1;
}

/// Whether there is nothing more to find within `count` proved clusters: they are curves, along
/// which a valley would have shown, or each is like a single cloud. Where no valley has shown at
/// all, a curve must also be evenly filled, as it may be a row of classes that touch.
LLEC_DETAIL_LAZY bool are_plain(const Terrain& terrain, const Geometry& geometry,
                                const Probes& probes, const Eigen::VectorXi& labels, Index count,
                                const Execution& execution) {
  const std::vector<std::vector<int>> groups = probes_by_label(terrain, probes, labels, count);
  if ((count > 1 || is_evenly_filled(terrain)) && are_thin(probes, groups)) return true;
  Mean grouping;
  for (const std::vector<int>& group : groups) {
    double mass = 0;
    for (const int i : group) mass += probes.masses[i];
    const bool can_tell = group.size() >= 2 * std::size_t{tuned::full_neighborhood};
    grouping.add(can_tell ? grouping_of(table_of(terrain, geometry, probes, group),
                                        geometry.path_neighbors, execution)
                          : 0,
                 mass);
  }
  return grouping.value() < 1;
}

/// Fills in the scores of the counts up to `most`.
LLEC_DETAIL_LAZY void score_cuts(const Terrain& terrain, const Probes& probes, ClusterTree& tree,
                                 Index most, const Execution& execution) {
  const Index scored = std::min(most, tree.leaf_count()) - 1;
  parallel_stage(Stage::segmentation, scored, 1, execution, [&](Index begin, Index end) {
    for (Index count = begin + 2; count < end + 2; ++count) {
      tree.merges[static_cast<std::size_t>(tree.leaf_count() - count)].score =
          score_of(terrain, probes, tree.cut(count), count);
    }
  });
}

/// The count that valleys prove, unless there are groups within those clusters. Then it is the one
/// with the best score from there on.
LLEC_DETAIL_LAZY Index found_count(const Terrain& terrain, const Geometry& geometry,
                                   const Probes& probes, const ClusterTree& tree,
                                   const ManifoldOptions& options, const Execution& execution) {
  const Index most = std::min<Index>(options.most_clusters, tree.leaf_count());
  const Index proved = std::min(tree.proved_count(), most);
  if (options.proved_only || proved == most) return proved;
  Index best = std::max<Index>(proved, 2);
  for (Index count = best; count <= most; ++count) {
    if (tree.merge_of(count).score > tree.merge_of(best).score) best = count;
  }
  if (best == proved || are_plain(terrain, geometry, probes, tree.cut(proved), proved, execution)) {
    return proved;
  }
  return best;
}

}  // namespace detail

/// The counts of up to `most_levels` cuts that are worth a look, ascending: the tree's best count,
/// the proved one, and others that score well with few clusters and differ from those taken.
LLEC_DETAIL_LAZY std::vector<Index> level_counts(const ClusterTree& tree) {
  const auto score = [&](Index count) { return tree.merge_of(count).score; };
  std::vector<Index> counts{tree.best_count};
  const Index proved = tree.proved_count();
  if (proved > 1 && proved != tree.best_count && score(proved) > 0) counts.push_back(proved);
  while (counts.size() < std::size_t{ManifoldOptions::most_levels}) {
    detail::Ranked best{0, 0};
    for (Index count = 2; count <= tree.leaf_count(); ++count) {
      // The share of clusters by which it differs from the most similar level.
      double novelty = 1;
      for (const Index taken : counts) {
        novelty = std::min(novelty, static_cast<double>(std::abs(count - taken)) /
                                        static_cast<double>(std::max(count, taken)));
      }
      const double worth = score(count) * score(count) * novelty / static_cast<double>(count);
      if (worth > best.first) best = {worth, count};
    }
    if (best.second == 0) break;
    counts.push_back(best.second);
  }
  std::sort(counts.begin(), counts.end());
  return counts;
}

}  // namespace llec
