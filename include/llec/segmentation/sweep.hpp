#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>

#include <llec/core/column_math.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/random.hpp>
#include <llec/core/ranking.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/types.hpp>
#include <llec/segmentation/scans.hpp>

namespace llec::detail {

/// A shrinking point set, sorted along one direction. Points near one another are near in that
/// order, so a search reads one contiguous strip, and removing a point costs next to nothing.
/// The direction is oblique because embeddings tend to lie along their axes.
LLEC_DETAIL_LAZY class Sweep {
 public:
  template <class Scalar>
  explicit Sweep(const MatrixRef<Scalar>& points)
      : rows_(points.rows()),
        slots_(points.cols()),
        size_(points.cols()),
        scale_(unit_scale<double>(largest_magnitude<Scalar>(points))),
        slack_(static_cast<double>(rows_ * rows_) * 0x1p-50),
        points_(rows_, slots_),
        keys_(slots_),
        ids_(slots_),
        slot_of_(slots_) {
    const Matrix<double> given = scaled(converted<double, Scalar>(points), scale_);
    const Vector<double> direction = oblique_direction(given);
    const auto key_of = [&](Index i) { return column_dot(&given(0, i), direction.data(), rows_); };
    int slot = 0;
    for (const auto& [key, id] : ranked_by(slots_, key_of)) {
      std::copy_n(&given(0, id), rows_, &points_(0, slot));
      keys_[slot] = key;
      ids_[slot] = static_cast<int>(id);
      slot_of_[id] = slot++;
    }
  }

  [[nodiscard]] Index rows() const { return rows_; }

  /// How many points remain.
  [[nodiscard]] Index size() const { return size_; }

  /// Points and lengths in here are the caller's times this power of two.
  [[nodiscard]] double scale() const { return scale_; }

  /// Of the bounding box of all the points.
  [[nodiscard]] double diagonal() const { return diagonal_; }

  [[nodiscard]] bool contains(int id) const { return slot_of_[id] >= 0; }
  [[nodiscard]] const double* point(int id) const { return at(slot_of_[id]); }

  /// A column per slot. Removing points moves the others to new slots.
  [[nodiscard]] const double* data() const { return points_.data(); }
  [[nodiscard]] int id_at(Index slot) const { return ids_[slot]; }

  /// The square of a length, kept above 0 so that equal points are always within it, and below
  /// the distance of removed points so that they never are.
  static double squared(double length) {
    length = std::min(length, longest);
    return std::max(length * length, std::numeric_limits<double>::min());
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
  Index within(int id, double radius, int* found) const {
    const Index center = slot_of_[id];
    const double* keys = keys_.data();
    const double reach = radius + slack_;
    const Index begin = std::lower_bound(keys, keys + center, keys[center] - reach) - keys;
    const Index end = std::upper_bound(keys + center, keys + slots_, keys[center] + reach) - keys;
    return columns_within(at(center), data(), rows_, begin, end, squared(radius), found);
  }

  /// The squared distance from point `id` to its `rank`-th nearest, for a rank below `size()`.
  /// `nearest` is scratch space for as many values as there were points.
  double neighbor_distance2(int id, Index rank, double* nearest) const {
    const Index center = slot_of_[id];
    if (rows_ != 2) return select<Eigen::Dynamic>(center, rank, nearest);
    return rank <= 4 ? select_few(center, rank) : select<2>(center, rank, nearest);
  }

  /// Calls `visit(id, bound)` for each remaining point, with a lower bound of its
  /// `neighbor_distance2`: the same distance measured along the direction alone.
  template <class Visit>
  void bound_neighbor_distances(Index rank, const Visit& visit) {
    compact();
    Index first = 0;  // Of the rank + 1 consecutive points that reach least far.
    for (Index slot = 0; slot < slots_; ++slot) {
      const double key = keys_[slot];
      while (first + rank + 1 < slots_ && keys_[first + rank + 1] - key < key - keys_[first]) {
        ++first;
      }
      const double reach = std::max(key - keys_[first], keys_[first + rank] - key);
      const double bound = std::max<double>(reach - slack_, 0);
      visit(ids_[slot], bound * bound);
    }
  }

  void remove(const int* ids, Index count) {
    for (Index i = 0; i < count; ++i) {
      const int slot = std::exchange(slot_of_[ids[i]], -1);
      ids_[slot] = -1;
      points_(0, slot) = removed;
    }
    size_ -= count;
    if (4 * size_ < 3 * slots_) compact();
  }

 private:
  /// Far above any distance between points, which are scaled to about 1.
  static constexpr double longest = 1e100;
  /// A removed point's first coordinate. It fails every distance test, and its square is finite.
  static constexpr double removed = 1e150;

  /// Of length 1, or 0 if the points are all equal. Also sets `diagonal_`.
  Vector<double> oblique_direction(const Matrix<double>& points) {
    Vector<double> direction(rows_);
    for (Index row = 0; row < rows_; ++row) {
      double low = points(row, 0);
      double high = low;
      for (Index i = 1; i < points.cols(); ++i) {
        low = std::min(low, points(row, i));
        high = std::max(high, points(row, i));
      }
      direction[row] = high - low;
    }
    diagonal_ = direction.norm();
    Random random(0);
    for (Index row = 0; row < rows_; ++row) direction[row] *= 1 + random.uniform();
    return scaled(direction, diagonal_ > 1e-100 ? 1 / direction.norm() : 0);
  }

  [[nodiscard]] const double* at(Index slot) const { return points_.data() + slot * rows_; }

  /// Whether the keys alone put `slot`, and so every slot past it, too far from `center`.
  [[nodiscard]] bool beyond(Index slot, Index center, double distance2) const {
    const double gap = std::max<double>(std::abs(keys_[slot] - keys_[center]) - slack_, 0);
    return gap * gap >= distance2;
  }

  /// Widens a window around `center` until nothing outside it can be among the nearest.
  template <int Rows>
  double select(Index center, Index rank, double* nearest) const {
    double worst = longest * longest;
    Index count = 0;
    const auto collect = [&](Index from, Index to) {
      for (Index slot = from; slot < to; ++slot) {
        const double distance2 = nearest[count] =
            column_distance2<Rows>(at(center), at(slot), rows_);
        count += distance2 < worst;
      }
    };
    Index begin = center;
    Index end = center + 1;
    for (Index step = rank;; step += step / 2 + 1) {
      const bool down = begin > 0 && !beyond(begin - 1, center, worst);
      const bool up = end < slots_ && !beyond(end, center, worst);
      if (!down && !up) return worst;
      const Index before = count;
      const Index wider_begin = down ? std::max<Index>(begin - step, 0) : begin;
      const Index wider_end = up ? std::min(end + step, slots_) : end;
      collect(wider_begin, std::exchange(begin, wider_begin));
      collect(std::exchange(end, wider_end), wider_end);
      if (count > before && count >= rank) {
        worst = keep_least(nearest, count, rank);
        count = rank;
      }
    }
  }

  /// The same in the plane for a rank of at most 4, with the nearest kept in registers.
  [[nodiscard]] double select_few(Index center, Index rank) const {
    constexpr double none = longest * longest;
    double first = rank > 3 ? none : 0;
    double second = rank > 2 ? none : 0;
    double third = rank > 1 ? none : 0;
    double worst = none;
    const auto offer = [&](Index slot) {
      const double distance2 = column_distance2<2>(data() + 2 * center, data() + 2 * slot, 2);
      worst = std::min(worst, std::max(third, distance2));
      third = std::min(third, std::max(second, distance2));
      second = std::min(second, std::max(first, distance2));
      first = std::min(first, distance2);
    };
    Index down = center - 1;
    Index up = center + 1;
    for (bool open = true; open;) {
      open = false;
      if (down >= 0 && !beyond(down, center, worst)) {
        for (const Index stop = std::max<Index>(down - 8, -1); down > stop; --down) offer(down);
        open = true;
      }
      if (up < slots_ && !beyond(up, center, worst)) {
        for (const Index stop = std::min(up + 8, slots_); up < stop; ++up) offer(up);
        open = true;
      }
    }
    return worst;
  }

  void compact() {
    if (size_ == slots_) return;
    int kept = 0;
    for (Index slot = 0; slot < slots_; ++slot) {
      const int id = ids_[slot];
      if (id < 0) continue;
      for (Index row = 0; row < rows_; ++row) points_(row, kept) = points_(row, slot);
      keys_[kept] = keys_[slot];
      ids_[kept] = id;
      slot_of_[id] = kept++;
    }
    slots_ = kept;
  }

  Index rows_;
  Index slots_;  // In use, by remaining points and by those removed since the last compaction.
  Index size_;
  double scale_;
  double slack_;  // Above the rounding error of a difference of keys.
  double diagonal_ = 0;
  Matrix<double> points_;
  Vector<double> keys_;
  Eigen::VectorXi ids_;
  Eigen::VectorXi slot_of_;
};

}  // namespace llec::detail
