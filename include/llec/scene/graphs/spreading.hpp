#pragma once

#include <algorithm>
#include <numeric>

#include <Eigen/Cholesky>

#include <llec/core/column_math.hpp>
#include <llec/core/dense.hpp>
#include <llec/scene/tones.hpp>

namespace llec::detail {

/// A stroke over small flowers also covers the leaves between them. So each painted tone counts by
/// how much commoner it is under the paint than in the pictures.
///
/// \param strokes Tones x classes: the share of each class's painted pixels that each tone has.
LLEC_DETAIL_LAZY Matrix<double> telling_strokes(Matrix<double> strokes, const Tones& tones,
                                                const Vector<double>& shares) {
  const Index count = strokes.rows();
  const Matrix<double> blur = tone_blur(tones);
  Vector<double> excess(count);
  for (Index label = 0; label < strokes.cols(); ++label) {
    double* own = &strokes(0, label);
    for (Index i = 0; i < count; ++i) {
      excess[i] =
          column_dot(&blur(0, i), own, count) / column_dot(&blur(0, i), shares.data(), count);
    }
    const double mean = std::max(column_dot(own, excess.data(), count), 1e-9);
    for (Index i = 0; i < count; ++i) own[i] *= excess[i] / mean;
  }
  return strokes;
}

/// Spreads strokes of paint through a connected graph. Each node gets the probability that a random
/// walk from it is stopped by each paint: F solves (L + S) F = Y, with the graph's Laplacian L, the
/// strokes Y, and their sums S on the diagonal.
///
/// \param strokes Nodes x classes; each column sums to 1, however long that class's strokes are.
/// \return Nodes x classes; each row sums to 1.
LLEC_DETAIL_LAZY_REAL Matrix<Real> spread_strokes(const Matrix<double>& affinity,
                                                  Matrix<double> strokes) {
  const Index count = affinity.cols();
  const auto sum_of = [](const double* values, Index size) {
    return std::accumulate(values, values + size, 1e-300);
  };
  const double total = sum_of(affinity.data(), affinity.size());
  Matrix<Real> system = affinity;
  multiply_by(system.data(), -1 / total, system.size());
  for (Index i = 0; i < count; ++i) system(i, i) -= sum_of(&system(0, i), count);
  for (Index label = 0; label < strokes.cols(); ++label) {
    double* own = &strokes(0, label);
    multiply_by(own, tuned::stroke_strength, count);
    for (Index i = 0; i < count; ++i) system(i, i) += own[i];
  }
  return system.ldlt().solve(strokes);
}

}  // namespace llec::detail
