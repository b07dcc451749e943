#pragma once

#include <cstddef>

#include <llec/core/compile_cost.hpp>
#include <llec/core/simd/packs.hpp>

namespace llec::detail {

/// A panel is this many vectors, stored row by row, so that a row is one cache line.
inline constexpr std::ptrdiff_t panel_width = 8;

/// The rows of a compressed sparse matrix A.
struct SparseLines {
  const int* starts;
  const int* indices;
  const double* values;
};

/// out <- A in; or with `kept`, a step of a recurrence: out <- slope A in + offset kept - out.
struct PanelProduct {
  const double* in;
  double* out;
  const double* kept = nullptr;
  double slope = 1;
  double offset = 0;
};

}  // namespace llec::detail

#define LLEC_DETAIL_KERNELS <llec/core/simd/sparse_panel.inl>
#include <llec/core/simd/for_each_target.inl>
