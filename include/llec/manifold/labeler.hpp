#pragma once

#include <algorithm>

#include <llec/core/checks.hpp>
#include <llec/core/dense.hpp>
#include <llec/core/execution.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

/// Labels new points. Being abstract, it stays on its side of `llec::compiled`.
class Labeler {
 public:
  explicit Labeler(Index data_rows) : data_dimension(data_rows) {}
  Labeler(const Labeler&) = delete;
  Labeler& operator=(const Labeler&) = delete;
  virtual ~Labeler() = default;

  /// Writes one value per point to `labels`.
  virtual void label(const MatrixRef<double>& points, int* labels,
                     const Execution& execution) const = 0;

  const Index data_dimension;
};

/// A part at a time, so that a large input is not copied whole.
template <class Scalar>
Eigen::VectorXi labels_from(const Labeler& labeler, const MatrixRef<Scalar>& points,
                            const Execution& execution) {
  check_points<Scalar>("points", points, labeler.data_dimension);
  const Index part = std::max<Index>(1024, (Index{1} << 22) / points.rows());
  Eigen::VectorXi labels(points.cols());
  for (Index first = 0; first < points.cols(); first += part) {
    const Index count = std::min(part, points.cols() - first);
    labeler.label(converted<double, Scalar>(points.middleCols(first, count)), &labels[first],
                  execution);
  }
  return labels;
}

}  // namespace llec::detail
