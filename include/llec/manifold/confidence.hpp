#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <Eigen/SparseCore>

#include <llec/core/ranking.hpp>
#include <llec/embedding/search/indexed_points.hpp>
#include <llec/embedding/search/neighbor_search.hpp>
#include <llec/manifold/labeler.hpp>
#include <llec/manifold/manifold_options.hpp>
#include <llec/manifold/terrain.hpp>
#include <llec/manifold/tree/noise.hpp>
#include <llec/manifold/tuning.hpp>
#include <llec/manifold/vote.hpp>

namespace llec {
namespace detail {

/// For each landmark, how likely a short walk over the neighbours is to end in its own cluster.
/// The walk is taken to have two ends only: the cluster in which it stands, and all the others.
LLEC_DETAIL_LAZY Vector<double> agreement_of(const Terrain& terrain,
                                             const Eigen::VectorXi& labels) {
  Vector<double> agreement = filled(terrain.size(), 1.0);
  for (int step = 0; step < tuned::walk_steps / 2; ++step) {
    const Vector<double> before = agreement;
    for (Index i = 0; i < terrain.size(); ++i) {
      double all = terrain[i].mass;
      double own = all * before[i];
      for (const Link& link : terrain[i].links) {
        // Such a link leads over a gap.
        if (link.length > 2 * std::min(terrain[i].reach, terrain[link.to].reach)) continue;
        const double mass = terrain[link.to].mass;
        all += mass;
        own += mass * (labels[link.to] == labels[i] ? before[link.to] : 1 - before[link.to]);
      }
      agreement[i] = own / all;
    }
  }
  return agreement;
}

/// What a labeler needs for `labels` as its only level, but for the landmarks' places.
LLEC_DETAIL_LAZY LabelerState model_of(const Terrain& terrain, const Eigen::VectorXi& labels,
                                       int neighbors, const ManifoldOptions& options) {
  const auto array_of = [](const auto& values) {
    return std::vector(values.data(), values.data() + values.size());
  };
  LabelerState model;
  model.fences = array_of(noise_fences(terrain, labels, options.noise_strength));
  model.labels = model.levels = array_of(labels);
  model.agreement = array_of(agreement_of(terrain, labels));
  for (const Site& site : terrain.sites) model.spacings.push_back(site.spacing);
  model.neighbors = neighbors;
  model.marks_noise = options.noise;
  return model;
}

/// See `label_points`.
LLEC_DETAIL_LAZY class LandmarkVote : public Labeler {
 public:
  /// For new points that come as distances.
  explicit LandmarkVote(LabelerState its_model) : Labeler(std::move(its_model)) {}

  LandmarkVote(const MatrixRef<double>& landmarks, LabelerState its_model)
      : Labeler(with_dimension(std::move(its_model), landmarks.rows())),
        index_(std::in_place, landmarks) {}

  void vote(const MatrixRef<double>& points, int* voters, double* confidence,
            const Execution& execution) const override {
    for_each_with_neighbors(index_.value(), model.neighbors, points, execution,
                            [&](Index i, const std::vector<FoundNeighbor>& found) {
                              decide(found, voters[i], confidence[i]);
                            });
  }

  void vote(const GivenDistances& distances, int* voters, double* confidence,
            const Execution& execution) const override {
    const auto vote_on = [&](Index begin, Index end) {
      std::vector<Ranked> known;
      for (Index i = begin; i < end; ++i) {
        known.clear();
        distances.read(i, known);
        decide(nearest_landmarks(known), voters[i], confidence[i]);
      }
    };
    parallel_stage(Stage::neighbors, distances.size, tuned::probe_count, execution, vote_on);
  }

  [[nodiscard]] LabelerState state() const override {
    LabelerState whole = model;
    if (index_) whole.landmarks = indexed_points(*index_);
    return whole;
  }

 private:
  static LabelerState with_dimension(LabelerState state, Index dimension) {
    state.data_dimension = dimension;
    state.landmarks = std::vector<double>();
    return state;
  }

  /// The voters among the fit's points that `known` has distances to, nearest first.
  [[nodiscard]] std::vector<FoundNeighbor> nearest_landmarks(std::vector<Ranked>& known) const {
    std::vector<FoundNeighbor> found;
    for (Ranked& entry : known) entry = {-entry.first, -model.landmark_of.data()[entry.second]};
    std::make_heap(known.begin(), known.end());
    for (; !known.empty() && static_cast<int>(found.size()) < model.neighbors; known.pop_back()) {
      std::pop_heap(known.begin(), known.end());
      const double length = std::min(-known.back().first * model.distance_scale, 1e150);
      const FoundNeighbor next{length * length, static_cast<int>(-known.back().second)};
      const auto is_same = [&](const FoundNeighbor& other) { return other.index == next.index; };
      if (next.index >= 0 && std::none_of(found.begin(), found.end(), is_same)) {
        found.push_back(next);
      }
    }
    return found;
  }

  /// The confidence is the voters' agreement with the winner, and the point's spacing is theirs,
  /// each weighed as in the vote.
  void decide(const std::vector<FoundNeighbor>& found, int& voter, double& confidence) const {
    voter = -1;
    confidence = 0;
    if (found.empty()) return;
    const int* labels = model.labels.data();
    const int chosen = winner(found, labels);
    double votes = 0;
    double agreement = 0;
    double spacing = 0;
    for (const FoundNeighbor& neighbor : found) {
      const double vote = vote_of(neighbor, found.front());
      const double own = model.agreement.data()[neighbor.index];
      votes += vote;
      agreement += vote * (labels[neighbor.index] == labels[chosen] ? own : 1 - own);
      spacing += vote * model.spacings.data()[neighbor.index];
    }
    spacing = std::max(spacing / votes, std::sqrt(found.front().distance2));
    const double fence = model.fences.data()[labels[chosen]];
    if (spacing > fence && model.marks_noise) return;
    voter = chosen;
    confidence = agreement / votes * (spacing > fence ? fence / spacing : 1);
  }

  std::optional<NeighborIndex<>> index_;
};

/// Labels points exactly as the labeler that gave `state` does. A damaged state is a bad argument.
LLEC_DETAIL_LAZY std::shared_ptr<const Labeler> restored_labeler(const LabelerState& state) {
  const auto size = static_cast<Index>(state.labels.size());
  const auto check_range = [](const char* name, const std::vector<int>& values, int least,
                              Index end) {
    for (const int value : values) {
      require(value >= least && value < end, name, value, "be from ", least, " to ", end - 1);
    }
  };
  check_point_count("agreement.size()", checked_columns("agreement", state.agreement, 1).size(),
                    size);
  check_point_count("spacings.size()", checked_columns("spacings", state.spacings, 1).size(), size);
  check_range("one of labels", state.labels, 0, checked_columns("fences", state.fences, 1).size());
  require(!state.levels.empty() && state.levels.size() % state.labels.size() == 0, "levels.size()",
          state.levels.size(), "be a multiple of the number of landmarks, ", size);
  check_range("one of levels", state.levels, 0, size);
  require_at_least("neighbors", state.neighbors, 1);
  if (!state.landmark_of.empty()) {
    check_point_count("landmark_of.size()", static_cast<Index>(state.landmark_of.size()),
                      state.data_dimension);
    check_range("one of landmark_of", state.landmark_of, -1, size);
    require_positive("distance_scale", state.distance_scale);
    return std::make_shared<const LandmarkVote<>>(state);
  }
  const MatrixRef<double> landmarks =
      checked_columns("landmarks", state.landmarks, state.data_dimension);
  check_point_count("labels.size()", size, landmarks.cols());
  return std::make_shared<const LandmarkVote<>>(landmarks, state);
}

}  // namespace detail

/// Labels points as `vote_labels` does, and says how sure each label is: the share of the point's
/// surroundings that has the same label, and less for an outlier, whose surroundings are far
/// sparser than its cluster.
///
/// \param affinity  The sample's, as from `manifold_affinity`.
/// \param labels    One per landmark, from 0 and with none left out.
/// \param points    D x p.
/// \param neighbors How many landmarks vote.
/// \param options   With `noise`, outliers get `noise_label`, and the confidence 0.
template <class Points>
Labeling label_points(const ManifoldSample& sample, const Eigen::SparseMatrix<double>& affinity,
                      const Eigen::VectorXi& labels, const Eigen::MatrixBase<Points>& points,
                      int neighbors, const ManifoldOptions& options = {},
                      const Execution& execution = {}) {
  detail::require_at_least("neighbors", neighbors, 1);
  options.validate();
  const detail::LandmarkVote<> vote(
      sample.points,
      detail::model_of(detail::survey(sample, affinity), labels, neighbors, options));
  detail::Votes votes = detail::votes_on<typename Points::Scalar>(vote, points, execution);
  return {detail::labels_of(vote, std::move(votes.voters)), std::move(votes.confidence)};
}

}  // namespace llec
