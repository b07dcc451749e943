#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <llec/core/checks.hpp>
#include <llec/core/timing.hpp>
#include <llec/core/types.hpp>
#include <llec/core/unit_columns.hpp>
#include <llec/image/mapped_image.hpp>
#include <llec/manifold/cluster_tree.hpp>
#include <llec/manifold/labeler.hpp>
#include <llec/options.hpp>
#include <llec/refinement/nearest_center.hpp>
#include <llec/segmentation/segmentation.hpp>

namespace llec {

/// What the LLEC stages saw and did, for plots. Empty if they did not run.
struct Trace {
  Matrix<double> points;       ///< The landmarks, in the data's units; for images RGBA on 0..255.
  Vector<double> shares;       ///< Of the total weight, per landmark.
  Matrix<double> coordinates;  ///< Their embedding, d x landmarks.
  Segmentation segmentation;
};

/// How a result came about.
struct Summary {
  Index distinct_points = 0;
  Index landmarks = 0;
  int subspaces = 0;      ///< S, before any splitting or merging.
  int iterations = 0;     ///< LBG rounds on all points.
  bool converged = true;  ///< False if the round limit ended them.
  int rare_colors = 0;    ///< Entries given to small patches.
  /// The objective at the start and after each of those rounds; it never rises. For images it is
  /// the weighted error in the working space, scaled so that the grey axis is as long as in RGB.
  std::vector<double> distortions;
  StageTimes seconds;
  Trace trace;

  /// A few lines for people: the counts, how the refinement ended, and the time of each stage.
  [[nodiscard]] std::string report() const {
    using detail::text_of;
    std::string text;
    if (distinct_points > 0) text += text_of("distinct points: ", distinct_points, "\n");
    if (subspaces > 0)
      text += text_of("subspaces: ", subspaces, " among ", landmarks, " landmarks\n");
    if (!distortions.empty()) {
      text += text_of("LBG rounds: ", iterations, converged ? ", converged" : ", at the limit",
                      "; distortion from ", distortions.front(), " to ", distortions.back(), "\n");
    }
    if (rare_colors > 0) text += text_of("rare colours: ", rare_colors, "\n");
    const auto milliseconds = [](double time) { return std::round(1e5 * time) / 100; };
    text += text_of("milliseconds: ", milliseconds(seconds.total()));
    const char* separator = " = ";
    for (const auto& [stage, field] : detail::stage_fields) {
      if (seconds.*field == 0) continue;
      text += text_of(std::exchange(separator, " + "), stage_name(stage), " ",
                      milliseconds(seconds.*field));
    }
    return text + "\n";
  }
};

/// What `Pipeline::fit` found.
template <class Scalar>
struct Result {
  Matrix<Scalar> centers;  ///< D x K; of length 1 under the spectral angle. 0 x K from distances.
  Eigen::VectorXi labels;  ///< One per point; `noise_label` only if `manifold.noise` is set.
  /// The weighted mean squared distance from a point to its centre, in the data's units; under
  /// the spectral angle, between their directions. Noise is left out.
  double distortion = 0;
  Metric metric = Metric::euclidean;
  Summary summary;
  std::shared_ptr<const detail::Labeler> labeler = nullptr;  ///< Serves `predict` in manifold mode.
  /// In manifold mode, how sure each label is, as in `Labeling`. Otherwise empty.
  Vector<double> confidence{};
  /// In manifold mode, up to eight nested answers, coarsest first. Otherwise empty.
  std::vector<Level> levels{};
  Index best_level = 0;  ///< The place in `levels` of the one that `labels` are.
  ClusterTree tree{};    ///< In manifold mode, that of the landmarks in `summary.trace`.

  /// The nearest centre of each point, under `metric`; in manifold mode, its neighbours' label.
  ///
  /// \param points D x q, a column per point. After a fit to distances, a column holds the point's
  ///               distances to all points of that fit.
  template <class Derived>
  [[nodiscard]] Eigen::VectorXi predict(const Eigen::MatrixBase<Derived>& points,
                                        const Execution& execution = {}) const {
    return predict_with_confidence(points, execution).labels;
  }

  /// With the labels of `levels[level]`. Being a template, this leaves `predict(points, {})` alone.
  template <class Derived, class Integer, class = std::enable_if_t<std::is_integral_v<Integer>>>
  [[nodiscard]] Eigen::VectorXi predict(const Eigen::MatrixBase<Derived>& points, Integer level,
                                        const Execution& execution = {}) const {
    return predict_with_confidence(points, execution, static_cast<Index>(level)).labels;
  }

  /// `predict`, and in manifold mode how sure each label is. That is judged at the best level,
  /// whichever `level` gives the labels.
  template <class Derived>
  [[nodiscard]] Labeling predict_with_confidence(const Eigen::MatrixBase<Derived>& points,
                                                 const Execution& execution = {},
                                                 std::optional<Index> level = std::nullopt) const {
    detail::require(labeler || !level, "level", "given", "be left out except in manifold mode");
    const MatrixRef<Scalar> view(points.template cast<Scalar>());
    const auto label = [&](const MatrixRef<Scalar>& compared) {
      return labeler ? labeling_of(detail::votes_on<Scalar>(*labeler, compared, execution), level)
                     : Labeling{nearest_centers(compared, centers, execution), {}};
    };
    if (metric == Metric::euclidean) return label(view);
    detail::check_points<Scalar>("points", view);
    return label(detail::unit_columns<Scalar>(view));
  }

  /// The same after a fit to distances, for new points that list their neighbours among the points
  /// of that fit. One that lists none with weight gets `noise_label`.
  [[nodiscard]] Labeling predict_with_confidence(const DistanceGraph& graph,
                                                 const Execution& execution = {},
                                                 std::optional<Index> level = std::nullopt) const {
    if (!labeler || !labeler->takes_distances()) {
      detail::reject("a graph can be labelled only after a fit to distances; give points");
    }
    const detail::GivenDistances given = detail::view_of(graph, labeler->model.data_dimension);
    return labeling_of(detail::votes_on(*labeler, given, execution), level);
  }

  /// One sentence for people if the count that manifold mode found is 1, unproved, or cut short by
  /// `most_clusters`. Otherwise empty.
  [[nodiscard]] std::string count_caveat() const {
    using detail::text_of;
    if (levels.empty() || tree.is_count_given) return "";
    const Level& best = levels[static_cast<std::size_t>(best_level)];
    if (tree.proved_count() > best.count) {
      return text_of("there are ", tree.proved_count(), " clusters or more, but no more than ",
                     best.count, " were looked for");
    }
    if (best.is_proved) return "";
    const std::string doubt =
        best.count == 1
            ? "found only one cluster"
            : text_of("these ", best.count,
                      " clusters score best, but no valleys in the density prove all of them");
    // The scores say little in a single cloud, so there the next finer level is named.
    const Level* next = nullptr;
    for (const Level& level : levels) {
      if (&level != &best && (!next || (best.count > 1 && level.score > next->score)))
        next = &level;
    }
    return doubt + (next ? text_of("; the next level has ", next->count, " clusters")
                         : "; there is no other level, as a cluster needs about ten points, and "
                           "the least size if one is set");
  }

 private:
  [[nodiscard]] Labeling labeling_of(detail::Votes votes, std::optional<Index> level) const {
    return {detail::labels_of(*labeler, std::move(votes.voters), level),
            std::move(votes.confidence)};
  }
};

/// What `Pipeline::palette` found.
struct FittedPalette {
  Palette colors;         ///< Entries that are not opaque come first.
  double distortion = 0;  ///< As `MappedImage::distortion`, over the histogram, undithered.
  Summary summary;
  /// With `image.quality` below 100, the colours that 100 would have given. Empty if `clusters` is
  /// 0.
  Palette full_colors = {};
};

/// What `Pipeline::quantize` and `Pipeline::remap` return.
struct IndexedImage : MappedImage {
  Summary summary;
};

}  // namespace llec
