#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <utility>

#include <llec/core/column_math.hpp>
#include <llec/core/parallel.hpp>
#include <llec/core/principal_axes.hpp>
#include <llec/core/simd/distance_screen.hpp>
#include <llec/core/simd/row_products.hpp>
#include <llec/embedding/tuning.hpp>

namespace llec::detail {

/// Short keys for long points: the coordinates along some principal axes, and last the distance
/// from the span of those. Two keys are never farther apart than their points.
LLEC_DETAIL_LAZY class Projection {
 public:
  explicit Projection(const Matrix<double>& points, InstructionSet set = best_instruction_set())
      : key_rows_(std::min(RowProducts::columns, points.rows() / tuned::rows_per_key_row)),
        origin_(mean_column(points)),
        factors_(points.rows() * RowProducts::columns),
        set_(set) {
    const Matrix<double> axes =
        rough_principal_axes(points, key_rows_ - 1, tuned::key_sample_per_row * key_rows_);
    for (Index j = 0; j < axes.cols(); ++j) {
      for (Index row = 0; row < axes.rows(); ++row) {
        factors_[row * RowProducts::columns + j] = axes(row, j);
      }
    }
  }

  [[nodiscard]] Index key_rows() const { return key_rows_; }

  /// Writes the keys of `count` consecutive points.
  void project(const double* points, Index count, double* keys) const {
    constexpr Index batch = 24;
    const Index rows = origin_.size();
    Buffer<double> offsets(batch * rows);
    std::array<int, batch> places{};
    std::iota(places.begin(), places.end(), 0);
    for (Index first = 0; first < count; first += batch) {
      const Index size = std::min(batch, count - first);
      std::copy_n(points + first * rows, size * rows, offsets.data());
      for (Index i = 0; i < size; ++i) add_multiple(&offsets[i * rows], -1.0, origin_.data(), rows);
      std::array<double, batch * RowProducts::columns> sums{};
      const RowProducts products{offsets.data(),  size,          rows,
                                 factors_.data(), places.data(), sums.data()};
      dispatch(set_, [&](auto target) { add_products(target, products, 0, key_rows_); });
      for (Index i = 0; i < size; ++i) {
        double* key = keys + (first + i) * key_rows_;
        std::copy_n(sums.data() + i * RowProducts::columns, key_rows_, key);
        const double whole = column_dot(&offsets[i * rows], &offsets[i * rows], rows);
        key[key_rows_ - 1] = std::sqrt(std::max(whole - column_dot(key, key, key_rows_), 0.0));
      }
    }
  }

  [[nodiscard]] Matrix<double> keys_of(const Matrix<double>& points,
                                       const Execution& execution) const {
    Matrix<double> keys(key_rows_, points.cols());
    parallel_ranges(points.cols(), tuned::screened_per_task, execution,
                    [&](Index begin, Index end, int /*worker*/) {
                      project(&points(0, begin), end - begin, &keys(0, begin));
                    });
    return keys;
  }

 private:
  Index key_rows_;
  Vector<double> origin_;
  Buffer<double> factors_;  // The axes, row by row.
  InstructionSet set_;
};

/// A `DistanceScreen` for points that vary most along few of their many axes. It screens their
/// keys, and takes the products of the whole points only for the pairs that pass.
LLEC_DETAIL_LAZY class ProjectedScreen {
 public:
  struct Queries {
    DistanceScreen<double>::Queries keys;
    Buffer<float> key_errors;  ///< What rounding may add to a squared distance between keys.
    CenteredPoints whole;
  };

  /// `keys` are those of `references`.
  ProjectedScreen(const Matrix<double>& references, Projection<> projection,
                  const Matrix<double>& keys, const Execution& execution,
                  InstructionSet set = best_instruction_set())
      : projection_(std::move(projection)),
        keys_(keys, set),
        centering_(references, set),
        whole_{Buffer<float>(references.size()), Buffer<float>(references.cols())},
        set_(set) {
    parallel_ranges(references.cols(), tuned::screened_per_task, execution,
                    [&](Index begin, Index end, int /*worker*/) {
                      for (Index i = begin; i < end; ++i) {
                        whole_.norms[i] = centering_.center(&references(0, i),
                                                            &whole_.values[i * references.rows()]);
                      }
                    });
  }

  [[nodiscard]] Index panels() const { return keys_.panels(); }

  void prepare(const double* points, Index count, Queries& queries) const {
    Matrix<double> keys(projection_.key_rows(), count);
    projection_.project(points, count, keys.data());
    keys_.prepare(keys.data(), count, queries.keys);
    centering_.prepare(points, count, queries.whole);
    queries.key_errors.resize(count);
    // A key's last row is the root of a difference, and so off by e < 1e-5 of the key's length;
    // (d + 3 e)^2 <= 1.001 d^2 + 1e4 e^2.
    for (Index i = 0; i < count; ++i) {
      queries.key_errors[i] =
          static_cast<float>(1e-6 * column_dot(&keys(0, i), &keys(0, i), keys.rows()));
    }
  }

  /// As `DistanceScreen::bound`, but only the bounds marked in `tile.within` mean anything.
  void bound(const Queries& queries, Index first, Index panel, BoundTile& tile) const {
    const Index height = std::min(BoundTile::queries, queries.key_errors.size() - first);
    const Index start = panel * BoundTile::references;
    const Index width = std::min(BoundTile::references, whole_.norms.size() - start);
    const Index rows = centering_.dimension();
    float* limits = tile.limits.data();
    for (Index q = 0; q < height; ++q) {
      if (limits[q] < 1e38F) limits[q] = 1.002F * limits[q] + queries.key_errors[first + q];
    }
    keys_.bound(queries.keys, first, panel, tile);
    for (Index q = 0; q < height; ++q) {
      std::uint64_t& within = tile.within.data()[q];
      within &= ~std::uint64_t{0} >> (BoundTile::references - width);
      if (within == 0) continue;
      dispatch(set_, [&](auto target) {
        bound_marked(target, &queries.whole.values[(first + q) * rows],
                     queries.whole.norms[first + q], &whole_.values[start * rows],
                     &whole_.norms[start], rows, within,
                     tile.lower.data() + q * BoundTile::references);
      });
    }
  }

  [[nodiscard]] float slack(const Queries& queries, Index query, Index reference) const {
    return centering_.slack(queries.whole.norms[query], whole_.norms[reference]);
  }

 private:
  Projection<> projection_;
  DistanceScreen<double> keys_;
  Centering<double> centering_;
  CenteredPoints whole_;
  InstructionSet set_;
};

}  // namespace llec::detail
