#pragma once

#include <algorithm>
#include <optional>

#include <llec/core/column_math.hpp>
#include <llec/core/parallel.hpp>
#include <llec/embedding/principal_axes.hpp>

namespace llec::detail {

/// Points of many dimensions, such as spectra, in their few principal ones. Everything before the
/// last LBG rounds can work on these.
template <class Scalar>
struct Sketch {
  Matrix<Scalar> points;
  Matrix<double> axes;
  Vector<double> origin;

  [[nodiscard]] Matrix<double> lift(const Matrix<double>& sketched) const {
    Matrix<double> lifted = axes * sketched;
    lifted.colwise() += origin;
    return lifted;
  }
};

/// The sketch of the listed columns times `scale`. Empty if it would save little, or lose over 1%
/// of the variance, or lose in one point a squared length of half the variance.
template <class Scalar>
std::optional<Sketch<Scalar>> sketch_points(const MatrixRef<Scalar>& points,
                                            const Eigen::VectorXi& columns, Scalar scale,
                                            int threads) {
  constexpr Index kept = 24;
  constexpr Index sample_size = 96;
  const Index rows = points.rows();
  const Index count = columns.size();
  if (rows < 3 * kept || count < 1024) return std::nullopt;

  Matrix<DoubleFor<Scalar>> sample(rows, sample_size);
  for (Index i = 0; i < sample_size; ++i) {
    sample.col(i) = (points.col(columns[i * count / sample_size]) * scale).template cast<double>();
  }
  Sketch<Scalar> sketch{Matrix<Scalar>(kept, count), rough_principal_axes(sample, kept),
                        sample.rowwise().mean()};
  const Matrix<Scalar> axes = sketch.axes.template cast<Scalar>();
  const Vector<Scalar> origin = sketch.origin.template cast<Scalar>();
  Vector<double> whole(count);
  Vector<double> lost(count);
  parallel_ranges(count, 1024, threads, [&](Index begin, Index end, int /*worker*/) {
    Vector<Scalar> offset(rows);
    for (Index i = begin; i < end; ++i) {
      offset = points.col(columns[i]) * scale - origin;
      Scalar* out = &sketch.points(0, i);
      for (Index axis = 0; axis < kept; ++axis)
        out[axis] = column_dot(&axes(0, axis), offset.data(), rows);
      whole[i] = column_dot(offset.data(), offset.data(), rows);
      lost[i] = whole[i] - double{sketch.points.col(i).squaredNorm()};
    }
  });
  if (lost.mean() > 0.01 * whole.mean() || lost.maxCoeff() > 0.5 * whole.mean())
    return std::nullopt;
  return sketch;
}

}  // namespace llec::detail
