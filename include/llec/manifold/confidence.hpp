#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include <Eigen/SparseCore>

#include <llec/core/ranking.hpp>
#include <llec/embedding/search/indexed_points.hpp>
#include <llec/embedding/search/neighbor_search.hpp>
#include <llec/manifold/labeler.hpp>
#include <llec/manifold/manifold_options.hpp>
#include <llec/manifold/terrain.hpp>
#include <llec/manifold/tuning.hpp>
#include <llec/manifold/vote.hpp>

namespace llec {
namespace detail {

/// For each landmark, how likely a short walk over the neighbours is to end in its own cluster.
/// The walk is taken to have two ends only: the cluster in which it stands, and all the others.
LLEC_DETAIL_LAZY Vector<double> agreement_of(const Terrain& terrain,
                                             const Eigen::VectorXi& labels) {
  Vector<double> agreement = filled(terrain.size(), 1.0);
  for (int step = 0; step < tuned::agreement_steps; ++step) {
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

/// For each cluster, the spacing below which `share` of its mass lies. Piles do not count.
LLEC_DETAIL_LAZY Vector<double> spacing_quantiles(const Terrain& terrain,
                                                  const Eigen::VectorXi& labels, double share) {
  const Index count = checked_label_count(labels, terrain.size());
  Vector<double> to_come = filled(count, 0.0);
  const auto mass_of = [&](Index i) { return terrain[i].spacing > 0 ? terrain[i].mass : 0; };
  for (Index i = 0; i < terrain.size(); ++i) to_come[labels[i]] += share * mass_of(i);
  Vector<double> quantiles = filled(count, 0.0);
  for (const auto& [spacing, i] :
       ranked_by(terrain.size(), [&](Index j) { return terrain[j].spacing; })) {
    if (to_come[labels[i]] > 0) quantiles[labels[i]] = spacing;
    to_come[labels[i]] -= mass_of(i);
  }
  return quantiles;
}

/// For each cluster, the spacing past which a point is an outlier: Tukey's fence on the logarithm,
/// within bounds.
LLEC_DETAIL_LAZY Vector<double> noise_fences(const Terrain& terrain,
                                             const Eigen::VectorXi& labels) {
  const Vector<double> lower = spacing_quantiles(terrain, labels, 0.25);
  const Vector<double> upper = spacing_quantiles(terrain, labels, 0.75);
  const double least = std::pow(tuned::least_noise_thinning, 1 / terrain.dimension);
  const double most = std::exp(tuned::most_noise_deviations / std::sqrt(terrain.dimension));
  Vector<double> fences = lower;
  for (Index label = 0; label < lower.size(); ++label) {
    const double spread = lower[label] > 0 ? upper[label] / lower[label] : 1;
    const double ratio = std::clamp(std::pow(spread, 1 + tuned::noise_fence), least, most);
    fences[label] *= ratio;
  }
  // A pile has no spacing, but its near-duplicates belong to it.
  for (Index i = 0; i < terrain.size(); ++i) {
    if (terrain[i].spacing > 0 || terrain[i].links.empty()) continue;
    fences[labels[i]] =
        std::max(fences[labels[i]], tuned::clump_width * terrain[i].links.front().length);
  }
  return fences;
}

/// See `label_points`.
LLEC_DETAIL_LAZY class LandmarkVote : public Labeler {
 public:
  LandmarkVote(const ManifoldSample& sample, const Terrain& terrain, Eigen::VectorXi labels,
               int neighbors, bool marks_noise)
      : Labeler(sample.points.rows()),
        index_(MatrixRef<double>(sample.points)),
        labels_(std::move(labels)),
        fences_(noise_fences(terrain, labels_)),
        agreement_(agreement_of(terrain, labels_)),
        spacings_(terrain.size()),
        neighbors_(neighbors),
        marks_noise_(marks_noise) {
    for (Index i = 0; i < terrain.size(); ++i) spacings_[i] = terrain[i].spacing;
  }

  /// See `restored_labeler`, which checks the state.
  LandmarkVote(const MatrixRef<double>& landmarks, const LabelerState& state)
      : Labeler(landmarks.rows()),
        index_(landmarks),
        labels_(vector_of(state.labels)),
        fences_(vector_of(state.fences)),
        agreement_(vector_of(state.agreement)),
        spacings_(vector_of(state.spacings)),
        neighbors_(state.neighbors),
        marks_noise_(state.marks_noise) {}

  void label(const MatrixRef<double>& points, int* labels, double* confidence,
             const Execution& execution) const override {
    for_each_with_neighbors(
        index_, neighbors_, points, execution, [&](Index i, std::vector<FoundNeighbor>& found) {
          const int label = winner(found, labels_);
          const auto [agreement, spacing] = surroundings(found, label);
          const bool is_outlier = spacing > fences_[label];
          const bool is_noise = is_outlier && marks_noise_;
          labels[i] = is_noise ? noise_label : label;
          confidence[i] = is_noise ? 0 : agreement * (is_outlier ? fences_[label] / spacing : 1);
        });
  }

  [[nodiscard]] LabelerState state() const override {
    return {data_dimension,      indexed_points(index_), array_of(labels_), array_of(agreement_),
            array_of(spacings_), array_of(fences_),      neighbors_,        marks_noise_};
  }

 private:
  template <class Value>
  static Vector<Value> vector_of(const std::vector<Value>& values) {
    return Eigen::Map<const Vector<Value>>(values.data(), static_cast<Index>(values.size()));
  }

  template <class Value>
  static std::vector<Value> array_of(const Vector<Value>& values) {
    return {values.data(), values.data() + values.size()};
  }

  /// The voters' agreement with `label`, and their spacing, each weighed as in the vote.
  [[nodiscard]] std::pair<double, double> surroundings(const std::vector<FoundNeighbor>& found,
                                                       int label) const {
    double votes = 0;
    double agreement = 0;
    double spacing = 0;
    for (const FoundNeighbor& voter : found) {
      const double vote = vote_of(voter, found.front());
      const double own = agreement_[voter.index];
      votes += vote;
      agreement += vote * (labels_[voter.index] == label ? own : 1 - own);
      spacing += vote * spacings_[voter.index];
    }
    return {agreement / votes, std::max(spacing / votes, std::sqrt(found.front().distance2))};
  }

  NeighborIndex<> index_;
  Eigen::VectorXi labels_;
  Vector<double> fences_;  // Per cluster.
  Vector<double> agreement_;
  Vector<double> spacings_;
  int neighbors_;
  bool marks_noise_;
};

/// Labels points exactly as the labeler that gave `state` does. A damaged state is a bad argument.
LLEC_DETAIL_LAZY std::shared_ptr<const Labeler> restored_labeler(const LabelerState& state) {
  const MatrixRef<double> landmarks =
      checked_columns("landmarks", state.landmarks, state.data_dimension);
  const Index size = landmarks.cols();
  check_point_count("labels.size()", static_cast<Index>(state.labels.size()), size);
  check_point_count("agreement.size()", checked_columns("agreement", state.agreement, 1).size(),
                    size);
  check_point_count("spacings.size()", checked_columns("spacings", state.spacings, 1).size(), size);
  const Index count = checked_columns("fences", state.fences, 1).size();
  for (const int label : state.labels) {
    require(label >= 0 && label < count, "one of labels", label, "be from 0 to ", count - 1);
  }
  require_at_least("neighbors", state.neighbors, 1);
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
  const detail::LandmarkVote<> vote(sample, detail::survey(sample, affinity), labels, neighbors,
                                    options.noise);
  return detail::labeling_from<typename Points::Scalar>(vote, points, execution);
}

}  // namespace llec
