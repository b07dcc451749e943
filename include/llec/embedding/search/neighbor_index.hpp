#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include <nanoflann.hpp>

#include <llec/core/column_math.hpp>
#include <llec/core/equal_columns.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/principal_axes.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/types.hpp>
#include <llec/embedding/tuning.hpp>

namespace llec::detail {

struct FoundNeighbor {
  double distance2;
  int index;

  bool operator<(const FoundNeighbor& other) const {
    return distance2 < other.distance2 || (distance2 == other.distance2 && index < other.index);
  }
};

/// Either the `count` nearest points or, if `radius` is above 0, all within it.
struct NeighborRule {
  int count;
  double radius;
};

/// Exact neighbour search. The tree holds each distinct point once, so copies cost nothing. In
/// many dimensions it holds projections onto a few principal axes: their distances are lower
/// bounds, and only the points that pass are measured in full.
LLEC_DETAIL_LAZY class NeighborIndex {
 public:
  template <class Scalar>
  explicit NeighborIndex(const MatrixRef<Scalar>& points, const Execution& execution = {1})
      : groups_(equal_columns<Scalar>(points)),
        next_copy_(filled(points.cols(), -1)),
        scale_(unit_scale<double>(largest_magnitude<Scalar>(points))),
        distinct_(points.rows(), groups_.first.size()) {
    parallel_ranges(distinct_.cols(), pass_grain(distinct_.rows()), execution,
                    [&](Index begin, Index end, int /*worker*/) {
                      for (Index group = begin; group < end; ++group) {
                        for (Index row = 0; row < points.rows(); ++row) {
                          distinct_(row, group) =
                              double{points(row, groups_.first[group])} * scale_;
                        }
                      }
                    });
    Eigen::VectorXi last = groups_.first;
    for (int i = 0; i < points.cols(); ++i) {
      int& previous = last[groups_.group_of[i]];
      if (previous != i) next_copy_[previous] = i;
      previous = i;
    }
    build_tree(execution);
  }

  // The tree refers to the members.
  NeighborIndex(const NeighborIndex&) = delete;
  NeighborIndex& operator=(const NeighborIndex&) = delete;

  [[nodiscard]] const EqualColumns& groups() const { return groups_; }

  /// A column per group, multiplied by `scale()` so that squares neither overflow nor vanish.
  [[nodiscard]] const Matrix<double>& distinct() const { return distinct_; }
  [[nodiscard]] double scale() const { return scale_; }

  /// The neighbours of a group's points, nearest first, leaving out the group itself. Returns how
  /// many groups the tree could not rule out.
  Index search_group(Index group, NeighborRule rule, std::vector<FoundNeighbor>& found) const {
    return Collector(*this, distinct_.col(group).data(), group, rule, found)
        .run(keys().col(group).data());
  }

  /// The same for any point, which is already multiplied by `scale()`.
  Index search(const double* point, NeighborRule rule, std::vector<FoundNeighbor>& found) const {
    Vector<double> key(axes_.cols());
    project(point, key.data());
    return Collector(*this, point, -1, rule, found).run(projected() ? key.data() : point);
  }

  /// `search` among the listed groups alone, for points in too many dimensions for the tree.
  void search_among(const std::vector<int>& groups, const double* point, NeighborRule rule,
                    std::vector<FoundNeighbor>& found) const {
    Collector collector(*this, point, -1, rule, found);
    for (const int group : groups) collector.addPoint(0, static_cast<std::uint32_t>(group));
    std::sort(found.begin(), found.end());
  }

 private:
  /// `Rows` is the keys' dimension, or -1 for any.
  template <int Rows>
  struct Keys {
    const Matrix<double>* matrix;

    [[nodiscard]] std::size_t kdtree_get_point_count() const {
      return static_cast<std::size_t>(matrix->cols());
    }
    [[nodiscard]] double kdtree_get_pt(std::size_t column, std::size_t row) const {
      return matrix
          ->data()[column * static_cast<std::size_t>(Rows > 0 ? Rows : matrix->rows()) + row];
    }
    template <class Box>
    bool kdtree_get_bbox(Box& /*box*/) const {
      return false;
    }
  };

  template <int Rows>
  struct Tree {
    explicit Tree(const Matrix<double>& matrix)
        : keys{&matrix},
          index(static_cast<int>(matrix.rows()), keys,
                nanoflann::KDTreeSingleIndexAdaptorParams(tuned::tree_leaf_size)) {}

    Keys<Rows> keys;
    nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Keys<Rows>>,
                                        Keys<Rows>, Rows>
        index;
  };

  /// A nanoflann result set that breaks ties by index and expands groups into their points.
  class Collector {
   public:
    using DistanceType = double;
    using IndexType = std::uint32_t;

    Collector(const NeighborIndex& index, const double* point, Index skipped, NeighborRule rule,
              std::vector<FoundNeighbor>& found)
        : index_(index), point_(point), skipped_(skipped), found_(found) {
      found.clear();
      if (rule.radius > 0) {
        const double radius = rule.radius * index.scale_;
        limit_to(radius * radius);
      } else {
        capacity_ = static_cast<std::size_t>(rule.count);
      }
    }

    Index run(const double* key) {
      if (index_.color_tree_) {
        index_.color_tree_->index.findNeighbors(*this, key, {});
      } else {
        index_.tree_->index.findNeighbors(*this, key, {});
      }
      if (capacity_ == 0) std::sort(found_.begin(), found_.end());
      return measured_;
    }

    [[nodiscard]] double worstDist() const { return key_limit_; }
    [[nodiscard]] bool full() const { return true; }
    [[nodiscard]] bool empty() const { return found_.empty(); }
    [[nodiscard]] std::size_t size() const { return found_.size(); }
    void sort() {}

    bool addPoint(double distance2, IndexType place) {
      const auto group = static_cast<Index>(place);
      if (distance2 > key_limit_ || group == skipped_) return true;
      ++measured_;
      if (index_.projected()) {
        const Matrix<double>& distinct = index_.distinct_;
        distance2 = column_distance2(point_, distinct.col(group).data(), distinct.rows());
      }
      if (distance2 > limit_) return true;
      int copy = index_.groups_.first[group];
      while (copy >= 0 && offer({distance2, copy})) copy = index_.next_copy_[copy];
      return true;
    }

   private:
    bool offer(const FoundNeighbor& candidate) {
      if (capacity_ == 0 || found_.size() < capacity_) {
        found_.push_back(candidate);
        if (capacity_ == 0) return true;
      } else if (!(candidate < found_.back())) {
        return false;
      }
      std::size_t place = found_.size() - 1;
      for (; place > 0 && candidate < found_[place - 1]; --place) found_[place] = found_[place - 1];
      found_[place] = candidate;
      if (found_.size() == capacity_) limit_to(found_.back().distance2);
      return true;
    }

    /// The tree's limit is a little wider, to let ties and its own rounding errors through.
    void limit_to(double distance2) {
      limit_ = distance2;
      key_limit_ = distance2 * (1 + 1e-6) + index_.slack_;
    }

    const NeighborIndex& index_;
    const double* point_;
    Index skipped_;
    std::vector<FoundNeighbor>& found_;
    std::size_t capacity_ = 0;  // 0: no bound.
    Index measured_ = 0;
    double limit_ = std::numeric_limits<double>::max();
    double key_limit_ = std::numeric_limits<double>::max();
  };

  [[nodiscard]] bool projected() const { return axes_.size() > 0; }
  [[nodiscard]] const Matrix<double>& keys() const {
    return projected() ? projections_ : distinct_;
  }

  /// Relative to the first point, so that an offset costs no precision.
  void project(const double* point, double* key) const {
    if (!projected()) return;
    Vector<double> offset(distinct_.rows());
    std::copy_n(point, offset.size(), offset.data());
    add_multiple(offset.data(), -1.0, distinct_.data(), offset.size());
    for (Index j = 0; j < axes_.cols(); ++j) {
      key[j] = column_dot(offset.data(), axes_.col(j).data(), offset.size());
    }
  }

  void build_tree(const Execution& execution) {
    if (distinct_.rows() > tuned::most_tree_dimensions) {
      axes_ = rough_principal_axes(distinct_, tuned::tree_axes);
      projections_.resize(axes_.cols(), distinct_.cols());
      Buffer<double> reach2(distinct_.cols());
      parallel_ranges(distinct_.cols(), pass_grain(distinct_.rows()), execution,
                      [&](Index begin, Index end, int /*worker*/) {
                        for (Index i = begin; i < end; ++i) {
                          const double* point = distinct_.col(i).data();
                          project(point, projections_.col(i).data());
                          reach2[i] = column_distance2(point, distinct_.data(), distinct_.rows());
                        }
                      });
      // Keys are off by e < 1e-12 * reach, and (r + e)^2 <= r^2 (1 + 1e-6) + about 1e6 e^2.
      slack_ += 1e-18 * largest_magnitude(reach2.data(), reach2.size());
    }
    if (keys().rows() == 3) {
      color_tree_.emplace(keys());
    } else {
      tree_.emplace(keys());
    }
  }

  EqualColumns groups_;
  Eigen::VectorXi next_copy_;  // The next equal point, or -1.
  double scale_;
  Matrix<double> distinct_;
  Matrix<double> axes_;
  Matrix<double> projections_;
  double slack_ = std::numeric_limits<double>::min();
  std::optional<Tree<3>> color_tree_;
  std::optional<Tree<-1>> tree_;
};

}  // namespace llec::detail
