#pragma once

#include <vector>

#include <llec/core/types.hpp>

namespace llec {

/// An affine subspace of the embedding, and the cluster that it took.
struct Subspace {
  Index seed = 0;         ///< The point at the centre of the ball.
  Index size = 0;         ///< How many points it took, the seed among them.
  Vector<double> origin;  ///< The ball's mean.
  Matrix<double> basis;   ///< d x min(m, d), orthonormal.
};

struct Segmentation {
  Eigen::VectorXi labels;           ///< Per point, its place in `subspaces`.
  std::vector<Subspace> subspaces;  ///< In the order in which they were peeled off.
};

}  // namespace llec
