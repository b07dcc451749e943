#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <llec/core/checks.hpp>
#include <llec/core/unit_columns.hpp>
#include <llec/manifold/tree/parts.hpp>
#include <llec/manifold/tuning.hpp>
#include <llec/refinement/initializers.hpp>
#include <llec/refinement/lbg.hpp>
#include <llec/segmentation/seeds.hpp>

// Reading labels off an embedding whose clusters lie along lines through the origin.
namespace llec {
namespace detail {

/// Numbers the labels in order of appearance, and gives each the line through its mean direction.
LLEC_DETAIL_LAZY Segmentation lines_of(const Codebook<double>& codebook) {
  const Matrix<double> axes = unit_columns<double>(codebook.centers);
  Eigen::VectorXi place_of = filled(axes.cols(), -1);
  Segmentation lines{codebook.labels, {}};
  for (Index i = 0; i < lines.labels.size(); ++i) {
    const int cell = codebook.labels[i];
    if (place_of[cell] < 0) {
      place_of[cell] = static_cast<int>(lines.subspaces.size());
      lines.subspaces.push_back(
          {i, 0, filled(axes.rows(), 0.0), columns_of<double>(axes, cell, cell + 1)});
    }
    lines.labels[i] = place_of[cell];
    ++lines.subspaces[static_cast<std::size_t>(place_of[cell])].size;
  }
  return lines;
}

/// The lines of given labels, which are from 0 and leave none out.
LLEC_DETAIL_LAZY Segmentation lines_through(const Matrix<double>& coordinates,
                                            const Eigen::VectorXi& labels) {
  Codebook<double> sums;
  sums.centers = summed_columns(coordinates, labels, labels.maxCoeff() + 1);
  sums.labels = labels;
  return lines_of(sums);
}

/// LBG on the sphere. A direction counts by its point's length, which is larger in a smaller
/// cluster, so that a small cluster is not given up to split a large one.
LLEC_DETAIL_LAZY class DirectionGrouper {
 public:
  DirectionGrouper(const MatrixRef<double>& coordinates, const VectorRef<double>& weights,
                   const Execution& execution)
      : directions_(unit_columns<double>(coordinates)),
        pulls_(pulls_of(coordinates, weights)),
        prepared_(directions_, pulls_, execution) {}

  /// From k-means++, with swap rounds.
  Codebook<double> group(Index count, const RefinementOptions& options, std::uint64_t seed) {
    Random random(seed);
    Centers centers{kmeans_plus_plus_centers(directions_, pulls_, count, random.next()), 0, 1};
    centers = swap_centers(prepared_, std::move(centers), options, random);
    Polished last = polish_centers(prepared_, std::move(centers), options);
    return {std::move(last.centers.positions),
            prepared_.labels(),
            last.distortions.back(),
            {},
            last.converged};
  }

 private:
  /// A point of weight w has sqrt(w) times the length that each of w copies would have.
  [[nodiscard]] Vector<double> pulls_of(const MatrixRef<double>& coordinates,
                                        const VectorRef<double>& weights) const {
    check_weights<double>(weights, coordinates.cols());
    Vector<double> pulls = near_one<double>(weights);
    for (Index i = 0; i < pulls.size(); ++i) {
      const double length = coordinates.col(i).dot(directions_.col(i));
      pulls[i] = std::sqrt(pulls[i]) * std::max(length, 1e-100);
    }
    return pulls;
  }

  Matrix<double> directions_;
  Vector<double> pulls_;
  PreparedPoints<double> prepared_;
};

/// Splits or merges the parts of `segmentation` to `count`, by their mean directions.
LLEC_DETAIL_LAZY Segmentation resize_lines(const Segmentation& segmentation,
                                           const Matrix<double>& directions,
                                           const VectorRef<double>& weights, Index count,
                                           std::uint64_t seed, const Execution& execution) {
  RefinementOptions unrefined;
  unrefined.iterations = 0;
  const Matrix<double> means = subspace_means(segmentation, directions, weights);
  return lines_of(split_and_merge(directions, weights, means, count, unrefined, seed, execution));
}

}  // namespace detail

/// Finds `count` lines through the origin, with unit vectors c, that raise sum_i sqrt(w_i) c'y_i,
/// where each point takes its best c. That is LBG on the directions y / |y|; of several starts
/// the best is kept.
///
/// \param coordinates The embedding y, d x p, as from `cluster_coordinates`.
/// \param weights     One per point: not negative, and not all zero.
/// \return Labels in order of appearance; fewer than `count` only if there are fewer directions.
LLEC_DETAIL_LAZY Segmentation fit_lines(const MatrixRef<double>& coordinates,
                                        const VectorRef<double>& weights, Index count,
                                        const RefinementOptions& options = {},
                                        std::uint64_t seed = 0, const Execution& execution = {}) {
  detail::check_points<double>("coordinates", coordinates);
  detail::DirectionGrouper<> grouper(coordinates, weights, execution);
  Random seeds(seed);
  Codebook<double> best;
  detail::require_at_least("count", count, 1);
  for (int start = 0; start < detail::tuned::line_starts; ++start) {
    Codebook<double> trial = grouper.group(count, options, seeds.next());
    if (start == 0 || trial.distortion < best.distortion) best = std::move(trial);
  }
  return detail::lines_of(best);
}

/// `fit_lines` for many lines that are to be merged. One short run of LBG is enough for that.
///
/// \param count As from `piece_count`.
/// \return A label per point, in order of appearance.
LLEC_DETAIL_LAZY Eigen::VectorXi cut_into_pieces(const MatrixRef<double>& coordinates,
                                                 const VectorRef<double>& weights, Index count,
                                                 std::uint64_t seed = 0,
                                                 const Execution& execution = {}) {
  detail::check_points<double>("coordinates", coordinates);
  detail::DirectionGrouper<> grouper(coordinates, weights, execution);
  return detail::lines_of(grouper.group(count, detail::tuned::quick_refinement, seed)).labels;
}

/// `fit_lines` by the paper's method: `segment_for_count` peels off lines, with the directions in
/// the colours' role, and those are split or merged to `count`.
LLEC_DETAIL_LAZY Segmentation peel_lines(const MatrixRef<double>& coordinates,
                                         const VectorRef<double>& weights, Index count,
                                         SegmentationOptions options = {}, std::uint64_t seed = 0,
                                         const Execution& execution = {}) {
  detail::check_points<double>("coordinates", coordinates);
  const Matrix<double> directions = detail::unit_columns<double>(coordinates);
  options.color_unit = 1;
  const Segmentation peeled = segment_for_count(coordinates, MatrixRef<double>(directions), count,
                                                options, seed, execution);
  return detail::resize_lines(peeled, directions, weights, count, seed, execution);
}

}  // namespace llec
