#pragma once

#include <Eigen/Core>

namespace llec {

using Index = Eigen::Index;

/// A point set is D x p: one column per point.
template <class Scalar>
using Matrix = Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>;

template <class Scalar>
using Vector = Eigen::Matrix<Scalar, Eigen::Dynamic, 1>;

/// Binds to column-major matrices, maps and blocks without a copy; evaluates anything else.
template <class Scalar>
using MatrixRef = Eigen::Ref<const Matrix<Scalar>>;

template <class Scalar>
using VectorRef = Eigen::Ref<const Vector<Scalar>>;

}  // namespace llec
