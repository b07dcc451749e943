#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include <llec/core/column_math.hpp>
#include <llec/pipeline/seeding.hpp>
#include <llec/refinement/initializers.hpp>
#include <llec/refinement/mixtures.hpp>
#include <llec/refinement/split_merge.hpp>
#include <llec/sampling/landmarks.hpp>

namespace llec::detail {

/// More coarse points than this per cluster no longer change where the centres go.
inline constexpr Index coarse_points_per_cluster = 128;

/// The part that point sets and images share. It holds distinct weighted points at three levels
/// of detail: landmarks for LLEC, a coarse set for the swap rounds, and all of them for the last
/// LBG rounds.
template <class Scalar>
class Clustering {
 public:
  /// `points` are in space-filling order and of moderate size; `weights` are above 0. `sketch` has
  /// `sketch_dimension` rows and stands for them up to the end of `search`; it may be their source.
  Clustering(PointBlocks<Scalar> points, Vector<Scalar> weights, Index sketch_dimension,
             const PointSource<Scalar>& sketch, const Options& options, Summary& summary)
      : options_(options), summary_(summary), random_(options.seed) {
    const Index clusters = options.clusters;
    const Index landmark_count =
        std::max<Index>(options.sampling.landmarks, clusters + clusters / 2);
    Index coarse_count = options.sampling.coarse_points;
    if (clusters > 0) coarse_count = std::min(coarse_count, coarse_points_per_cluster * clusters);
    coarse_count = std::max({coarse_count, 8 * clusters, landmark_count});

    coarse_set_ =
        condense<Scalar>(sketch_dimension, sketch, weights, coarse_count, options.threads);
    landmarks_ = condense<Scalar>(coarse_set_.points, coarse_set_.weights, landmark_count);
    all_.emplace(std::move(points), std::move(weights), options.threads);
    coarse_.emplace(coarse_set_.points, coarse_set_.weights, options.threads);
    report(execution_of(options), Stage::sampling, 1);
  }

  /// The centres of `options.start`, which is not `given`; `count` of them, roughly, unless 0.
  Matrix<double> seeds(Index count) {
    const Matrix<Scalar>& points = coarse_set_.points;
    const Vector<Scalar>& weights = coarse_set_.weights;
    switch (options_.start) {
      case Start::random_in_cube:
        return random_centers_in_cube(points, count, options_.seed).template cast<double>();
      case Start::random_from_data:
        return random_centers_from_data(points, weights, count, options_.seed)
            .template cast<double>();
      case Start::kmeans_plus_plus:
        return kmeans_plus_plus_centers(points, weights, count, options_.seed)
            .template cast<double>();
      case Start::splitting:
        return (points * weights / weights.sum()).template cast<double>();
      default:
        return llec_seeds(landmarks_, count, options_, summary_);
    }
  }

  /// Brings `centers` to `count` and out of local minima, on the coarse set.
  void search(Centers& centers, Index count) {
    const Execution execution = execution_of(options_);
    resize_centers(coarse(), centers, count, random_, execution);
    if (options_.refinement.swap_rounds > 0) {
      swap_centers(coarse(), centers, options_.refinement, random_, execution);
    }
  }

  /// LBG on all points, which are left assigned to `centers`. Where points may be blends, the
  /// centres are fitted to the landmarks as materials instead.
  void finish(Centers& centers, Index count) {
    const Execution execution = execution_of(options_);
    const RefinementOptions& refinement = options_.refinement;
    if (centers.count() < count) resize_centers(all(), centers, count, random_, execution);
    const bool blends = centers.radius > 0 && refinement.mixing > 0 && refinement.iterations > 0 &&
                        count < all().size();
    if (blends) {
      separate_materials<DoubleFor<Scalar>>(landmarks_.points.template cast<double>(),
                                            landmarks_.weights.template cast<double>(), centers,
                                            refinement, random_, execution);
    }
    LbgRun run = run_lbg(all(), centers, blends ? 0 : refinement.iterations, refinement.tolerance,
                         overshoot, execution);
    summary_.iterations = run.rounds();
    summary_.converged = run.converged || blends;
    summary_.distortions = std::move(run.distortions);
    report(execution, Stage::refinement, 1);
  }

  Partition<Scalar>& all() { return *all_; }
  Partition<Scalar>& coarse() { return *coarse_; }

 private:
  const Options& options_;
  Summary& summary_;
  Random random_;
  Landmarks<Scalar> coarse_set_;
  Landmarks<Scalar> landmarks_;
  std::optional<Partition<Scalar>> all_;
  std::optional<Partition<Scalar>> coarse_;
};

}  // namespace llec::detail
