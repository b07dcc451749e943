#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <vector>

#include <Eigen/SparseCore>

#include <llec/core/checks.hpp>
#include <llec/core/column_math.hpp>
#include <llec/core/ranking.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/weights.hpp>
#include <llec/manifold/joining.hpp>
#include <llec/manifold/manifold_options.hpp>
#include <llec/manifold/tuning.hpp>

namespace llec {
namespace detail {

/// A graph's edges, measured.
struct Neighborhoods {
  NeighborGraph inner;    ///< The nearest few of each point's neighbours.
  Vector<double> scales;  ///< The mean distance to all of them.
  Vector<double> cores;   ///< The distance to the second nearest.
  double median_scale = 0;
};

LLEC_DETAIL_LAZY Neighborhoods measure_neighborhoods(const Length& length,
                                                     const NeighborGraph& graph, int inner_count) {
  const Index size = graph.size();
  Neighborhoods measured{{filled(size + 1, 0), Eigen::VectorXi(graph.indices.size())},
                         filled(size, 0.0),
                         filled(size, 0.0)};
  int used = 0;
  for (int i = 0; i < size; ++i) {
    const auto neighbors = graph.of(i);
    const auto distance_to = [&](Index j) { return length(i, neighbors[j]); };
    int rank = 0;
    for (const auto& [distance, j] : ranked_by(neighbors.size(), distance_to)) {
      if (rank < inner_count) measured.inner.indices[used++] = neighbors[j];
      if (rank++ < 2) measured.cores[i] = distance;
      measured.scales[i] += distance / static_cast<double>(neighbors.size());
    }
    measured.inner.offsets[i + 1] = used;
  }
  measured.inner.indices = with_size(measured.inner.indices, used);
  measured.median_scale = median_of(size, [&](Index i) { return measured.scales[i]; });
  return measured;
}

/// Weakens a link that is long for the neighbourhoods at its ends. None counts as shorter than the
/// second, so that a stray pair of points does not hold together as a cluster. It fades no further
/// than crowding can vary, so that a far outlier still follows its neighbours.
inline double fading(const Neighborhoods& measured, Index from, Index to, double distance) {
  const double length = std::max(distance, measured.cores[from]);
  const double usual2 = measured.scales[from] * measured.scales[to];
  const bool in_range = length * length < 100 * usual2;
  return 1 / (tuned::most_crowding * tuned::most_crowding) +
         (in_range ? std::exp(-length * length / usual2) : 0);
}

/// Every point has as many neighbours, so by their number alone a sparse valley between two
/// clusters would link as well as their middles do. This weighs a link by the density around it.
inline double crowding(const Neighborhoods& measured, Index from, Index to) {
  const double scale = std::max(measured.scales[from], measured.scales[to]);
  if (measured.median_scale >= tuned::most_crowding * scale) return tuned::most_crowding;
  return std::clamp(std::pow(measured.median_scale / scale, tuned::crowding_power),
                    1 / tuned::most_crowding, tuned::most_crowding);
}

/// The weights of each point's neighbours in a graph, as from `reconstruction_weights`.
using Weigh = std::function<SparseRows(const NeighborGraph&)>;

/// The weight 1 for each neighbour, or for the point itself if it has none.
LLEC_DETAIL_LAZY SparseRows equal_weights(const NeighborGraph& graph) {
  SparseRows weights(graph.size(), graph.size());
  weights.reserve(graph.indices.size() + graph.size());
  for (int i = 0; i < graph.size(); ++i) {
    std::vector<int> neighbors(graph.of(i).begin(), graph.of(i).end());
    if (neighbors.empty()) neighbors.push_back(i);
    std::sort(neighbors.begin(), neighbors.end());
    weights.startVec(i);
    for (const int j : neighbors) weights.insertBack(i, j) = 1;
  }
  weights.finalize();
  return weights;
}

/// See `manifold_affinity`.
LLEC_DETAIL_LAZY Eigen::SparseMatrix<double> affinity_of(const NeighborGraph& graph,
                                                         const Length& length,
                                                         Vector<double> masses, int inner_count,
                                                         const Weigh& weigh) {
  const double mean = masses.mean();
  for (double& mass : masses) mass = std::max(mass / mean, tuned::faint);
  const Neighborhoods measured = measure_neighborhoods(length, graph, inner_count);
  LinkList links;
  const auto link_neighbors = [&](const NeighborGraph& neighbors, double share) {
    const SparseRows weights = weigh(neighbors);
    for (int i = 0; i < weights.rows(); ++i) {
      double sum = 0;
      for (SparseRows::InnerIterator entry(weights, i); entry; ++entry) {
        sum += std::abs(entry.value());
      }
      for (SparseRows::InnerIterator entry(weights, i); entry; ++entry) {
        const int j = entry.index();
        add_link(links, i, j,
                 share * masses[i] * std::abs(entry.value()) / sum * crowding(measured, i, j) *
                     fading(measured, i, j, length(i, j)));
      }
    }
  };
  link_neighbors(measured.inner, 1);
  link_neighbors(graph, tuned::outer_link_share);
  join_components(length, masses, graph, links);
  Eigen::SparseMatrix<double> affinity(graph.size(), graph.size());
  affinity.setFromTriplets(links.begin(), links.end());
  return affinity;
}

}  // namespace detail

/// `options` with the number of neighbours that `manifold_affinity` wants in its graph: 2.5 k.
inline EmbeddingOptions with_outer_neighbors(EmbeddingOptions options) {
  const double ratio = double{detail::tuned::full_neighborhood} / EmbeddingOptions{}.neighbors;
  options.neighbors = static_cast<int>(
      std::min(std::ceil(ratio * options.neighbors), double{std::numeric_limits<int>::max()}));
  return options;
}

/// How strongly points belong together: A = B + B', with
///
///     B_ij = w_i (|W_ij| + 0.03 |V_ij|) exp(-d_ij^2 / (s_i s_j)) (s / max(s_i, s_j))^2.5.
///
/// W and V are `reconstruction_weights` on the k nearest neighbours and on all in `graph`, each row
/// scaled to an absolute sum of 1; s_i is the mean distance to the latter, and s its median.
/// Components are joined by faint links over the narrowest gaps, so that A is connected.
///
/// \param points    D x p, a column per point; distinct.
/// \param weights   w, one per point: not negative, and not all zero.
/// \param graph     As from `find_neighbors(points, with_outer_neighbors(embedding))`.
/// \param embedding `neighbors` is k.
/// \param options   `regularization` and `links` are used.
/// \return p x p, symmetric and not negative.
template <class Points, class Weights>
Eigen::SparseMatrix<double> manifold_affinity(const Eigen::MatrixBase<Points>& points,
                                              const Eigen::MatrixBase<Weights>& weights,
                                              const NeighborGraph& graph,
                                              const EmbeddingOptions& embedding = {},
                                              const ManifoldOptions& options = {},
                                              const Execution& execution = {}) {
  Matrix<double> wide = points.template cast<double>();
  const VectorRef<double> masses(weights.template cast<double>());
  embedding.validate();
  options.validate();
  detail::check_points<double>("points", wide);
  detail::check_weights<double>(masses, wide.cols());
  detail::check_graph(graph);
  detail::check_point_count("graph.size()", graph.size(), wide.cols());
  wide *= detail::unit_scale(detail::largest_magnitude<double>(wide));
  EmbeddingOptions weighting;
  weighting.regularization = options.regularization;
  return detail::affinity_of(
      graph, [&](int a, int b) { return detail::distance_between(wide, a, b); },
      detail::near_one<double>(masses), embedding.neighbors,
      [&](const NeighborGraph& neighbors) {
        return options.links == Links::equal
                   ? detail::equal_weights(neighbors)
                   : reconstruction_weights(wide, neighbors, weighting, execution);
      });
}

}  // namespace llec
