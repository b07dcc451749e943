#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include <llec/image/color/texture.hpp>
#include <llec/image/color/working_space.hpp>
#include <llec/image/palette/color_counts.hpp>
#include <llec/image/palette/opaque_entries.hpp>
#include <llec/image/palette/widening.hpp>
#include <llec/pipeline/plan.hpp>
#include <llec/pipeline/rescue.hpp>
#include <llec/refinement/steps.hpp>
#include <llec/sampling/sample.hpp>

namespace llec::detail {

/// The adapter of `run_method` for the colours of a histogram, but for the clear one. It works in
/// the `WorkingSpace`, and in float, which is ample for 8-bit colours.
LLEC_DETAIL_LAZY class ColorData {
 public:
  static constexpr Width width = Width::narrow;

  static constexpr Units units{255, 255, tuned::color_tolerance_factor};

  /// `reserved` are the entries that the palette holds already, of `size` in all.
  ColorData(const ColorCounts& counts, const Buffer<Pixel>& reserved, Index size,
            const ImageOptions& options)
      : options_(options),
        space_(options.space, size, options.dither),
        colors_(counts.data() + (counts[0].key == 0 ? 1 : 0)),
        count_(counts.end() - colors_),
        dimension_(all_opaque(colors_, counts.end()) ? 3 : 4),
        pixels_(total_pixels(counts)),
        capacity_(size - reserved.size()),
        unmasking_(space_.model().perceptual ? tuned::unmasking(size, options.dither) : 0) {
    for (const Pixel entry : reserved) {
      if (dimension_ == 4 || entry >= opaque_bits) pinned_.push_back(entry);
    }
  }

  [[nodiscard]] Matrix<double> positions_of(const Buffer<Pixel>& pixels) const {
    return converted<double, float>(space_.coordinates(pixels, dimension_));
  }

  [[nodiscard]] Buffer<Pixel> pixels_at(const Matrix<double>& positions) const {
    return space_.nearest_pixels(positions);
  }

  [[nodiscard]] Sample<float> sample(const Plan& plan) const {
    Vector<float> weights(count_);
    const auto unmasked = static_cast<float>(unmasking_ * full_visibility * full_importance);
    for (Index i = 0; i < count_; ++i) {
      const auto weight = static_cast<float>(static_cast<std::int64_t>(colors_[i].weight()));
      // No more than the masking can have taken, so that a pixel of no importance gets none.
      const float restored =
          std::min(unmasked * static_cast<float>(colors_[i].pixels),
                   static_cast<float>(unmasking_) * weight / tuned::masking_floor);
      weights[i] = std::max(weight + restored, 1.0F);
    }
    return sample_ordered<float>(dimension_, source(), std::move(weights), plan.clusters,
                                 plan.sampling, plan.execution);
  }

  [[nodiscard]] PreparedPoints<float> prepare(Sample<float>& sample,
                                              const Execution& execution) const {
    return PreparedAccess::adopt(
        Partition<float>(dimension_, source(), std::move(sample.weights), execution));
  }

  [[nodiscard]] Index capacity(const PreparedPoints<float>& /*all*/, const Plan& /*plan*/) const {
    return capacity_;
  }

  [[nodiscard]] Centers centers_at(const Matrix<double>& positions) const {
    return {side_by_side(positions_of(pinned_), positions), pinned_.size()};
  }

  Polished polish(PreparedPoints<float>& all, PreparedPoints<float>& coarse,
                  const Sample<float>& /*sample*/, Centers centers, const Plan& plan,
                  Random& /*random*/) const {
    if (plan.refinement.iterations > 0) {
      centers = rescue_rare_colors(PreparedAccess::partition(all), coarse, std::move(centers),
                                   {colors_, pixels_, space_}, options_, plan.refinement);
    }
    return polish_centers(all, std::move(centers), plan.refinement);
  }

  /// How many of the polished `centers` were pinned on rare colours.
  [[nodiscard]] int rescued(const Centers& centers) const {
    return static_cast<int>(centers.pinned - pinned_.size());
  }

  /// The new entries for `centers`, which `all` is assigned to.
  [[nodiscard]] Buffer<Pixel> entries_at(const Centers& polished, PreparedPoints<float>& all,
                                         const Plan& plan) const {
    const Partition<float>& partition = PreparedAccess::partition(all);
    const bool may_move = space_.model().perceptual && plan.refinement.iterations > 0;
    Matrix<double> centers = polished.positions;
    if (dimension_ == 4) serve_opaque_pixels(partition, centers);
    if (may_move) widen_for_dither(partition, polished.pinned, centers);
    Buffer<Pixel> entries = pixels_at(centers);
    if (may_move) snap_to_flat_colors(partition, entries);
    Buffer<Pixel> added(entries.size() - pinned_.size());
    std::copy(entries.begin() + pinned_.size(), entries.end(), added.begin());
    return added;
  }

 private:
  [[nodiscard]] PointSource<float> source() const {
    return [this](Index begin, Index end) {
      return space_.coordinates(pixels_of(colors_ + begin, end - begin), dimension_);
    };
  }

  void serve_opaque_pixels(const Partition<float>& partition, Matrix<double>& centers) const {
    Buffer<ColorSum> opaque(centers.cols());
    Buffer<ColorSum> translucent(centers.cols());
    for (Index i = 0; i < count_; ++i) {
      ColorSum& cell =
          (colors_[i].color() >= opaque_bits ? opaque : translucent)[partition.labels()[i]];
      const double weight = partition.weights()[i];
      cell.weight += weight;
      for (std::size_t d = 0; d < 4; ++d) {
        cell.sum[d] += weight * partition.coordinate(static_cast<Index>(d), i);
      }
    }
    make_entries_opaque(opaque, translucent, pinned_.size(), centers);
  }

  /// Moves each free centre outwards, in proportion to its cell's deviation in that direction.
  void widen_for_dither(const Partition<float>& partition, Index pinned,
                        Matrix<double>& centers) const {
    const double widening = options_.dither * tuned::widening(centers.cols());
    if (widening == 0) return;
    const Matrix<double> outward = outward_directions(centers);
    Vector<double> squares = filled(centers.cols(), 0.0);
    for (Index i = 0; i < count_; ++i) {
      const Index cell = partition.labels()[i];
      const double along = (partition.coordinate(1, i) - centers(1, cell)) * outward(0, cell) +
                           (partition.coordinate(2, i) - centers(2, cell)) * outward(1, cell);
      squares[cell] += double{partition.weights()[i]} * along * along;
    }
    for (Index cell = pinned; cell < centers.cols(); ++cell) {
      const double length2 = column_dot(&outward(0, cell), &outward(0, cell), 2);
      // A translucent cell varies with alpha, which is no difference of hue.
      if (squares[cell] == 0 || length2 == 0 || (dimension_ == 4 && centers(3, cell) != 0))
        continue;
      const double deviation = std::sqrt(squares[cell] / partition.cell_weight(cell) / length2);
      add_multiple(&centers(1, cell), widening * deviation, &outward(0, cell), 2);
    }
  }

  /// An entry whose weight is mostly one colour becomes that colour, so that flat areas come out
  /// exact and undithered. `entries` has one per cell.
  void snap_to_flat_colors(const Partition<float>& partition, Buffer<Pixel>& entries) const {
    for (Index i = 0; i < count_; ++i) {
      const Index cell = partition.labels()[i];
      if (2 * double{partition.weights()[i]} <= partition.cell_weight(cell)) continue;
      const Pixel color = colors_[i].color();
      if (entries[cell] < opaque_bits || color >= opaque_bits) entries[cell] = color;
    }
  }

  const ImageOptions& options_;
  WorkingSpace space_;
  const ColorCount* colors_;
  Index count_;
  Index dimension_;  // 4 if any colour is translucent.
  double pixels_;
  Index capacity_;
  double unmasking_;
  Buffer<Pixel> pinned_;  // The reserved entries that the pixels can take.
};

}  // namespace llec::detail
