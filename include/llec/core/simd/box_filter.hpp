#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>

#include <llec/core/simd/packs.hpp>

namespace llec::detail {

/// Centres laid out for kernels: all values of one axis together, padded with copies of centre 0.
template <class Scalar>
struct CenterTable {
  std::ptrdiff_t dimension = 0;
  std::ptrdiff_t count = 0;
  std::ptrdiff_t stride = 0;
  Buffer<Scalar> values;

  CenterTable() = default;

  /// `centers` is dimension x count, with at least one column.
  template <class Centers>
  explicit CenterTable(const Centers& centers)
      : dimension(centers.rows()),
        count(centers.cols()),
        stride(pad_to_lanes(count)),
        values(dimension * stride) {
    for (std::ptrdiff_t axis = 0; axis < dimension; ++axis) {
      for (std::ptrdiff_t i = 0; i < stride; ++i) {
        values[axis * stride + i] = static_cast<Scalar>(centers(axis, i < count ? i : 0));
      }
    }
  }

  [[nodiscard]] const Scalar* axis(std::ptrdiff_t index) const {
    return values.data() + index * stride;
  }

  /// The length of a set of centres that holds a bit for each.
  [[nodiscard]] std::ptrdiff_t mask_words() const { return (count + 63) / 64; }
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/core/simd/box_filter.inl>
#include <llec/core/simd/for_each_target.inl>
