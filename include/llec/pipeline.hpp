#pragma once

#include <optional>
#include <type_traits>
#include <utility>

#include <llec/options.hpp>
#include <llec/pipeline/embed.hpp>
#include <llec/pipeline/fit.hpp>
#include <llec/pipeline/quantize.hpp>
#include <llec/result.hpp>

namespace llec {

/// Locally Linear Embedding Clustering, from data to result:
///
///     distinct points -> landmarks -> embedding -> subspaces -> LBG on all points -> palette
///
/// A pipeline holds only its options, so one may be shared between threads. Bad arguments throw
/// `std::invalid_argument`; numerical failure throws `std::runtime_error`.
template <class Scalar>
class Pipeline {
  static_assert(std::is_same_v<Scalar, float> || std::is_same_v<Scalar, double>,
                "llec::Pipeline works in float or double");

 public:
  explicit Pipeline(Options options = {}) : options_(std::move(options)) { options_.validate(); }

  [[nodiscard]] const Options& options() const { return options_; }

  /// Clusters the columns of `points`. There are fewer centres than `clusters` only if there are
  /// fewer distinct points.
  [[nodiscard]] Result<Scalar> fit(const MatrixRef<Scalar>& points) const;
  [[nodiscard]] Result<Scalar> fit(const MatrixRef<Scalar>& points,
                                   const VectorRef<Scalar>& weights) const;

  /// LLE alone, on every point.
  [[nodiscard]] Embedding<Scalar> embed(const MatrixRef<Scalar>& points) const;

  /// `histogram`, `palette` and `remap` in one step.
  [[nodiscard]] IndexedImage quantize(
      const ImageView& image, const std::optional<ImageView>& importance = std::nullopt) const;

  /// Add up histograms to give several images one palette. `importance` is one channel of the
  /// image's size: a pixel counts in proportion to its value, and fully at 255.
  [[nodiscard]] ColorHistogram histogram(
      const ImageView& image, const std::optional<ImageView>& importance = std::nullopt) const;

  /// A histogram has no pixel order, so this needs `Procedure::scalable`.
  [[nodiscard]] FittedPalette palette(const ColorHistogram& histogram) const;

  /// Keeps the palette's order and its unused entries.
  [[nodiscard]] IndexedImage remap(const ImageView& image, const Palette& palette) const;

 private:
  Options options_;
};

// Defined outside the class, so that `extern template class llec::Pipeline<float>;` spares a
// translation unit the solvers.

template <class Scalar>
Result<Scalar> Pipeline<Scalar>::fit(const MatrixRef<Scalar>& points) const {
  return fit(points, Vector<Scalar>::Ones(points.cols()));
}

template <class Scalar>
Result<Scalar> Pipeline<Scalar>::fit(const MatrixRef<Scalar>& points,
                                     const VectorRef<Scalar>& weights) const {
  return detail::fit_points<Scalar>(points, weights, options_);
}

template <class Scalar>
Embedding<Scalar> Pipeline<Scalar>::embed(const MatrixRef<Scalar>& points) const {
  const bool by_angle = options_.metric == Metric::spectral_angle;
  const Execution execution = detail::execution_of(options_);
  if (options_.procedure == Procedure::scalable) {
    return detail::embed_distinct<Scalar>(points, options_.embedding, by_angle, execution);
  }
  detail::check_paper_size(points.cols());
  return detail::embed_literal<Scalar>(points, options_.embedding, by_angle, execution);
}

template <class Scalar>
IndexedImage Pipeline<Scalar>::quantize(const ImageView& image,
                                        const std::optional<ImageView>& importance) const {
  return detail::quantize_image<float>(image, importance, options_);
}

template <class Scalar>
ColorHistogram Pipeline<Scalar>::histogram(const ImageView& image,
                                           const std::optional<ImageView>& importance) const {
  return color_histogram(image, importance, options_.image, detail::execution_of(options_));
}

template <class Scalar>
FittedPalette Pipeline<Scalar>::palette(const ColorHistogram& histogram) const {
  detail::require(options_.procedure == Procedure::scalable, "procedure", "paper",
                  "be scalable for a histogram, which does not keep the order of the pixels");
  return detail::fit_palette<float>(detail::HistogramAccess::counts(histogram), std::nullopt,
                                    options_, {});
}

template <class Scalar>
IndexedImage Pipeline<Scalar>::remap(const ImageView& image, const Palette& palette) const {
  detail::Stopwatch watch;
  IndexedImage out{llec::remap(image, palette, options_.image, detail::execution_of(options_)), {}};
  out.summary.seconds.remap = watch.lap();
  return out;
}

}  // namespace llec
