#pragma once

#include <algorithm>
#include <tuple>

#include <llec/core/execution.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/types.hpp>
#include <llec/segmentation/subspace_fit.hpp>
#include <llec/segmentation/sweep.hpp>
#include <llec/segmentation/tuning.hpp>

namespace llec::detail {

/// The fullest and the most linear ball. Each ball is measured once; after that, the points that
/// leave are subtracted from the balls that held them.
LLEC_DETAIL_LAZY class BallSeeds {
 public:
  /// With `flat_dimensions` from 1 to d - 1 the thinnest ball wins and fullness only breaks ties.
  BallSeeds(Sweep<>& points, double radius, Index flat_dimensions, const Execution& execution)
      : points_(points),
        execution_(execution),
        radius_(radius),
        flat_dimensions_(flat_dimensions < points.rows() ? flat_dimensions : 0),
        counts_(points.size()),
        thickness_(filled(points.size(), 0.0)),
        measured_spread_(points.size()),
        sums_(flat_dimensions_ > 0 ? points.rows() * (points.rows() + 1) : 0, points.size()) {
    for_remaining(points.size(), [&](int id, Scratch& scratch) { measure(id, scratch); });
  }

  [[nodiscard]] int next() const {
    const auto score = [&](int id) { return std::make_tuple(thickness_[id], -counts_[id], id); };
    int best = -1;
    points_.for_each([&](int id) {
      if (best < 0 || score(id) < score(best)) best = id;
    });
    return best;
  }

  void remove(const int* ids, Index count) {
    const Index rows = points_.rows();
    Matrix<double> gone(rows, count);
    for (Index i = 0; i < count; ++i) std::copy_n(points_.point(ids[i]), rows, gone.col(i).data());
    points_.remove(ids, count);
    for_remaining(count, [&](int id, Scratch& scratch) {
      const Index lost = columns_within(points_.point(id), gone.data(), rows, 0, count,
                                        Sweep<>::squared(radius_), scratch.columns.data());
      if (lost == 0) return;
      counts_[id] -= static_cast<int>(lost);
      if (flat_dimensions_ == 0) return;
      accumulate(id, gone.data(), lost, -1, scratch);
      // What is left of a much larger sum is mostly rounding error.
      if (spread(id) < 1e-2 * measured_spread_[id]) measure(id, scratch);
    });
  }

 private:
  struct Scratch {
    Eigen::VectorXi columns;
    BallShape<> shape;
  };

  template <class Body>
  void for_remaining(Index partners, const Body& body) {
    const Index total = counts_.size();
    const double done = 1 - static_cast<double>(points_.size()) / static_cast<double>(total);
    parallel_ranges(total, ceil_div(tuned::ball_pairs_per_task, partners + 16), execution_,
                    [&](Index begin, Index end, int worker) {
                      if (worker == 0) report(execution_, Stage::segmentation, done);
                      Scratch scratch{Eigen::VectorXi(total + 1), BallShape<>(points_.rows())};
                      for (auto id = static_cast<int>(begin); id < end; ++id) {
                        if (points_.contains(id)) body(id, scratch);
                      }
                    });
  }

  void measure(int id, Scratch& scratch) {
    counts_[id] = static_cast<int>(points_.within(id, radius_, scratch.columns.data()));
    if (flat_dimensions_ == 0) return;
    std::fill_n(&sums_(0, id), sums_.rows(), 0.0);
    accumulate(id, points_.data(), counts_[id], 1, scratch);
    measured_spread_[id] = spread(id);
  }

  void accumulate(int id, const double* source, Index count, double sign, Scratch& scratch) {
    double* sum = sums_.col(id).data();
    double* products = sum + points_.rows();
    add_offsets(source, points_.rows(), points_.point(id), scratch.columns.data(), count, sign, sum,
                products);
    scratch.shape.set(counts_[id], sum, products);
    // Any m + 1 points lie in an m-dimensional subspace, which says nothing about them.
    thickness_[id] =
        counts_[id] > flat_dimensions_ + 1 ? scratch.shape.thickness(flat_dimensions_) : 1;
  }

  /// The sum of the squared distances from the ball's points to its centre.
  [[nodiscard]] double spread(int id) const {
    const Index rows = points_.rows();
    return trace_of(&sums_(rows, id), rows);
  }

  Sweep<>& points_;
  const Execution& execution_;
  double radius_;
  Index flat_dimensions_;
  Eigen::VectorXi counts_;
  Vector<double> thickness_;
  Vector<double> measured_spread_;
  Matrix<double> sums_;  // Per point, the d + d * d sums of `add_offsets`.
};

}  // namespace llec::detail
