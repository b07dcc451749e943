#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include <llec/core/column_math.hpp>
#include <llec/core/random.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

/// Writes the columns in [begin, end) nearer than sqrt(radius2) to `center` to `found`, and returns
/// their number.
template <int Rows = Eigen::Dynamic, class Real>
Index columns_within(const Real* center, const Real* points, Index rows, Index begin, Index end,
                     Real radius2, int* found) {
  if constexpr (Rows == Eigen::Dynamic) {
    if (rows == 2) return columns_within<2>(center, points, 2, begin, end, radius2, found);
    if (rows == 3) return columns_within<3>(center, points, 3, begin, end, radius2, found);
  }
  Index count = 0;
  for (Index column = begin; column < end; ++column) {
    found[count] = static_cast<int>(column);
    count += column_distance2<Rows>(center, points + column * rows, rows) < radius2;
  }
  return count;
}

/// A shrinking point set, sorted along one direction. Points near one another are near in that
/// order, so a search reads one contiguous strip, and removing a point costs next to nothing.
/// The direction is oblique because embeddings tend to lie along their axes.
template <class Real>
class Sweep {
 public:
  template <class Scalar>
  explicit Sweep(const MatrixRef<Scalar>& points)
      : rows_(points.rows()),
        slots_(points.cols()),
        size_(points.cols()),
        scale_(exact_unit_scale<Real>(points.cwiseAbs().maxCoeff())),
        slack_(static_cast<Real>(rows_ * rows_) * 0x1p-50),
        points_(rows_, slots_),
        keys_(slots_),
        ids_(slots_),
        slot_of_(slots_) {
    Vector<Scalar> low = points.col(0);
    Vector<Scalar> high = low;
    for (Index i = 1; i < slots_; ++i) {
      low = low.cwiseMin(points.col(i));
      high = high.cwiseMax(points.col(i));
    }
    Vector<Real> direction =
        high.template cast<Real>() * scale_ - low.template cast<Real>() * scale_;
    diagonal_ = direction.norm();
    Random random(0);
    for (Real& component : direction) component *= 1 + random.uniform();
    direction *= diagonal_ > 1e-100 ? 1 / direction.norm() : 0;

    std::vector<std::pair<Real, int>> order(static_cast<std::size_t>(slots_));
    Vector<Real> point(rows_);
    for (int i = 0; i < slots_; ++i) {
      point = points.col(i).template cast<Real>() * scale_;
      order[static_cast<std::size_t>(i)] = {column_dot(point.data(), direction.data(), rows_), i};
    }
    std::sort(order.begin(), order.end());
    int slot = 0;
    for (const auto& [key, id] : order) {
      points_.col(slot) = points.col(id).template cast<Real>() * scale_;
      keys_[slot] = key;
      ids_[slot] = id;
      slot_of_[id] = slot++;
    }
  }

  [[nodiscard]] Index rows() const { return rows_; }

  /// How many points remain.
  [[nodiscard]] Index size() const { return size_; }

  /// Points and lengths in here are the caller's times this power of two.
  [[nodiscard]] Real scale() const { return scale_; }

  /// Of the bounding box of all the points.
  [[nodiscard]] Real diagonal() const { return diagonal_; }

  [[nodiscard]] bool contains(int id) const { return slot_of_[id] >= 0; }
  [[nodiscard]] const Real* point(int id) const { return at(slot_of_[id]); }

  /// A column per slot. Removing points moves the others to new slots.
  [[nodiscard]] const Real* data() const { return points_.data(); }
  [[nodiscard]] int id_at(Index slot) const { return ids_[slot]; }

  /// The square of a length, kept above 0 so that equal points are always within it.
  static Real squared(Real length) {
    return std::max(length * length, std::numeric_limits<Real>::min());
  }

  /// Calls `visit(id)` for each remaining point.
  template <class Visit>
  void for_each(const Visit& visit) const {
    for (Index slot = 0; slot < slots_; ++slot) {
      if (ids_[slot] >= 0) visit(ids_[slot]);
    }
  }

  /// Writes the slots of the remaining points nearer than `radius` to point `id`, itself included,
  /// to `found`, which has room for all the points. Returns their number.
  Index within(int id, Real radius, int* found) const {
    const Index center = slot_of_[id];
    const Real* keys = keys_.data();
    const Real reach = radius + slack_;
    const Index begin = std::lower_bound(keys, keys + center, keys[center] - reach) - keys;
    const Index end = std::upper_bound(keys + center, keys + slots_, keys[center] + reach) - keys;
    return columns_within(at(center), data(), rows_, begin, end, squared(radius), found);
  }

  /// The squared distance from point `id` to its `rank`-th nearest, for a rank below `size()`.
  /// `nearest` is scratch space for `rank` values.
  Real neighbor_distance2(int id, Index rank, Real* nearest) const {
    return rows_ == 2 ? select<2>(slot_of_[id], rank, nearest)
                      : select<Eigen::Dynamic>(slot_of_[id], rank, nearest);
  }

  /// Calls `visit(id, bound)` for each remaining point, with a lower bound of its
  /// `neighbor_distance2`: the same distance measured along the direction alone.
  template <class Visit>
  void bound_neighbor_distances(Index rank, const Visit& visit) {
    compact();
    Index first = 0;  // Of the rank + 1 consecutive points that reach least far.
    for (Index slot = 0; slot < slots_; ++slot) {
      const Real key = keys_[slot];
      while (first + rank + 1 < slots_ && keys_[first + rank + 1] - key < key - keys_[first]) {
        ++first;
      }
      const Real reach = std::max(key - keys_[first], keys_[first + rank] - key);
      const Real bound = std::max<Real>(reach - slack_, 0);
      visit(ids_[slot], bound * bound);
    }
  }

  void remove(const int* ids, Index count) {
    for (Index i = 0; i < count; ++i) {
      const int slot = std::exchange(slot_of_[ids[i]], -1);
      ids_[slot] = -1;
      points_(0, slot) = std::numeric_limits<Real>::infinity();  // Fails every distance test.
    }
    size_ -= count;
    if (4 * size_ < 3 * slots_) compact();
  }

 private:
  [[nodiscard]] const Real* at(Index slot) const { return points_.data() + slot * rows_; }

  template <int Rows>
  Real select(Index center, Index rank, Real* nearest) const {
    std::fill_n(nearest, rank, std::numeric_limits<Real>::infinity());
    const Real* origin = at(center);
    Real& worst = nearest[rank - 1];
    const auto offer = [&](Index slot) {
      const Real gap = std::max<Real>(std::abs(keys_[slot] - keys_[center]) - slack_, 0);
      if (gap * gap >= worst) return false;
      const Real distance2 = column_distance2<Rows>(origin, at(slot), rows_);
      if (distance2 < worst) {
        // An insertion into the sorted values, without a branch to mispredict.
        for (Index i = rank - 1; i > 0; --i) {
          nearest[i] = std::min(nearest[i], std::max(nearest[i - 1], distance2));
        }
        nearest[0] = std::min(nearest[0], distance2);
      }
      return true;
    };
    bool down = true;
    bool up = true;
    for (Index step = 1; down || up; ++step) {
      down = down && center - step >= 0 && offer(center - step);
      up = up && center + step < slots_ && offer(center + step);
    }
    return worst;
  }

  void compact() {
    if (size_ == slots_) return;
    int kept = 0;
    for (Index slot = 0; slot < slots_; ++slot) {
      const int id = ids_[slot];
      if (id < 0) continue;
      points_.col(kept) = points_.col(slot);
      keys_[kept] = keys_[slot];
      ids_[kept] = id;
      slot_of_[id] = kept++;
    }
    slots_ = kept;
  }

  Index rows_;
  Index slots_;  // In use, by remaining points and by those removed since the last compaction.
  Index size_;
  Real scale_;
  Real slack_;  // Above the rounding error of a difference of keys.
  Real diagonal_ = 0;
  Matrix<Real> points_;
  Vector<Real> keys_;
  Eigen::VectorXi ids_;
  Eigen::VectorXi slot_of_;
};

}  // namespace llec::detail
