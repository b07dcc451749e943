#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include <llec/core/column_math.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/types.hpp>
#include <llec/refinement/listed_columns.hpp>
#include <llec/refinement/point_blocks.hpp>
#include <llec/refinement/tuning.hpp>

namespace llec::detail {

/// Fills `labels` and squared `distances`, which hold whole blocks.
template <class Scalar>
void assign_points(const PointBlocks<Scalar>& points, const CenterTable<Scalar>& centers,
                   const Execution& execution, std::int32_t* labels, Scalar* distances,
                   InstructionSet set = best_instruction_set()) {
  const Index block_cost = points.dimension() * std::min(centers.count, tuned::usual_candidates);
  const Index grain = std::max<Index>(1, tuned::search_task_cost / block_cost);
  parallel_ranges(points.blocks(), grain, execution, [&](Index begin, Index end, int /*worker*/) {
    dispatch(set, [&](auto target) {
      assign_blocks(target, points, centers, begin, end, labels, distances);
    });
  });
}

/// A search that may stand in for `assign_points`, and returns whether it did. It keeps a copy of
/// the points in `columns`, one to a column, which it makes when it first needs it.
template <class Scalar>
using CenterSearch = std::function<bool(const PointBlocks<Scalar>& points, Matrix<Scalar>& columns,
                                        const Matrix<double>& centers, const Execution& execution,
                                        std::int32_t* labels, Scalar* distances)>;

/// For each cell, sums over its points; or the changes to them.
struct CellSums {
  CellSums(Index dimension, Index cells)
      : points(zeros<double>(dimension, cells)), weights(cells), sizes(cells) {}

  void add(const CellSums& changes) {
    add_multiple(points.data(), 1.0, changes.points.data(), points.size());
    for (Index cell = 0; cell < weights.size(); ++cell) {
      weights[cell] += changes.weights[cell];
      sizes[cell] += changes.sizes[cell];
    }
  }

  Matrix<double> points;  ///< Weighted.
  Buffer<double> weights;
  Buffer<Index> sizes;  ///< Points of weight above 0.
};

/// Weighted points divided among the cells of the centres last passed to `assign`.
template <class Scalar>
class Partition {
 public:
  /// The points and their weights are of moderate size.
  Partition(Index dimension, const PointSource<Scalar>& source, Vector<Scalar> weights,
            Execution execution)
      : points_(dimension, weights.size(), source, execution),
        weights_(std::move(weights)),
        total_weight_(weights_.template cast<double>().sum()),
        execution_(std::move(execution)),
        labels_(points_.blocks() * block_size, unassigned),
        next_labels_(labels_.size()),
        distances_(labels_.size()),
        sums_(points_.dimension(), 0) {}

  void prefer(CenterSearch<Scalar> search) { search_ = std::move(search); }

  /// Gives each point to its nearest centre and returns the distortion.
  double assign(const Matrix<double>& centers) {
    if (centers.cols() == cells_ &&
        std::equal(centers.data(), centers.data() + centers.size(), assigned_to_.data())) {
      return distortion_;
    }
    assigned_to_ = centers;
    cells_ = centers.cols();
    if (cells_ > sums_.weights.size()) {
      sums_.points = with_columns(sums_.points, cells_);
      sums_.weights.resize(cells_);
      sums_.sizes.resize(cells_);
    }
    if (!search_ ||
        !search_(points_, columns_, centers, execution_, next_labels_.data(), distances_.data())) {
      assign_points(points_, CenterTable<Scalar>(centers), execution_, next_labels_.data(),
                    distances_.data(), set_);
    }
    move_changed_points();
    distortion_ = 0;
    for (Index first = 0; first < size(); first += 256) {  // Short sums keep a float accurate.
      const Index count = std::min<Index>(256, size() - first);
      distortion_ += static_cast<double>(
          weights_.segment(first, count).dot(distances().segment(first, count)));
    }
    distortion_ /= total_weight_;
    return distortion_;
  }

  [[nodiscard]] Index size() const { return points_.size(); }
  [[nodiscard]] Index dimension() const { return points_.dimension(); }
  [[nodiscard]] Index cells() const { return cells_; }
  /// The weighted mean of the squared distances.
  [[nodiscard]] double distortion() const { return distortion_; }

  [[nodiscard]] const Execution& execution() const { return execution_; }
  [[nodiscard]] double coordinate(Index axis, Index i) const {
    return points_.point(i)[axis * block_size];
  }
  [[nodiscard]] const Vector<Scalar>& weights() const { return weights_; }
  [[nodiscard]] Eigen::Map<const Eigen::VectorXi> labels() const {
    return {labels_.data(), size()};
  }
  /// Squared, from each point to its centre.
  [[nodiscard]] Eigen::Map<const Vector<Scalar>> distances() const {
    return {distances_.data(), size()};
  }
  /// A point's part in the distortion, times the total weight.
  [[nodiscard]] double error(Index i) const {
    return static_cast<double>(weights_[i]) * static_cast<double>(distances_[i]);
  }

  [[nodiscard]] bool empty(Index cell) const { return sums_.sizes[cell] == 0; }
  [[nodiscard]] double cell_weight(Index cell) const { return sums_.weights[cell]; }
  [[nodiscard]] double cell_mean(Index axis, Index cell) const {
    return sums_.points(axis, cell) / sums_.weights[cell];
  }

 private:
  static constexpr std::int32_t unassigned = -1;

  /// After the first rounds few points change cell, so the sums are updated, not rebuilt.
  void move_changed_points() {
    const Index cells = sums_.weights.size();
    // Each part has sums of its own, which must be few beside its points.
    const Index least_part = std::max(tuned::least_moved_part, 8 * cells * dimension());
    const Index parts = std::clamp<Index>(size() / least_part, 1, tuned::most_moved_parts);
    std::vector<CellSums> changes;
    for (Index part = 1; part < parts; ++part) changes.emplace_back(dimension(), cells);
    run_tasks(parts, execution_, [&](Index part, int /*worker*/) {
      CellSums& sums = part == 0 ? sums_ : changes.data()[part - 1];
      const Index blocks = points_.blocks();
      const Index end = fraction_of(blocks, part + 1, parts);
      for (Index block = fraction_of(blocks, part, parts); block < end; ++block) {
        const Index first = block * block_size;
        dimension() == 3 ? move_points<3>(first, sums) : move_points<0>(first, sums);
      }
    });
    for (const CellSums& more : changes) sums_.add(more);
    std::swap(labels_, next_labels_);
    clear_rounding_residue();
  }

  /// Those of the block at `first` that changed. `Dimension` is 0 if it is not fixed.
  template <int Dimension>
  void move_points(Index first, CellSums& sums) const {
    std::uint64_t changed = dispatch(set_, [&](auto target) {
      return changed_labels(target, &labels_[first], &next_labels_[first]);
    });
    if (size() - first < block_size) changed &= (std::uint64_t{1} << (size() - first)) - 1;
    for (; changed != 0; changed &= changed - 1) {
      const Index i = first + lowest_bit(changed);
      if (weights_[i] == 0) continue;
      if (labels_[i] != unassigned) add<Dimension>(i, labels_[i], -1, sums);
      add<Dimension>(i, next_labels_[i], 1, sums);
    }
  }

  template <int Dimension = 0>
  void add(Index i, Index cell, int sign, CellSums& sums) const {
    const double weight = sign * static_cast<double>(weights_[i]);
    const Index axes = Dimension > 0 ? Dimension : dimension();
    double* sum = sums.points.data() + cell * axes;
    if (Dimension == 0 && columns_.size() > 0) {
      dispatch(set_, [&](auto target) { add_column(target, &columns_(0, i), weight, axes, sum); });
    } else {
      const Scalar* point = points_.point(i);
      LLEC_DETAIL_UNROLL_AXES
      for (Index axis = 0; axis < axes; ++axis) {
        sum[axis] += weight * static_cast<double>(point[axis * block_size]);
      }
    }
    sums.weights[cell] += weight;
    sums.sizes[cell] += sign;
  }

  /// A heavy point that passes through a light cell cancels the digits of its sums. Such a cell
  /// is rare, and then all sums are built again.
  void clear_rounding_residue() {
    Buffer<double>& weights = sums_.weights;
    peak_weights_.resize(weights.size());
    bool cancelled = false;
    for (Index cell = 0; cell < weights.size(); ++cell) {
      if (empty(cell)) {
        std::fill_n(&sums_.points(0, cell), dimension(), 0.0);
        weights[cell] = peak_weights_[cell] = 0;
      } else {
        cancelled = cancelled || weights[cell] <= 1e-8 * peak_weights_[cell];
        peak_weights_[cell] = std::max(peak_weights_[cell], weights[cell]);
      }
    }
    if (!cancelled) return;
    sums_ = CellSums(dimension(), weights.size());
    for (Index i = 0; i < size(); ++i) {
      if (weights_[i] > 0) add(i, labels_[i], 1, sums_);
    }
    peak_weights_ = sums_.weights;
  }

  PointBlocks<Scalar> points_;
  CenterSearch<Scalar> search_;
  Matrix<Scalar> columns_;
  Vector<Scalar> weights_;
  double total_weight_;
  Execution execution_;
  InstructionSet set_ = best_instruction_set();
  Buffer<std::int32_t> labels_;
  Buffer<std::int32_t> next_labels_;
  Buffer<Scalar> distances_;
  CellSums sums_;
  Buffer<double> peak_weights_;
  Matrix<double> assigned_to_;
  Index cells_ = 0;
  double distortion_ = 0;
};

}  // namespace llec::detail
