#pragma once

#include <vector>

#include <llec/core/checks.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/ranking.hpp>
#include <llec/pipeline/plan.hpp>
#include <llec/segmentation/segmentation.hpp>

// Calls the user's `CustomStages`, and checks what they return.
namespace llec::detail {

template <class Scalar>
LLEC_DETAIL_COLD NeighborGraph custom_neighbors(const MatrixRef<Scalar>& points, const Plan& plan) {
  NeighborGraph graph =
      plan.stages.neighbors(converted<double, Scalar>(points), plan.embedding, plan.execution);
  check_point_count("the size of the graph from stages.neighbors", graph.size(), points.cols());
  return graph;
}

template <class Scalar>
LLEC_DETAIL_COLD Matrix<double> custom_embedding(const MatrixRef<Scalar>& points,
                                                 const Plan& plan) {
  Matrix<double> coordinates =
      plan.stages.embedding(converted<double, Scalar>(points), plan.embedding, plan.execution);
  check_point_count("the number of columns from stages.embedding", coordinates.cols(),
                    points.cols());
  check_points<double>("the result of stages.embedding", coordinates);
  return coordinates;
}

/// Each label becomes a subspace of no dimensions at its first point, in the labels' order.
template <class Scalar>
LLEC_DETAIL_COLD Segmentation custom_segmentation(const MatrixRef<Scalar>& coordinates,
                                                  const MatrixRef<Scalar>& points, Index count,
                                                  const Plan& plan) {
  const Matrix<double> wide = converted<double, Scalar>(coordinates);
  const Eigen::VectorXi labels =
      plan.stages.segmentation(wide, converted<double, Scalar>(points), count, plan.execution);
  check_point_count("the number of labels from stages.segmentation", labels.size(), points.cols());
  Segmentation segmentation{Eigen::VectorXi(labels.size()), {}};
  std::vector<Subspace>& subspaces = segmentation.subspaces;
  for (const auto& [label, i] : ranked_by(labels.size(), [&](Index j) { return labels[j]; })) {
    if (subspaces.empty() || labels[subspaces.back().seed] != labels[i]) {
      Vector<double> origin(wide.rows());
      std::copy_n(&wide(0, i), wide.rows(), origin.data());
      subspaces.push_back({i, 0, std::move(origin), Matrix<double>(wide.rows(), 0)});
    }
    ++subspaces.back().size;
    segmentation.labels[i] = static_cast<int>(subspaces.size()) - 1;
  }
  return segmentation;
}

}  // namespace llec::detail
