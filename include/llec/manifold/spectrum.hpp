#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <Eigen/SparseCore>

#include <llec/core/checks.hpp>
#include <llec/embedding/eigensolver.hpp>
#include <llec/manifold/tuning.hpp>

namespace llec {
namespace detail {

/// The sums of the rows, after checking that this is an affinity.
LLEC_DETAIL_LAZY Vector<double> checked_degrees(const SparseColumns& affinity) {
  check_square_and_finite("affinity", affinity);
  Vector<double> degrees = filled(affinity.cols(), 0.0);
  for (Index j = 0; j < affinity.cols(); ++j) {
    for (SparseColumns::InnerIterator entry(affinity, j); entry; ++entry) {
      const double value = entry.value();
      if (value < 0 || std::abs(value - affinity.coeff(j, entry.row())) > 1e-9 * value) {
        reject("affinity(", entry.row(), ", ", j, ") is ", value,
               ", but must be at least 0 and equal its mirror image");
      }
      degrees[j] += value;
    }
    if (degrees[j] == 0) reject("column ", j, " of affinity is zero, but must link to some point");
  }
  return degrees;
}

LLEC_DETAIL_LAZY Eigenpairs normalized_spectrum(SparseColumns laplacian, Index count,
                                                const Execution& execution) {
  const Index size = laplacian.cols();
  Matrix<double> roots = checked_degrees(laplacian).cwiseSqrt();
  require(count >= 1 && count <= size, "count", count, "be from 1 to the matrix's size, ", size);
  for (Index j = 0; j < size; ++j) {
    for (SparseColumns::InnerIterator entry(laplacian, j); entry; ++entry) {
      entry.valueRef() /= -roots(entry.row(), 0) * roots(j, 0);
    }
  }
  SparseColumns identity(size, size);
  identity.setIdentity();
  laplacian += identity;
  roots /= std::sqrt(column_dot(roots.data(), roots.data(), size));

  Eigenpairs spectrum{filled(count, 0.0), std::move(roots)};
  if (count == 1) return spectrum;
  const Eigenpairs rest =
      BottomEigensolver<>(laplacian, count - 1, execution, spectrum.vectors.data())
          .solve(EigenAccuracy::full);
  std::copy_n(rest.values.data(), count - 1, spectrum.values.data() + 1);
  spectrum.vectors = side_by_side(spectrum.vectors, rest.vectors);
  return spectrum;
}

LLEC_DETAIL_LAZY void check_spectrum(const Eigenpairs& spectrum) {
  check_points<double>("spectrum.vectors", spectrum.vectors);
  require(spectrum.values.size() == spectrum.vectors.cols(), "spectrum.values.size()",
          spectrum.values.size(), "equal the number of vectors, ", spectrum.vectors.cols());
  for (const double value : spectrum.values) require_non_negative("an eigenvalue", value);
}

}  // namespace detail

/// The `count` smallest eigenpairs of I - D^-1/2 A D^-1/2, where D holds the sums of A's rows. The
/// first is always 0 and D^1/2 1; each further value near 0 is one more cluster.
///
/// \param affinity A: symmetric, not negative and without a zero column, as from
///                 `manifold_affinity`.
/// \param count    From 1 to its size; see `spectrum_size`.
/// \throws std::runtime_error If the eigensolver does not converge.
template <class Derived>
Eigenpairs affinity_spectrum(const Eigen::SparseMatrixBase<Derived>& affinity, Index count,
                             const Execution& execution = {}) {
  return detail::normalized_spectrum(affinity.template cast<double>(), count, execution);
}

/// How many eigenpairs `cluster_coordinates` uses: twice the clusters, up to 64 more than them.
inline Index spectrum_size(Index clusters, Index points) {
  return std::min(points, clusters + std::min(clusters, detail::tuned::most_spare_coordinates));
}

/// The embedding in which each of K clusters lies along a line through the origin:
/// y_j = v_j / sqrt(lambda_j + lambda_K), scaled to a mean squared length of 1. Eigenvectors past
/// the K-th fade gradually, so the result hardly changes if two close eigenvalues swap places.
///
/// \param spectrum As from `affinity_spectrum`, with at least `clusters` pairs.
/// \return At most `spectrum_size(clusters, p)` x p.
LLEC_DETAIL_LAZY Matrix<double> cluster_coordinates(const Eigenpairs& spectrum, Index clusters) {
  detail::check_spectrum(spectrum);
  detail::require(clusters >= 1 && clusters <= spectrum.values.size(), "clusters", clusters,
                  "be from 1 to the number of eigenpairs, ", spectrum.values.size());
  const Index size = spectrum.vectors.rows();
  const double shift = std::max(spectrum.values[clusters - 1], detail::tuned::least_shift);
  Matrix<double> coordinates(std::min(spectrum_size(clusters, size), spectrum.values.size()), size);
  double sum = 0;
  for (Index j = 0; j < coordinates.rows(); ++j) {
    const double factor = 1 / std::sqrt(spectrum.values[j] + shift);
    for (Index i = 0; i < size; ++i) coordinates(j, i) = factor * spectrum.vectors(i, j);
    sum += factor * factor;
  }
  return detail::scaled(std::move(coordinates), std::sqrt(static_cast<double>(size) / sum));
}

}  // namespace llec
