#pragma once

#include <vector>

#include <llec/embedding/search/neighbor_search.hpp>
#include <llec/manifold/labeler.hpp>

namespace llec {
namespace detail {

/// 1 / d^2, relative to the nearest voter's. A voter on the point itself outweighs all others.
inline double vote_of(const FoundNeighbor& voter, const FoundNeighbor& nearest) {
  return voter.index == nearest.index ? 1
         : voter.distance2 > 0        ? nearest.distance2 / voter.distance2
                                      : 0;
}

/// The nearest of the voters whose label wins.
inline int winner(const std::vector<FoundNeighbor>& found, const int* labels) {
  const auto votes_for = [&](int label) {
    double votes = 0;
    for (const FoundNeighbor& voter : found) {
      if (labels[voter.index] == label) votes += vote_of(voter, found.front());
    }
    return votes;
  };
  int best = found.front().index;
  for (const FoundNeighbor& rival : found) {
    const int label = labels[rival.index];
    if (label != labels[best] && votes_for(label) > votes_for(labels[best])) best = rival.index;
  }
  return best;
}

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
  const MatrixRef<typename Points::Scalar> queries(points);
  detail::check_points<typename Voters::Scalar>("voters", view);
  detail::check_point_count("labels.size()", labels.size(), view.cols());
  detail::require_at_least("neighbors", neighbors, 1);
  const detail::NeighborIndex<> index(view);
  Eigen::VectorXi winners(queries.cols());
  detail::for_each_part(queries, view.rows(), [&](Index first, const Matrix<double>& part) {
    detail::for_each_with_neighbors(index, neighbors, part, execution,
                                    [&](Index i, const std::vector<detail::FoundNeighbor>& found) {
                                      winners[first + i] =
                                          labels[detail::winner(found, labels.data())];
                                    });
  });
  return winners;
}

}  // namespace llec
