#pragma once

#include <llec/core/errors.hpp>

namespace llec {

/// How strongly a point is linked to each of its neighbours, before long links are weakened.
enum class Links {
  reconstruction,  ///< By the size of its LLE weight.
  equal            ///< All alike: a plain neighbour graph.
};

/// How the embedding is cut into the pieces that are merged.
enum class Reading {
  lbg,     ///< LBG on the points' directions.
  peeling  ///< The paper's subspace peeling.
};

/// For `Mode::manifold`, which also takes `neighbors` and `radius` from `EmbeddingOptions`.
struct ManifoldOptions {
  /// The eigensolve's cost grows with the square of the count, which bounds it.
  static constexpr int cluster_limit = 512;
  static constexpr int most_levels = 8;  ///< The most that a `Result` has.

  /// The most points that are embedded; the others follow their neighbours. Raised to 16 per
  /// cluster.
  int landmarks = 4096;
  int most_clusters = 100;       ///< When the count is to be found.
  double regularization = 1e-2;  ///< Of the weights, as in `EmbeddingOptions`.
  Links links = Links::reconstruction;
  Reading reading = Reading::lbg;
  /// Whether outliers get `noise_label`, -1, in place of their neighbours' label.
  bool noise = false;
  /// From 0.1 to 10: more takes more points for outliers. It also bears on the confidence.
  double noise_strength = 1;
  /// The least weight of a cluster, which is its number of points if each has the weight 1. A
  /// smaller group joins its neighbour, even if that leaves fewer than `Options::clusters`.
  double least_size = 0;
  /// Whether a count that is found must be one that valleys in the density prove.
  bool proved_only = false;

  void validate() const {
    detail::require_at_least("manifold.landmarks", landmarks, 1);
    detail::require(most_clusters >= 1 && most_clusters <= cluster_limit, "manifold.most_clusters",
                    most_clusters, "be from 1 to ", cluster_limit);
    detail::require(regularization >= 1e-12 && regularization <= 1e12, "manifold.regularization",
                    regularization, "be from 1e-12 to 1e12");
    detail::require(noise_strength >= 0.1 && noise_strength <= 10, "manifold.noise_strength",
                    noise_strength, "be from 0.1 to 10");
    detail::require_non_negative("manifold.least_size", least_size);
    detail::require(links == Links::reconstruction || links == Links::equal, "manifold.links",
                    static_cast<int>(links), "be reconstruction or equal");
    detail::require(reading == Reading::lbg || reading == Reading::peeling, "manifold.reading",
                    static_cast<int>(reading), "be lbg or peeling");
  }
};

}  // namespace llec
