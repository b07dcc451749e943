#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include <llec/core/types.hpp>

namespace llec::detail {

/// A power of two that brings `largest` near 1. Multiplying by it is exact, and keeps squares of
/// very large or very small data in range.
template <class Scalar>
Scalar unit_scale(Scalar largest) {
  if (largest == 0) return 1;
  const int limit = std::numeric_limits<Scalar>::max_exponent - 2;
  return std::ldexp(Scalar{1}, std::clamp(-std::ilogb(largest), -limit, limit));
}

/// The same, for points and centres that are compared with each other.
template <class Scalar>
Scalar unit_scale(const MatrixRef<Scalar>& points, const MatrixRef<Scalar>& centers) {
  return unit_scale(std::max(points.cwiseAbs().maxCoeff(), centers.cwiseAbs().maxCoeff()));
}

}  // namespace llec::detail
