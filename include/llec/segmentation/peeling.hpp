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
template <class Real>
class Peeler {
 public:
  Peeler(Sweep<Real> coordinates, Sweep<Real> colors, const SegmentationOptions& options)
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
      return peel_all(RandomSeeds<Real>(coordinates_, seed), execution);
    }
    if (options_.seed_rule == SeedRule::nearest_bth_neighbor) {
      return peel_all(BthNeighborSeeds<Real>(coordinates_, options_.seed_neighbor, execution),
                      execution);
    }
    const bool flattest = options_.seed_rule == SeedRule::most_linear_ball;
    return peel_all(BallSeeds<Real>(coordinates_, ball_radius_,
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
      subspace.origin /= coordinates_.scale();
      result.subspaces.push_back(std::move(subspace));
    }
    report(execution, Stage::segmentation, 1);
    return result;
  }

  Subspace fit_ball(int seed) {
    const Index count = coordinates_.within(seed, ball_radius_, ids_.data());
    const Real* center = coordinates_.point(seed);
    Vector<Real> origin = Vector<Real>::Zero(rows_);
    products_.setZero();
    add_offsets<Real>(coordinates_.data(), rows_, center, ids_.data(), count, 1, origin.data(),
                      products_.data());
    shape_.set(count, origin.data(), products_.data());
    origin = Eigen::Map<const Vector<Real>>(center, rows_) + origin / static_cast<Real>(count);
    return {seed, 0, std::move(origin),
            shape_.axes(std::min<Index>(options_.subspace_dimensions, rows_))};
  }

  /// Leaves in `ids_` the seed and the points near both its colour and the subspace.
  Index gather_members(const Subspace& subspace) {
    const Real tolerance2 =
        Sweep<Real>::squared(options_.subspace_tolerance * coordinates_.scale());
    const Index similar =
        colors_.within(static_cast<int>(subspace.seed), color_radius_, ids_.data());
    Index count = 0;
    for (Index i = 0; i < similar; ++i) {
      const int id = ids_[count] = colors_.id_at(ids_[i]);
      const Real distance2 = subspace_distance2<Real>(coordinates_.point(id), subspace.origin,
                                                      subspace.basis, offset_);
      count += (distance2 < tolerance2) | (id == subspace.seed);
    }
    return count;
  }

  Sweep<Real> coordinates_;
  Sweep<Real> colors_;
  const SegmentationOptions& options_;
  Index rows_;
  Real ball_radius_;
  Real color_radius_;
  Eigen::VectorXi ids_;  // Slots while searching, then the members' ids.
  Matrix<Real> products_;
  Vector<Real> offset_;
  BallShape<Real> shape_;
};

}  // namespace detail

/// Peels affine subspaces off an embedding until no point is left. Each round picks a seed, fits a
/// subspace to the ball around it in `coordinates` (d x p), and takes the points that are near both
/// that subspace and, in `points` (D x p), the seed. `seed` serves `SeedRule::random` alone.
template <class Coordinates, class Points>
Segmentation segment_subspaces(const Eigen::MatrixBase<Coordinates>& coordinates,
                               const Eigen::MatrixBase<Points>& points,
                               const SegmentationOptions& options = {}, std::uint64_t seed = 0,
                               const Execution& execution = {}) {
  using Real = detail::DoubleFor<typename Points::Scalar>;
  const MatrixRef<typename Coordinates::Scalar> embedded(coordinates);
  const MatrixRef<typename Points::Scalar> colors(points);
  options.validate();
  detail::require_at_least("threads", execution.threads, 0);
  detail::check_points<typename Coordinates::Scalar>("coordinates", embedded);
  detail::check_points<typename Points::Scalar>("points", colors);
  detail::require(embedded.cols() == colors.cols(), "coordinates.cols()", embedded.cols(),
                  "equal the number of points, ", colors.cols());
  detail::require_int_indices("the number of points", colors.cols());
  return detail::Peeler<Real>(detail::Sweep<Real>(embedded), detail::Sweep<Real>(colors), options)
      .run(seed, execution);
}

}  // namespace llec
