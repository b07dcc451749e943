#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include <llec/core/dense.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/simd/distance_screen.hpp>
#include <llec/refinement/partition.hpp>
#include <llec/refinement/tuning.hpp>

namespace llec::detail {

/// Bounds are widened by this share and by this much, which covers float's rounding and underflow.
inline constexpr float bound_margin = 1e-4F;
inline constexpr float least_bound = 1e-17F;

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/refinement/wide_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// The exact nearest centres of points in many dimensions, where boxes prune nothing. A point is
/// measured only against the centres whose lower bound does not rule them out. Bounds come from
/// matrix products; once a centre moves little, its old ones less the move will do (Elkan).
template <class Scalar>
class WideSearch {
 public:
  explicit WideSearch(InstructionSet set = best_instruction_set()) : set_(set) {}

  static bool pays(Index dimension, Index centers) {
    return dimension >= tuned::wide_dimensions && centers >= tuned::wide_centers(dimension);
  }

  /// Fills `labels` and squared `distances`. Every call must have the same points.
  void assign(const Matrix<Scalar>& points, const Matrix<Scalar>& centers,
              const Execution& execution, std::int32_t* labels, Scalar* distances) {
    const Index count = centers.cols();
    make_room(points.cols(), count);
    Buffer<float> moves(stride_);
    const std::vector<int> renewed = plan_renewal(centers, moves.data());
    std::optional<DistanceScreen<Scalar>> screen;
    if (!renewed.empty()) {
      screen.emplace(
          pick_columns<Scalar>(centers, renewed.data(), static_cast<Index>(renewed.size())), set_);
    }
    const auto search_run = [&](Index begin, Index end, int /*worker*/) {
      constexpr Index batch = tuned::wide_points_per_batch;
      typename DistanceScreen<Scalar>::Queries queries;
      Buffer<float> scratch(lower_.empty() ? batch * stride_ : 0);
      for (Index first = begin; first < end; first += batch) {
        const Index last = std::min(first + batch, end);
        float* lower = lower_.empty() ? scratch.data() : &lower_[first * stride_];
        if (screen) {
          screen->prepare(&points(0, first), last - first, queries);
          renew(*screen, renewed, queries, last - first, lower);
        }
        dispatch(set_, [&](auto target) {
          for (Index i = first; i < last; ++i, lower += stride_) {
            labels[i] = nearest_unexcluded(target, &points(0, i), centers.data(), points.rows(),
                                           count, moves.data(), lower, distances[i]);
          }
        });
      }
    };
    parallel_ranges(points.cols(), tuned::wide_points_per_task, execution, search_run);
    if (lower_.empty()) return;
    previous_ = centers;
    typical_distance2_ = 0;
    for (Index i = 0; i < points.cols(); ++i) typical_distance2_ += double{distances[i]};
    typical_distance2_ /= static_cast<double>(points.cols());
  }

 private:
  void make_room(Index size, Index count) {
    if (count <= stride_) return;
    stride_ = pad_to_lanes(count + count / 4);  // The swap rounds add a fifth.
    lower_ = Buffer<float>(size * stride_ <= tuned::most_kept_bounds ? size * stride_ : 0);
    drift_ = Buffer<double>(stride_);
    previous_.resize(0, 0);
  }

  /// Lists the centres whose bounds are to be computed afresh, and notes how far the others moved.
  std::vector<int> plan_renewal(const Matrix<Scalar>& centers, float* moves) {
    const double most_drift = tuned::stale_drift * std::sqrt(typical_distance2_);
    std::vector<int> renewed;
    for (int cell = 0; cell < centers.cols(); ++cell) {
      if (cell < previous_.cols()) {
        const double move = std::sqrt(
            double{column_distance2(&centers(0, cell), &previous_(0, cell), centers.rows())});
        moves[cell] = static_cast<float>(move * (1 + bound_margin)) + least_bound;
        drift_[cell] += move;
      }
      if (cell >= previous_.cols() || drift_[cell] > most_drift) renewed.push_back(cell);
    }
    // A renewal reads all the points, however few centres it is for.
    const bool few = static_cast<Index>(renewed.size()) < BoundTile::references / 4;
    if (few && centers.cols() <= previous_.cols()) renewed.clear();
    for (const int cell : renewed) drift_[cell] = moves[cell] = 0;
    return renewed;
  }

  void renew(const DistanceScreen<Scalar>& screen, const std::vector<int>& cells,
             const typename DistanceScreen<Scalar>::Queries& queries, Index count,
             float* lower) const {
    constexpr Index width = BoundTile::references;
    BoundTile tile;
    for (Index panel = 0; panel < screen.panels(); ++panel) {
      const int* listed = cells.data() + panel * width;
      const Index used = std::min(width, static_cast<Index>(cells.size()) - panel * width);
      for (Index first = 0; first < count; first += BoundTile::queries) {
        screen.bound(queries, first, panel, tile);
        for (Index q = 0; q < std::min(BoundTile::queries, count - first); ++q) {
          float* bounds = tile.lower.data() + q * width;
          for (Index j = 0; j < used; j += max_lanes) {
            Eigen::Map<Eigen::Array<float, max_lanes, 1>> run(bounds + j);
            run = run.max(0.0F).sqrt();
          }
          float* row = lower + (first + q) * stride_;
          for (Index j = 0; j < used; ++j) row[listed[j]] = bounds[j];
        }
      }
    }
  }

  InstructionSet set_;
  Index stride_ = 0;
  Buffer<float> lower_;      // Per point and centre, on the distance. Empty if too large to keep.
  Matrix<Scalar> previous_;  // The centres that those bounds hold for.
  Buffer<double> drift_;     // Of each, since its bounds were computed.
  double typical_distance2_ = 0;
};

template <class Scalar>
bool boxes_prune_enough(const PointBlocks<Scalar>& points, const Matrix<double>& centers) {
  if (!WideSearch<Scalar>::pays(points.dimension(), centers.cols())) return true;
  const CenterTable<Scalar> table(centers);
  Index candidates = 0;
  for (Index probe = 0; probe < tuned::box_probes; ++probe) {
    candidates += dispatch(best_instruction_set(), [&](auto target) {
      return count_candidates(target, points, table, probe * points.blocks() / tuned::box_probes);
    });
  }
  return !WideSearch<Scalar>::pays(points.dimension(), candidates / tuned::box_probes);
}

template <class Scalar>
Matrix<Scalar> as_columns(const PointBlocks<Scalar>& points, const Execution& execution) {
  const Index rows = points.dimension();
  Matrix<Scalar> columns(rows, points.size());
  parallel_ranges(points.size(), pass_grain(rows), execution,
                  [&](Index begin, Index end, int /*worker*/) {
                    for (Index i = begin; i < end; ++i) {
                      const Scalar* point = points.point(i);
                      for (Index axis = 0; axis < rows; ++axis)
                        columns(axis, i) = point[axis * block_size];
                    }
                  });
  return columns;
}

/// Lets `partition` search by `WideSearch` from the first time that it pays.
template <class Scalar>
void allow_wide_search(Partition<Scalar>& partition) {
  if (partition.dimension() < tuned::wide_dimensions) return;
  partition.prefer(
      [search = WideSearch<Scalar>()](const PointBlocks<Scalar>& points, Matrix<Scalar>& columns,
                                      const Matrix<double>& centers, const Execution& execution,
                                      std::int32_t* labels, Scalar* distances) mutable {
        if (columns.size() == 0) {
          if (boxes_prune_enough(points, centers)) return false;
          columns = as_columns(points, execution);
        }
        search.assign(columns, converted<Scalar, double>(centers), execution, labels, distances);
        return true;
      });
}

}  // namespace llec::detail
