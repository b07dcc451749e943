#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <llec/core/timing.hpp>
#include <llec/embedding/locally_linear.hpp>
#include <llec/options.hpp>
#include <llec/result.hpp>
#include <llec/sampling/landmarks.hpp>
#include <llec/segmentation/peeling.hpp>

namespace llec::detail {

/// Merging seeds keeps what LLEC found, while splitting must guess, so it is asked for too many.
inline constexpr double seed_surplus = 1.3;

/// The weighted mean of each subspace's points. A subspace without weight has its seed.
inline Matrix<double> subspace_means(const Trace& trace) {
  const auto count = static_cast<Index>(trace.segmentation.subspaces.size());
  Matrix<double> means(trace.points.rows(), count);
  Index next = 0;
  for (const Subspace& subspace : trace.segmentation.subspaces) {
    means.col(next++) = trace.points.col(subspace.seed);
  }
  Vector<double> weights = Vector<double>::Zero(count);
  for (Index i = 0; i < trace.points.cols(); ++i) {
    if (trace.shares[i] == 0) continue;
    const Index label = trace.segmentation.labels[i];
    weights[label] += trace.shares[i];
    means.col(label) += trace.shares[i] / weights[label] * (trace.points.col(i) - means.col(label));
  }
  return means;
}

/// Peels the trace's points. For a `count` above 0 both tolerances are scaled until somewhat more
/// than that many subspaces result: their number goes roughly as the inverse square of the
/// tolerances, and is about 20 at the start.
template <class Real>
Segmentation peel(const Trace& trace, Index count, const Options& options) {
  const Matrix<Real>& points = trace.points;
  SegmentationOptions steered = options.segmentation;
  // A subspace of full dimension excludes nothing.
  if (options.start == Start::peeling)
    steered.subspace_dimensions = static_cast<int>(points.rows());
  const auto run = [&] {
    return segment_subspaces(trace.coordinates, points, steered, options.seed,
                             execution_of(options));
  };
  if (count == 0) return run();

  const auto landmarks = static_cast<double>(points.cols());
  const double aim = std::min(seed_surplus * static_cast<double>(count), landmarks);
  // The paper's b = 50 is for 10,000 pixels; here a neighbourhood is at most one cluster's share.
  steered.seed_neighbor = std::min(steered.seed_neighbor, static_cast<int>(landmarks / aim) + 1);
  // For many centres, thin lines through wide colour balls leave more to the embedding and give
  // better seeds. For few, the balls are wide already.
  const double narrowing = std::clamp(std::sqrt(static_cast<double>(count) / 64), 1.0, 2.0);
  steered.subspace_tolerance /= narrowing;
  steered.ball_radius /= narrowing;
  steered.color_tolerance *= narrowing;
  double found = 20;
  Segmentation segmentation;
  for (int attempt = 0; attempt < 3; ++attempt) {
    const double factor = std::sqrt(found / aim);
    steered.subspace_tolerance *= factor;
    steered.ball_radius *= factor;
    steered.color_tolerance *= factor;
    segmentation = run();
    found = static_cast<double>(segmentation.subspaces.size());
    if (found >= aim / seed_surplus && found <= aim * seed_surplus) break;
  }
  return segmentation;
}

/// Completes a trace that has points, shares and coordinates; returns the subspaces' means.
template <class Real>
Matrix<double> peel_trace(Index count, const Options& options, Summary& summary) {
  Stopwatch watch;
  Trace& trace = summary.trace;
  trace.shares /= trace.shares.sum();
  trace.segmentation = peel<Real>(trace, count, options);
  summary.landmarks = trace.points.cols();
  summary.subspaces = static_cast<int>(trace.segmentation.subspaces.size());
  Matrix<double> means = subspace_means(trace);
  summary.seconds.segmentation += watch.lap();
  return means;
}

/// Embeds and peels the landmarks. `count` is the number of centres wanted, or 0.
template <class Scalar>
Matrix<double> llec_seeds(const Landmarks<Scalar>& landmarks, Index count, const Options& options,
                          Summary& summary) {
  Trace& trace = summary.trace;
  trace.points = landmarks.points.template cast<double>();
  trace.shares = landmarks.weights.template cast<double>();
  if (options.start == Start::llec) {
    const Embedding<Scalar> embedding =
        embed_landmarks<Scalar>(landmarks.points, options.embedding, execution_of(options));
    trace.coordinates = embedding.coordinates.template cast<double>();
    summary.seconds += embedding.seconds;
  } else {
    trace.coordinates = trace.points;
  }
  return peel_trace<DoubleFor<Scalar>>(count, options, summary);
}

/// The paper's procedure on every point. Leaves the labels in the summary's trace.
template <class Scalar>
Matrix<double> literal_seeds(const MatrixRef<Scalar>& points, const Vector<double>& weights,
                             const Options& options, Summary& summary) {
  const Embedding<Scalar> embedding =
      locally_linear_embedding(points, options.embedding, execution_of(options));
  summary.seconds += embedding.seconds;
  summary.trace = {
      points.template cast<double>(), weights, embedding.coordinates.template cast<double>(), {}};
  return peel_trace<DoubleFor<Scalar>>(0, options, summary);
}

inline void check_paper_size(Index points) {
  require(points <= max_paper_points, "the number of points", points, "be at most ",
          max_paper_points,
          " for the paper's procedure; use the default options, which take any size, or less data");
}

/// Whether the subspaces of the paper's procedure are the result as they stand.
inline bool keeps_subspaces(const Options& options) {
  return options.clusters == 0 && options.refinement.iterations == 0 &&
         options.refinement.swap_rounds == 0;
}

}  // namespace llec::detail
