#pragma once

#include <algorithm>

#include <llec/core/buffer.hpp>
#include <llec/core/compile_cost.hpp>
#include <llec/core/types.hpp>

// Making and reshaping matrices. Every distinct Eigen expression is compiled anew, at a cost that
// users pay in each file; these few functions are compiled once.
namespace llec::detail {

template <class Value>
LLEC_DETAIL_SHARED Vector<Value> filled(Index size, Value value) {
  Vector<Value> values(size);
  std::fill_n(values.data(), size, value);
  return values;
}

template <class Scalar>
LLEC_DETAIL_SHARED Matrix<Scalar> zeros(Index rows, Index columns) {
  Matrix<Scalar> values(rows, columns);
  std::fill_n(values.data(), values.size(), Scalar{0});
  return values;
}

/// The first `count` columns; zeros where there are fewer.
template <class Scalar>
LLEC_DETAIL_SHARED Matrix<Scalar> with_columns(const Matrix<Scalar>& values, Index count) {
  Matrix<Scalar> result = zeros<Scalar>(values.rows(), count);
  std::copy_n(values.data(), std::min(values.size(), result.size()), result.data());
  return result;
}

/// The first `size` values, of at least that many.
template <class Value>
LLEC_DETAIL_SHARED Vector<Value> with_size(const Vector<Value>& values, Index size) {
  Vector<Value> result(size);
  std::copy_n(values.data(), size, result.data());
  return result;
}

/// Columns [begin, end).
template <class Scalar>
LLEC_DETAIL_SHARED Matrix<Scalar> columns_of(const MatrixRef<Scalar>& values, Index begin,
                                             Index end) {
  Matrix<Scalar> result(values.rows(), end - begin);
  for (Index i = begin; i < end; ++i) {
    std::copy_n(values.data() + i * values.outerStride(), values.rows(),
                result.data() + (i - begin) * values.rows());
  }
  return result;
}

/// The `count` listed columns, in the list's order.
template <class Scalar>
LLEC_DETAIL_SHARED Matrix<Scalar> pick_columns(const MatrixRef<Scalar>& points, const int* columns,
                                               Index count) {
  Matrix<Scalar> picked(points.rows(), count);
  for (Index i = 0; i < count; ++i) picked.col(i) = points.col(columns[i]);
  return picked;
}

template <class Scalar>
Matrix<Scalar> pick_columns(const MatrixRef<Scalar>& points, const Eigen::VectorXi& columns) {
  return pick_columns<Scalar>(points, columns.data(), columns.size());
}

/// The columns of `left`, then those of `right`.
template <class Scalar>
LLEC_DETAIL_SHARED Matrix<Scalar> side_by_side(const Matrix<Scalar>& left,
                                               const Matrix<Scalar>& right) {
  Matrix<Scalar> result(right.rows(), left.cols() + right.cols());
  std::copy_n(right.data(), right.size(), std::copy_n(left.data(), left.size(), result.data()));
  return result;
}

/// Each value cast to `To`.
template <class To, class From>
LLEC_DETAIL_SHARED Matrix<To> converted(const MatrixRef<From>& values) {
  Matrix<To> result(values.rows(), values.cols());
  To* out = result.data();
  for (Index i = 0; i < values.cols(); ++i) {
    const From* column = values.data() + i * values.outerStride();
    for (Index row = 0; row < values.rows(); ++row) *out++ = static_cast<To>(column[row]);
  }
  return result;
}

}  // namespace llec::detail
