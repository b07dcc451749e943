#pragma once

#include <llec/core/errors.hpp>

namespace llec {

/// How strongly a point is linked to each of its neighbours, before long links are weakened.
enum class Links {
  reconstruction,  ///< By the size of its LLE weight.
  equal            ///< All alike: a plain neighbour graph.
};

/// How the labels are read off the embedding.
enum class Reading {
  lbg,     ///< LBG on the points' directions.
  peeling  ///< The paper's subspace peeling.
};

/// For `Mode::manifold`, which also takes `neighbors` and `radius` from `EmbeddingOptions`.
struct ManifoldOptions {
  /// The eigensolve's cost grows with the square of the count, which bounds it.
  static constexpr int cluster_limit = 512;

  /// The most points that are embedded; the others follow their neighbours. Raised to 16 per
  /// cluster.
  int landmarks = 4096;
  int most_clusters = 50;        ///< When the count is to be found.
  double regularization = 1e-2;  ///< Of the weights, as in `EmbeddingOptions`.
  Links links = Links::reconstruction;
  Reading reading = Reading::lbg;
  /// Whether outliers get `noise_label`, -1, in place of their neighbours' label.
  bool noise = false;

  void validate() const {
    detail::require_at_least("manifold.landmarks", landmarks, 1);
    detail::require(most_clusters >= 1 && most_clusters <= cluster_limit, "manifold.most_clusters",
                    most_clusters, "be from 1 to ", cluster_limit);
    detail::require(regularization >= 1e-12 && regularization <= 1e12, "manifold.regularization",
                    regularization, "be from 1e-12 to 1e12");
    detail::require(links == Links::reconstruction || links == Links::equal, "manifold.links",
                    static_cast<int>(links), "be reconstruction or equal");
    detail::require(reading == Reading::lbg || reading == Reading::peeling, "manifold.reading",
                    static_cast<int>(reading), "be lbg or peeling");
  }
};

}  // namespace llec
