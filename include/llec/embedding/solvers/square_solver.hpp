#pragma once

#include <algorithm>
#include <numeric>
#include <utility>

#include <llec/core/buffer.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/finite.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/eigenpairs.hpp>
#include <llec/embedding/tuning.hpp>

namespace llec::detail {

/// Solves (I - W) x = b, or its transpose, for two right-hand sides at once: BiCGStab (van der
/// Vorst), preconditioned by symmetric over-relaxation. With omega W = L + U, it iterates on
///
///     omega (I - L)^-1 (I - W) (I - U)^-1 v = t + (I - L)^-1 (v + (omega - 2) t),
///
/// where t = (I - U)^-1 v, so a step reads W once (Eisenstat). The systems are singular, and each b
/// must be in their range.
LLEC_DETAIL_LAZY_REAL class SquareSolver {
 public:
  static constexpr Index sides = 2;  ///< With more, the vectors no longer fit the cache.
  using Panel = Eigen::Array<Real, sides, Eigen::Dynamic>;  ///< A row per right-hand side.

  /// `weights` is W by rows, or by columns for the transpose. Its diagonal is empty.
  template <class Sparse>
  SquareSolver(const Sparse& weights, int most_steps)
      : size_(weights.outerSize()), most_steps_(most_steps) {
    for (int i = 0; i < size_; ++i) {
      for (typename Sparse::InnerIterator entry(weights, i); entry; ++entry) {
        (entry.index() < i ? lower_ : upper_).push_back({i, entry.index(), omega * entry.value()});
      }
    }
    std::reverse(upper_.begin(), upper_.end());
    interleave(lower_);
    interleave(upper_);
  }

  /// Replaces b by x. Returns false if some residual is still above `tolerance` times its start
  /// after `most_steps`. `execution` is told of progress.
  bool solve(Panel& b, double tolerance, const Execution& execution) const {
    Panel residual = omega * b;
    sweep(lower_, residual);
    const Panel shadow = residual;
    Panel direction = residual;
    Panel direction_image(sides, size_);
    Panel residual_image(sides, size_);
    Panel scratch(sides, size_);
    b.setZero();
    PerSide rho = dot(shadow, residual);
    const PerSide goal = rho * tolerance * tolerance;
    PerSide left = rho;
    for (int step = 0; (left > goal).any(); ++step) {
      if (step == most_steps_) return false;
      report(execution, Stage::eigensolve, 0.5);
      // A side that has converged takes steps of length 0.
      const auto ratio = [&](const PerSide& above, const PerSide& below) {
        PerSide ratios = PerSide::Zero();
        for (Index side = 0; side < sides; ++side) {
          if (left[side] > goal[side] && below[side] != 0) ratios[side] = above[side] / below[side];
        }
        return ratios;
      };
      apply(direction, scratch, direction_image);
      const PerSide alpha = ratio(rho, dot(shadow, direction_image));
      for (Index i = 0; i < size_; ++i) residual.col(i) -= alpha * direction_image.col(i);
      apply(residual, scratch, residual_image);
      const PerSide zeta =
          ratio(dot(residual_image, residual), dot(residual_image, residual_image));
      for (Index i = 0; i < size_; ++i) {
        b.col(i) += alpha * direction.col(i) + zeta * residual.col(i);
        residual.col(i) -= zeta * residual_image.col(i);
      }
      const PerSide previous = std::exchange(rho, dot(shadow, residual));
      const PerSide beta = ratio(rho * alpha, previous * zeta);
      for (Index i = 0; i < size_; ++i) {
        direction.col(i) =
            residual.col(i) + beta * (direction.col(i) - zeta * direction_image.col(i));
      }
      left = dot(residual, residual);
      if (!all_finite(left.data(), sides)) return false;
    }
    sweep(upper_, b);
    return all_finite(b.data(), b.size());
  }

 private:
  using PerSide = Eigen::Array<Real, sides, 1>;
  static constexpr double omega = tuned::over_relaxation;

  struct Entry {
    int row;
    int column;
    double value;
  };

  /// Orders a triangle's entries so that those which wait for each other lie apart: by how many
  /// steps lead up to each.
  void interleave(Buffer<Entry>& entries) const {
    Buffer<int> depth_of_row(size_);
    Buffer<int> depths(entries.size());
    Buffer<Index> starts(entries.size() + 2);
    for (Index e = 0; e < entries.size(); ++e) {
      int& depth = depth_of_row[entries[e].row];
      depths[e] = depth = std::max(depth, depth_of_row[entries[e].column]) + 1;
      ++starts[depth + 1];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    Buffer<Entry> sorted(entries.size());
    for (Index e = 0; e < entries.size(); ++e) sorted[starts[depths[e]]++] = entries[e];
    entries.swap(sorted);
  }

  /// x <- (I - triangle)^-1 x.
  static void sweep(const Buffer<Entry>& triangle, Panel& x) {
    const auto at = [values = x.data()](Index i) {
      return Eigen::Map<PerSide>(values + sides * i);
    };
    for (const Entry& entry : triangle) {
      const PerSide added = entry.value * at(entry.column);
      at(entry.row) += added;
    }
  }

  void apply(const Panel& v, Panel& t, Panel& image) const {
    t = v;
    sweep(upper_, t);
    image = v + (omega - 2) * t;
    sweep(lower_, image);
    image += t;
  }

  static PerSide dot(const Panel& a, const Panel& b) {
    PerSide sum = PerSide::Zero();
    for (Index i = 0; i < a.cols(); ++i) sum += a.col(i) * b.col(i);
    return sum;
  }

  Index size_;
  int most_steps_;
  Buffer<Entry> lower_;  // In an order in which they can be applied one by one.
  Buffer<Entry> upper_;
};

}  // namespace llec::detail
