#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>
#include <vector>

#include <llec/core/equal_columns.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/scaling.hpp>
#include <llec/manifold/distance_graph.hpp>
#include <llec/manifold/joining.hpp>
#include <llec/manifold/sample.hpp>
#include <llec/manifold/tuning.hpp>

namespace llec::detail {

/// The landmarks of points that are known only by distances: every distinct point with weight.
LLEC_DETAIL_LAZY class GraphLandmarks {
 public:
  /// Each keeps its nearest `neighbors`. `given` must outlive this.
  GraphLandmarks(const GivenDistances& given, const Vector<double>& weights, int neighbors,
                 const Execution& execution)
      : given_(given), landmark_of_(static_cast<std::size_t>(given.size), -1) {
    group_copies(weights, execution);
    nearest_.resize(firsts_.size());
    double longest = 0;
    Gap widest_within{0, 0, 0};  // Between a point and itself, or its copies.
    for_each_distance(execution, [&](int from, int to, double distance) {
      const int a = landmark_at(from);
      const int b = landmark_at(to);
      longest = std::max(longest, distance);
      if (a < 0 || b < 0) return;
      if (a == b) {
        if (distance > widest_within.width) widest_within = {from, to, distance};
        return;
      }
      ++listed_;
      offer(a, {distance, b}, static_cast<std::size_t>(neighbors));
      offer(b, {distance, a}, static_cast<std::size_t>(neighbors));
    });
    if (widest_within.width > tuned::negligible_length * longest)
      reject_as_no_copies(widest_within);
    scale_ = unit_scale(longest);
  }

  [[nodiscard]] Index size() const { return static_cast<Index>(firsts_.size()); }
  /// Per point; -1 for one without weight.
  [[nodiscard]] const std::vector<int>& landmark_of() const { return landmark_of_; }
  /// How many distances to other landmarks were given for a point, on average.
  [[nodiscard]] Index listed_neighbors() const { return ceil_div(listed_, given_.size); }
  /// The factor from the given distances to `length`.
  [[nodiscard]] double scale() const { return scale_; }

  /// Between two landmarks. Where it is unknown, they are farther apart than a neighbourhood of the
  /// longest edges reaches.
  [[nodiscard]] double length(int a, int b) const {
    if (a == b) return 0;
    if (given_.between) return scale_ * given_.between(firsts_.data()[a], firsts_.data()[b]);
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)}) {
      for (const Ranked& neighbor : nearest_.data()[from]) {
        if (neighbor.second == to) return scale_ * neighbor.first;
      }
    }
    return 2 * tuned::full_neighborhood;
  }

  [[nodiscard]] NeighborGraph graph() const {
    NeighborGraph graph{filled(size() + 1, 0), {}};
    std::vector<int> indices;
    for (Index i = 0; i < size(); ++i) {
      for (const Ranked& neighbor : nearest_.data()[i]) {
        indices.push_back(static_cast<int>(neighbor.second));
      }
      require_int_indices("the number of neighbour pairs", static_cast<Index>(indices.size()));
      graph.offsets[i + 1] = static_cast<int>(indices.size());
    }
    graph.indices = Eigen::VectorXi::Map(indices.data(), static_cast<Index>(indices.size()));
    return graph;
  }

  /// The weights and observations; it has no points.
  [[nodiscard]] ManifoldSample sample(const Vector<double>& weights, Index clusters) const {
    ManifoldSample sample{{}, filled(size(), 0.0), {}, size(), total_weight_of<double>(weights)};
    const Vector<double> moderate = near_one<double>(weights);
    const double sum = moderate.sum();
    for (int point = 0; point < weights.size(); ++point) {
      if (landmark_at(point) >= 0) sample.weights[landmark_at(point)] += moderate[point] / sum;
    }
    sample.observations = sample.weights;
    for (double& share : sample.observations) {
      share = observations_of(share, sample.total_weight, size(), clusters);
    }
    discount_ties(sample.observations);
    return sample;
  }

 private:
  [[noreturn]] static void reject_as_no_copies(const Gap& gap) {
    if (gap.from == gap.to) {
      reject("the distance from point ", gap.from, " to itself is ", gap.width,
             ", but must be 0; give distances, not similarities");
    }
    reject("the distance from point ", gap.from, " to point ", gap.to, " is ", gap.width,
           ", but distances of 0 make them copies; 0 cannot stand for a distance that is left out");
  }

  /// In coarse data, such as counts or ratings, copies arise by chance. So a pile that is no
  /// farther from its neighbour than the closest other points are, counts as one observation.
  void discount_ties(Vector<double>& observations) const {
    double step = std::numeric_limits<double>::max();
    for (Index i = 0; i < size(); ++i) {
      if (observations[i] > 1 || nearest_.data()[i].empty()) continue;
      step = std::min(step, nearest_.data()[i].front().first);
    }
    const auto is_a_step_away = [&](const std::vector<Ranked>& list) {
      return !list.empty() && std::abs(list.front().first - step) < tuned::negligible_length * step;
    };
    // A lone point beside some piles makes no grid.
    Index stepping = 0;
    for (Index i = 0; i < size(); ++i)
      stepping += observations[i] == 1 && is_a_step_away(nearest_.data()[i]);
    for (Index i = 0; i < size() && stepping >= tuned::least_group; ++i) {
      if (is_a_step_away(nearest_.data()[i])) observations[i] = 1;
    }
  }

  [[nodiscard]] int landmark_at(int point) const { return landmark_of_.data()[point]; }

  template <class Visit>
  void for_each_distance(const Execution& execution, const Visit& visit) const {
    std::vector<Ranked> known;
    for (int point = 0; point < given_.size; ++point) {
      if (point % tuned::probe_count == 0) report(execution, Stage::neighbors, point, given_.size);
      known.clear();
      given_.read(point, known);
      for (const auto& [distance, other] : known) visit(point, static_cast<int>(other), distance);
    }
  }

  void group_copies(const Vector<double>& weights, const Execution& execution) {
    DisjointSets copies(given_.size);
    for_each_distance(execution, [&](int from, int to, double distance) {
      if (distance == 0 && weights[from] > 0 && weights[to] > 0) copies.join(from, to);
    });
    for (int point = 0; point < given_.size; ++point) {
      if (weights[point] == 0) continue;
      const int first = copies.first_of(point);
      landmark_of_.data()[point] = first < point ? landmark_at(first) : static_cast<int>(size());
      if (first == point) firsts_.push_back(point);
    }
  }

  /// Keeps the list sorted, at most `most` long, and with the shortest distance to each landmark.
  void offer(int landmark, Ranked neighbor, std::size_t most) {
    std::vector<Ranked>& list = nearest_.data()[landmark];
    if (list.size() == most && neighbor >= list.back()) return;
    const auto same = std::find_if(list.begin(), list.end(), [&](const Ranked& listed) {
      return listed.second == neighbor.second;
    });
    if (same != list.end()) {
      neighbor = std::min(neighbor, *same);
      list.erase(same);
    }
    list.insert(std::upper_bound(list.begin(), list.end(), neighbor), neighbor);
    if (list.size() > most) list.pop_back();
  }

  const GivenDistances& given_;
  std::vector<int> landmark_of_;
  std::vector<int> firsts_;  // A point of each landmark.
  std::vector<std::vector<Ranked>> nearest_;
  Index listed_ = 0;
  double scale_ = 1;
};

}  // namespace llec::detail
