#pragma once

#include <algorithm>
#include <array>
#include <limits>

#include <llec/core/types.hpp>
#include <llec/refinement/lbg_rounds.hpp>

namespace llec::detail {

struct Partner {
  double cost;
  Index cell;
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/refinement/merge_kernels.inl>
#include <llec/core/simd/for_each_target.inl>

namespace llec::detail {

/// Ward's agglomeration: joining cells a and b adds |a - b|^2 / (1/w_a + 1/w_b) to the error.
/// A pinned centre has infinite weight.
class CellMerger {
 public:
  CellMerger(const Centers& centers, const Vector<double>& weights)
      : pinned_(centers.pinned),
        count_(centers.count()),
        positions_(Eigen::ArrayXXd::Zero(pad_to_lanes(count_), centers.positions.rows())),
        lightness_(Eigen::ArrayXd::Zero(positions_.rows())),
        cheapest_(count_),
        partner_(count_) {
    positions_.topRows(count_) = centers.positions.transpose();
    lightness_.segment(pinned_, count_ - pinned_) =
        1 / weights.tail(count_ - pinned_).array().max(1e-100);
    for (Index cell = pinned_; cell < count_; ++cell) find_partner(cell);
  }

  /// `count` is at least 1 and at least the number of pinned centres.
  Matrix<double> merge_down_to(Index count) {
    while (count_ > count) {
      const auto costs = cheapest_.segment(pinned_, count_ - pinned_);
      const Index cell = std::find(&cheapest_[pinned_], &cheapest_[count_ - 1], costs.minCoeff()) -
                         cheapest_.data();
      // A merge never makes another cheaper, so a stale cost is a lower bound and can wait.
      if (partner_[cell] == stale) {
        find_partner(cell);
      } else {
        merge(cell, partner_[cell]);
      }
    }
    return positions_.topRows(count_).transpose();
  }

 private:
  static constexpr Index stale = -1;

  void find_partner(Index cell) {
    const Partner partner = dispatch(set_, [&](auto target) {
      return cheapest_partner(target, positions_.data(), lightness_.data(), positions_.cols(),
                              positions_.rows(), count_, cell);
    });
    cheapest_[cell] = partner.cost;
    partner_[cell] = partner.cell;
  }

  /// Dissolves `gone` into `kept`; the last cell takes its place.
  void merge(Index gone, Index kept) {
    const double share = lightness_[kept] / (lightness_[kept] + lightness_[gone]);
    positions_.row(kept) += share * (positions_.row(gone) - positions_.row(kept));
    lightness_[kept] = share * lightness_[gone];
    partner_[kept] = stale;
    const Index last = --count_;
    positions_.row(gone) = positions_.row(last);
    lightness_[gone] = lightness_[last];
    cheapest_[gone] = cheapest_[last];
    partner_[gone] = partner_[last];
    for (Index cell = pinned_; cell < count_; ++cell) {
      if (partner_[cell] == gone || partner_[cell] == kept) partner_[cell] = stale;
      if (partner_[cell] == last) partner_[cell] = gone;
    }
  }

  Index pinned_;
  Index count_;
  Eigen::ArrayXXd positions_;  ///< A row per cell.
  Eigen::ArrayXd lightness_;   ///< 1 / weight.

  Eigen::ArrayXd cheapest_;
  Buffer<Index> partner_;
  InstructionSet set_ = best_instruction_set();
};

/// Merges the cheapest pairs of the cells that `partition` is assigned to, until `count` remain.
template <class Scalar>
void merge_cheapest(const Partition<Scalar>& partition, Centers& centers, Index count) {
  if (centers.count() <= count) return;
  Vector<double> weights(centers.count());
  for (Index cell = 0; cell < centers.count(); ++cell) weights[cell] = partition.cell_weight(cell);
  move_to_means(partition, centers);
  centers.positions = CellMerger(centers, weights).merge_down_to(count);
}

}  // namespace llec::detail
