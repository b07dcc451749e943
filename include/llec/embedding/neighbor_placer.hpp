#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include <llec/core/parallel.hpp>
#include <llec/embedding/embedding.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/neighbor_index.hpp>
#include <llec/embedding/weights.hpp>

namespace llec::detail {

/// Gives a point the mix of its neighbours' coordinates that best reconstructs it from them.
LLEC_DETAIL_LAZY class NeighborPlacer : public Placer {
 public:
  /// `coordinates` has a column per point of `index`.
  NeighborPlacer(std::unique_ptr<const NeighborIndex<>> index, Matrix<double> coordinates,
                 const EmbeddingOptions& options, bool by_direction)
      : Placer(index->distinct().rows(), coordinates.rows(), by_direction),
        index_(std::move(index)),
        coordinates_(std::move(coordinates)),
        options_(options) {}

  void place(const MatrixRef<double>& points, double* placed,
             const Execution& execution) const override {
    const double size = largest_magnitude<double>(points) * index_->scale();
    require(size < 1e150, "the points' size relative to the training data", size, "be below 1e150");
    std::fill_n(placed, embedding_dimension * points.cols(), 0.0);
    const auto place_run = [&](Index begin, Index end) {
      WeightSolver<> solver(options_.regularization);
      std::vector<FoundNeighbor> found;
      Vector<double> point;
      for (Index i = begin; i < end; ++i) {
        point = points.col(i) * index_->scale();
        index_->search(point, {options_.neighbors, options_.radius}, found);
        if (found.empty()) index_->search(point, {options_.neighbors, 0}, found);
        if (found.front().distance2 == 0) found.resize(1);
        Matrix<double>& offsets = solver.offsets(point.size(), static_cast<Index>(found.size()));
        Index j = 0;
        for (const FoundNeighbor& other : found) {
          offsets.col(j++) = index_->distinct().col(index_->groups().group_of[other.index]) - point;
        }
        const double* weight = solver.solve().data();
        for (const FoundNeighbor& other : found) {
          add_multiple(placed + i * embedding_dimension, *weight++, &coordinates_(0, other.index),
                       embedding_dimension);
        }
      }
    };
    parallel_stage(Stage::neighbors, points.cols(), tuned::points_per_task(points.rows()),
                   execution, place_run);
  }

 private:
  std::unique_ptr<const NeighborIndex<>> index_;
  Matrix<double> coordinates_;
  EmbeddingOptions options_;
};

}  // namespace llec::detail
