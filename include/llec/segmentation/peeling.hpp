#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include <llec/core/checks.hpp>
#include <llec/core/column_math.hpp>
#include <llec/core/equal_columns.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/types.hpp>
#include <llec/segmentation/ball_seeds.hpp>
#include <llec/segmentation/seed_rules.hpp>
#include <llec/segmentation/segmentation.hpp>
#include <llec/segmentation/segmentation_options.hpp>
#include <llec/segmentation/subspace_fit.hpp>
#include <llec/segmentation/sweep.hpp>

namespace llec {
namespace detail {

/// Seed, ball, fit, peel off, repeat. Uses up its two point sets.
LLEC_DETAIL_LAZY class Peeler {
 public:
  Peeler(Sweep<> coordinates, Sweep<> colors, const SegmentationOptions& options)
      : coordinates_(std::move(coordinates)),
        colors_(std::move(colors)),
        options_(options),
        rows_(coordinates_.rows()),
        ball_radius_((options.ball_radius > 0 ? options.ball_radius : options.subspace_tolerance) *
                     coordinates_.scale()),
        color_radius_(options.color_tolerance * (options.color_unit > 0
                                                     ? options.color_unit * colors_.scale()
                                                     : colors_.diagonal() / std::sqrt(3.0))),
        ids_(coordinates_.size() + 1),
        products_(rows_, rows_),
        shape_(rows_) {}

  Segmentation run(std::uint64_t seed, const Execution& execution) {
    if (options_.seed_rule == SeedRule::random) {
      return peel_all(RandomSeeds<>(coordinates_, seed), execution);
    }
    if (options_.seed_rule == SeedRule::nearest_bth_neighbor) {
      return peel_all(BthNeighborSeeds<>(coordinates_, options_.seed_neighbor, execution),
                      execution);
    }
    const bool flattest = options_.seed_rule == SeedRule::most_linear_ball;
    return peel_all(BallSeeds<>(coordinates_, ball_radius_,
                                flattest ? options_.subspace_dimensions : 0, execution),
                    execution);
  }

 private:
  template <class Rule>
  Segmentation peel_all(Rule rule, const Execution& execution) {
    const auto total = static_cast<double>(coordinates_.size());
    Segmentation result{Eigen::VectorXi(coordinates_.size()), {}};
    while (coordinates_.size() > 0) {
      report(execution, Stage::segmentation, 1 - static_cast<double>(coordinates_.size()) / total);
      Subspace subspace = fit_ball(rule.next());
      subspace.size = gather_members(subspace);
      for (Index i = 0; i < subspace.size; ++i) {
        result.labels[ids_[i]] = static_cast<int>(result.subspaces.size());
      }
      rule.remove(ids_.data(), subspace.size);
      colors_.remove(ids_.data(), subspace.size);
      multiply_by(subspace.origin.data(), 1 / coordinates_.scale(), rows_);
      result.subspaces.push_back(std::move(subspace));
    }
    report(execution, Stage::segmentation, 1);
    return result;
  }

  Subspace fit_ball(int seed) {
    const Index count = coordinates_.within(seed, ball_radius_, ids_.data());
    const double* center = coordinates_.point(seed);
    Vector<double> origin = filled(rows_, 0.0);
    std::fill_n(products_.data(), products_.size(), 0.0);
    add_offsets(coordinates_.data(), rows_, center, ids_.data(), count, 1, origin.data(),
                products_.data());
    shape_.set(count, origin.data(), products_.data());
    for (Index i = 0; i < rows_; ++i)
      origin[i] = center[i] + origin[i] / static_cast<double>(count);
    return {seed, 0, std::move(origin),
            shape_.axes(std::min<Index>(options_.subspace_dimensions, rows_))};
  }

  /// Leaves in `ids_` the seed and the points near both its colour and the subspace.
  Index gather_members(const Subspace& subspace) {
    const double tolerance2 = Sweep<>::squared(options_.subspace_tolerance * coordinates_.scale());
    const Index similar =
        colors_.within(static_cast<int>(subspace.seed), color_radius_, ids_.data());
    Index count = 0;
    for (Index i = 0; i < similar; ++i) {
      const int id = ids_[count] = colors_.id_at(ids_[i]);
      const double distance2 =
          subspace_distance2(coordinates_.point(id), subspace.origin, subspace.basis, offset_);
      count += (distance2 < tolerance2) | (id == subspace.seed);
    }
    return count;
  }

  Sweep<> coordinates_;
  Sweep<> colors_;
  const SegmentationOptions& options_;
  Index rows_;
  double ball_radius_;
  double color_radius_;
  Eigen::VectorXi ids_;  // Slots while searching, then the members' ids.
  Matrix<double> products_;
  Vector<double> offset_;
  BallShape<> shape_;
};

}  // namespace detail

/// Peels affine subspaces off an embedding until no point is left.
///
/// Each round picks a seed y*, fits a subspace with projection P to the ball around it, and takes
/// the points with |y - P y| < epsilon 1 and |x - x*| < epsilon 2.
/// \param coordinates The embedding y, d x p.
/// \param points      The data x, D x p.
/// \param seed        Serves `SeedRule::random` alone.
template <class Coordinates, class Points>
Segmentation segment_subspaces(const Eigen::MatrixBase<Coordinates>& coordinates,
                               const Eigen::MatrixBase<Points>& points,
                               const SegmentationOptions& options = {}, std::uint64_t seed = 0,
                               const Execution& execution = {}) {
  const MatrixRef<typename Coordinates::Scalar> embedded(coordinates);
  const MatrixRef<typename Points::Scalar> colors(points);
  options.validate();
  detail::require_at_least("threads", execution.threads, 0);
  detail::check_points<typename Coordinates::Scalar>("coordinates", embedded);
  detail::check_points<typename Points::Scalar>("points", colors);
  detail::check_point_count("coordinates.cols()", embedded.cols(), colors.cols());
  detail::require_int_indices("the number of points", colors.cols());
  return detail::Peeler<>(detail::Sweep<>(embedded), detail::Sweep<>(colors), options)
      .run(seed, execution);
}

}  // namespace llec
