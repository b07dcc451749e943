#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include <llec/embedding/embedding.hpp>
#include <llec/embedding/embedding_options.hpp>
#include <llec/embedding/search/indexed_points.hpp>
#include <llec/embedding/search/neighbor_search.hpp>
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
    std::fill_n(placed, embedding_dimension * points.cols(), 0.0);
    const auto place_run = [&](const NeighborSearch<>& search, const Matrix<double>& queries,
                               Index begin, Index end) {
      WeightSolver<> solver(options_.regularization);
      search.run(begin, end, [&](Index i, std::vector<FoundNeighbor>& found) {
        const auto point = queries.col(i);
        if (found.empty()) index_->search(point.data(), {options_.neighbors, 0}, found);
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
      });
    };
    search_others(*index_, {options_.neighbors, options_.radius}, points, execution, place_run);
  }

  [[nodiscard]] PlacerState state() const override {
    return {
        data_dimension,          embedding_dimension,
        indexed_points(*index_), {coordinates_.data(), coordinates_.data() + coordinates_.size()},
        options_.neighbors,      options_.radius,
        options_.regularization, unit_length};
  }

 private:
  std::unique_ptr<const NeighborIndex<>> index_;
  Matrix<double> coordinates_;
  EmbeddingOptions options_;
};

/// Places points exactly as the placer that gave `state` does. A damaged state is a bad argument.
LLEC_DETAIL_LAZY std::shared_ptr<const Placer> restored_placer(const PlacerState& state) {
  const MatrixRef<double> points = checked_columns("points", state.points, state.data_dimension);
  const MatrixRef<double> coordinates =
      checked_columns("coordinates", state.coordinates, state.embedding_dimension);
  check_point_count("the number of coordinates", coordinates.cols(), points.cols());
  EmbeddingOptions options;
  options.neighbors = state.neighbors;
  options.radius = state.radius;
  options.regularization = state.regularization;
  options.validate();
  return std::make_shared<const NeighborPlacer<>>(std::make_unique<const NeighborIndex<>>(points),
                                                  coordinates, options, state.unit_length);
}

}  // namespace llec::detail
