#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <llec/core/checks.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/types.hpp>
#include <llec/manifold/distance_graph.hpp>

namespace llec {

/// What an outlier gets under `ManifoldOptions::noise`.
inline constexpr int noise_label = -1;

/// A label for each of some points, and how sure it is.
struct Labeling {
  Eigen::VectorXi labels;
  /// From 0 to 1: about 0.5 between two clusters, near 0 far from all, and 0 for noise.
  Vector<double> confidence;
};

namespace detail {

/// All that a `Labeler` knows, for storing it. It has no matrix, so it may cross `llec::compiled`.
/// Lengths are multiplied by the landmarks' `unit_scale`, or by `distance_scale`.
struct LabelerState {
  Index data_dimension = 0;       ///< After a fit to distances, the number of its points.
  std::vector<double> landmarks;  ///< One after another, in the data's units; or none.
  std::vector<int> labels;        ///< Per landmark, as are the next two.
  std::vector<double> agreement;
  std::vector<double> spacings;
  std::vector<double> fences;  ///< Per cluster.
  int neighbors = 0;
  bool marks_noise = false;
  std::vector<int> levels{};  ///< The landmarks' labels at one level after another.
  /// After a fit to distances: the landmark of each of its points, or -1 if that had no weight.
  std::vector<int> landmark_of{};
  double distance_scale = 1;
};

/// Labels new points. Being abstract, it stays on its side of `llec::compiled`.
///
/// A vote writes two values per point: its voter, and the confidence. The voter is the nearest
/// landmark with the winning label, or -1 for noise. The point has its labels at all levels.
class Labeler {
 public:
  explicit Labeler(LabelerState its_model) : model(std::move(its_model)) {}
  Labeler(const Labeler&) = delete;
  Labeler& operator=(const Labeler&) = delete;
  virtual ~Labeler() = default;

  [[nodiscard]] bool takes_distances() const { return !model.landmark_of.empty(); }
  [[nodiscard]] Index level_count() const {
    return static_cast<Index>(model.levels.size() / model.labels.size());
  }

  virtual void vote(const MatrixRef<double>& points, int* voters, double* confidence,
                    const Execution& execution) const = 0;
  virtual void vote(const GivenDistances& distances, int* voters, double* confidence,
                    const Execution& execution) const = 0;

  /// What `restored_labeler` takes.
  [[nodiscard]] virtual LabelerState state() const = 0;

  const LabelerState model;  ///< Without its `landmarks`.
};

/// Checks `points` and calls `visit(first, part)` in double, so that they are not copied whole.
template <class Scalar, class Visit>
void for_each_part(const MatrixRef<Scalar>& points, Index dimension, const Visit& visit) {
  check_points<Scalar>("points", points, dimension);
  const Index part = std::max<Index>(1024, (Index{1} << 22) / points.rows());
  for (Index first = 0; first < points.cols(); first += part) {
    const Index count = std::min(part, points.cols() - first);
    visit(first, converted<double, Scalar>(points.middleCols(first, count)));
  }
}

/// The outcome of a vote on some points.
struct Votes {
  Eigen::VectorXi voters;
  Vector<double> confidence;
};

LLEC_DETAIL_LAZY Votes votes_on(const Labeler& labeler, const GivenDistances& distances,
                                const Execution& execution) {
  Votes votes{Eigen::VectorXi(distances.size), Vector<double>(distances.size)};
  labeler.vote(distances, votes.voters.data(), votes.confidence.data(), execution);
  return votes;
}

/// After a fit to distances, `points` holds each one's distances to the points of that fit.
template <class Scalar>
Votes votes_on(const Labeler& labeler, const MatrixRef<Scalar>& points,
               const Execution& execution) {
  const Index dimension = labeler.model.data_dimension;
  if (labeler.takes_distances()) {
    return votes_on(labeler, view_of<Scalar>(points, dimension), execution);
  }
  Votes votes{Eigen::VectorXi(points.cols()), Vector<double>(points.cols())};
  for_each_part(points, dimension, [&](Index first, const Matrix<double>& part) {
    labeler.vote(part, &votes.voters[first], &votes.confidence[first], execution);
  });
  return votes;
}

/// The labels that `voters` have at a level, or else in the fit's own answer.
LLEC_DETAIL_LAZY Eigen::VectorXi labels_of(const Labeler& labeler, Eigen::VectorXi voters,
                                           std::optional<Index> level = std::nullopt) {
  const LabelerState& model = labeler.model;
  const int* labels = model.labels.data();
  if (level) {
    require(*level >= 0 && *level < labeler.level_count(), "level", *level, "be from 0 to ",
            labeler.level_count() - 1);
    labels = model.levels.data() + static_cast<std::size_t>(*level) * model.labels.size();
  }
  for (int& voter : voters) voter = voter < 0 ? noise_label : labels[voter];
  return voters;
}

}  // namespace detail
}  // namespace llec
