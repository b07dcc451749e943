#pragma once

#include <cmath>
#include <stdexcept>

#include <llec/core/errors.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

/// Rejects an empty point set and names the first coordinate that is NaN or infinite.
template <class Scalar>
void check_points(const char* name, const MatrixRef<Scalar>& points) {
  if (points.size() == 0) {
    throw std::invalid_argument(message(name, " is empty (", points.rows(), " x ", points.cols(),
                                        "), but must have at least one row and one column"));
  }
  // x * 0 is NaN exactly when x is not finite, and the sum vectorizes.
  if ((points.array() * Scalar{0}).sum() == 0) return;
  for (Index column = 0; column < points.cols(); ++column) {
    for (Index row = 0; row < points.rows(); ++row) {
      const Scalar value = points(row, column);
      if (!std::isfinite(value)) {
        throw std::invalid_argument(message(name, "(", row, ", ", column, ") is ",
                                            std::isnan(value) ? "NaN" : "infinite",
                                            ", but must be finite"));
      }
    }
  }
}

/// As above, for points that must match the dimension of others.
template <class Scalar>
void check_points(const char* name, const MatrixRef<Scalar>& points, Index dimension) {
  check_points<Scalar>(name, points);
  if (points.rows() != dimension) {
    throw std::invalid_argument(message(name, " has ", points.rows(), " rows, but must have ",
                                        dimension, ", one per dimension of the data"));
  }
}

/// Weights are one per point, finite, not negative and not all zero.
template <class Scalar>
void check_weights(const VectorRef<Scalar>& weights, Index point_count) {
  require(weights.size() == point_count, "weights.size()", weights.size(),
          "equal the number of points, ", point_count);
  for (Index i = 0; i < weights.size(); ++i) {
    if (!std::isfinite(weights[i]) || weights[i] < 0) {
      throw std::invalid_argument(
          message("weights(", i, ") is ", weights[i], ", but must be finite and at least 0"));
    }
  }
  require(weights.maxCoeff() > 0, "the largest weight", 0, "be above 0");
}

}  // namespace llec::detail
