#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include <llec/image/color/working_space.hpp>
#include <llec/image/palette/color_counts.hpp>
#include <llec/image/palette/color_weights.hpp>
#include <llec/pipeline/opaque_entries.hpp>
#include <llec/pipeline/plan.hpp>
#include <llec/pipeline/rescue.hpp>
#include <llec/pipeline/widening.hpp>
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
        capacity_(size - reserved.size()),
        hue_evening_(space_.model().perceptual ? tuned::hue_evening(size, options.dither) : 0),
        grain_masking_(space_.model().perceptual ? tuned::grain_masking(size, options.dither) : 0) {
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
    for (Index i = 0; i < count_; ++i) {
      weights[i] =
          std::max(static_cast<float>(static_cast<std::int64_t>(colors_[i].weight())), 1.0F);
    }
    if (hue_evening_ > 0) even_out_hues(colors_, hue_evening_, weights);
    if (grain_masking_ > 0) favor_smooth_colors(colors_, grain_masking_, weights);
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
                                   {colors_, space_}, options_, plan.refinement);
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
    if (dimension_ == 4) serve_opaque_pixels(partition, pinned_.size(), centers);
    if (may_move && options_.dither > 0)
      widen_for_dither(partition, polished.pinned, options_.dither, centers);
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
  Index capacity_;
  double hue_evening_;
  double grain_masking_;
  Buffer<Pixel> pinned_;  // The reserved entries that the pixels can take.
};

}  // namespace llec::detail
