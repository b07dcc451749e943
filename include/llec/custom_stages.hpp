#pragma once

#include <functional>

#include <llec/core/execution.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/neighbor_graph.hpp>

namespace llec {

/// Stages of your own, which `Pipeline` runs in place of the library's. An empty one is not
/// replaced. Each is called on the calling thread, and its exceptions pass through.
///
/// `points` is D x p: the landmarks, or every point under `Procedure::paper` and in `embed`. They
/// are in the data's units, with these exceptions: under the spectral angle they have length 1, and
/// an image's landmarks are in its working space, where black and white are sqrt(3) apart.
struct CustomStages {
  /// In place of `find_neighbors`. `options.radius` is in the units of `points`.
  std::function<NeighborGraph(const MatrixRef<double>& points, const EmbeddingOptions& options,
                              const Execution& execution)>
      neighbors;

  /// In place of the neighbours, the weights and the eigensolve. Returns a column per point; the
  /// segmentation's tolerances expect rows of about unit variance.
  std::function<Matrix<double>(const MatrixRef<double>& points, const EmbeddingOptions& options,
                               const Execution& execution)>
      embedding;

  /// In place of `segment_for_count`. Returns a label per point, of any values. `count` is the
  /// number of centres wanted, or 0; the clusters' means are split or merged to it afterwards.
  std::function<Eigen::VectorXi(const MatrixRef<double>& coordinates,
                                const MatrixRef<double>& points, Index count,
                                const Execution& execution)>
      segmentation;
};

}  // namespace llec
