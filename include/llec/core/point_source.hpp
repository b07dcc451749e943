#pragma once

#include <algorithm>
#include <functional>

#include <llec/core/dense.hpp>
#include <llec/core/scaling.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

/// Makes points [begin, end) of a set that is too large to keep twice. Safe to call from any
/// thread.
template <class Scalar>
using PointSource = std::function<Matrix<Scalar>(Index begin, Index end)>;

/// `points` times `scale`. They must outlive the source.
template <class Scalar>
PointSource<Scalar> source_of(const MatrixRef<Scalar>& points, Scalar scale) {
  return [&points, scale](Index begin, Index end) {
    return scaled(columns_of<Scalar>(points, begin, end), scale);
  };
}

/// The same for the listed columns, in the list's order.
template <class Scalar>
PointSource<Scalar> source_of(const MatrixRef<Scalar>& points, const Eigen::VectorXi& columns,
                              Scalar scale) {
  return [&points, &columns, scale](Index begin, Index end) {
    return scaled(pick_columns<Scalar>(points, columns.data() + begin, end - begin), scale);
  };
}

}  // namespace llec::detail
