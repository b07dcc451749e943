#pragma once

#include <algorithm>
#include <cstdint>

#include <llec/core/parallel.hpp>
#include <llec/core/point_source.hpp>
#include <llec/core/simd/box_filter.hpp>
#include <llec/core/types.hpp>

namespace llec::detail {

inline constexpr Index block_size = 64;

/// Points in blocks of 64, axis by axis, each block with its bounding box. The nearer a block's
/// points are to each other, the fewer centres it is compared with.
template <class Scalar>
class PointBlocks {
 public:
  PointBlocks(Index dimension, Index size, const PointSource<Scalar>& source,
              const Execution& execution)
      : dimension_(dimension),
        size_(size),
        values_(blocks() * dimension_ * block_size),
        boxes_(blocks() * dimension_ * 2) {
    const Index part = block_size * std::max<Index>(1, 128 / dimension_);
    const Index task = part * std::max<Index>(1, 32768 / (part * dimension_));
    parallel_ranges(size_, task, execution, [&](Index begin, Index end, int /*worker*/) {
      for (Index first = begin; first < end; first += part) {
        const Matrix<Scalar> points = source(first, std::min(first + part, end));
        for (Index i = 0; i < points.cols(); i += block_size)
          fill((first + i) / block_size, points, i);
      }
    });
  }

  [[nodiscard]] Index dimension() const { return dimension_; }
  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] Index blocks() const { return ceil_div(size_, block_size); }

  [[nodiscard]] const Scalar* block(Index index) const {
    return values_.data() + index * dimension_ * block_size;
  }
  [[nodiscard]] const Scalar* middle(Index block) const {
    return boxes_.data() + block * dimension_ * 2;
  }
  [[nodiscard]] const Scalar* half(Index block) const { return middle(block) + dimension_; }

  /// Its coordinates are `block_size` apart.
  [[nodiscard]] const Scalar* point(Index i) const {
    return block(i / block_size) + i % block_size;
  }

 private:
  /// From column `first` on; the last column fills up its block.
  void fill(Index block, const Matrix<Scalar>& points, Index first) {
    Scalar* out = &values_[block * dimension_ * block_size];
    for (Index i = 0; i < block_size; ++i) {
      const Scalar* point = &points(0, std::min(first + i, points.cols() - 1));
      for (Index axis = 0; axis < dimension_; ++axis) out[axis * block_size + i] = point[axis];
    }
    for (Index axis = 0; axis < dimension_; ++axis) {
      const Eigen::Map<const Vector<Scalar>> run(out + axis * block_size, block_size);
      const Scalar low = run.minCoeff();
      const Scalar high = run.maxCoeff();
      const Scalar mid = low / 2 + high / 2;
      boxes_[block * dimension_ * 2 + axis] = mid;
      boxes_[block * dimension_ * 2 + dimension_ + axis] = std::max(high - mid, mid - low);
    }
  }

  Index dimension_;
  Index size_;
  Buffer<Scalar> values_;
  Buffer<Scalar> boxes_;
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/refinement/nearest_kernels.inl>
#include <llec/core/simd/for_each_target.inl>
