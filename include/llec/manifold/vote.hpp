#pragma once

#include <utility>
#include <vector>

#include <llec/embedding/neighbor_search.hpp>
#include <llec/manifold/labeler.hpp>

namespace llec {
namespace detail {

/// See `vote_labels`.
LLEC_DETAIL_LAZY class NeighborVote : public Labeler {
 public:
  template <class Scalar>
  NeighborVote(const MatrixRef<Scalar>& voters, Eigen::VectorXi labels, int neighbors)
      : Labeler(voters.rows()), index_(voters), labels_(std::move(labels)), neighbors_(neighbors) {}

  void label(const MatrixRef<double>& points, int* labels,
             const Execution& execution) const override {
    const TakeNeighbors take = [&](Index i, const std::vector<FoundNeighbor>& found) {
      labels[i] = winner(found);
    };
    search_others(index_, {neighbors_, 0}, points, execution,
                  [&](const NeighborSearch<>& search, const Matrix<double>& /*queries*/,
                      Index begin, Index end) { search.run(begin, end, take); });
  }

 private:
  [[nodiscard]] int winner(const std::vector<FoundNeighbor>& found) const {
    const FoundNeighbor& nearest = found.front();
    int best = labels_[nearest.index];
    if (nearest.distance2 == 0) return best;
    const auto votes_for = [&](int label) {
      double votes = 0;
      for (const FoundNeighbor& voter : found) {
        if (labels_[voter.index] == label) votes += nearest.distance2 / voter.distance2;
      }
      return votes;
    };
    for (const FoundNeighbor& rival : found) {
      const int label = labels_[rival.index];
      if (label != best && votes_for(label) > votes_for(best)) best = label;
    }
    return best;
  }

  NeighborIndex<> index_;
  Eigen::VectorXi labels_;
  int neighbors_;
};

}  // namespace detail

/// Gives each point the label with the largest sum of 1 / d^2 over its nearest voters. A point on a
/// voter gets that one's label.
///
/// \param voters    D x m, a column per point.
/// \param labels    One per voter.
/// \param points    D x p.
/// \param neighbors How many vote.
template <class Voters, class Points>
Eigen::VectorXi vote_labels(const Eigen::MatrixBase<Voters>& voters, const Eigen::VectorXi& labels,
                            const Eigen::MatrixBase<Points>& points, int neighbors,
                            const Execution& execution = {}) {
  const MatrixRef<typename Voters::Scalar> view(voters);
  detail::check_points<typename Voters::Scalar>("voters", view);
  detail::check_point_count("labels.size()", labels.size(), view.cols());
  detail::require_at_least("neighbors", neighbors, 1);
  return detail::labels_from<typename Points::Scalar>(
      detail::NeighborVote<>(view, labels, neighbors), points, execution);
}

}  // namespace llec
