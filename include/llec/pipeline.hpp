#pragma once

#include <optional>
#include <type_traits>
#include <utility>

#include <llec/options.hpp>
#include <llec/result.hpp>
#include <llec/scene_result.hpp>

// The target llec::compiled defines LLEC_COMPILED.
#ifdef LLEC_COMPILED
#include <llec/pipeline/compiled.hpp>
namespace llec::detail {
namespace engine = compiled;
}  // namespace llec::detail
#else
#include <llec/pipeline/embed.hpp>
#include <llec/pipeline/fit.hpp>
#include <llec/pipeline/fit_distances.hpp>
#include <llec/pipeline/quantize.hpp>
#include <llec/pipeline/scene.hpp>
namespace llec::detail {
namespace engine = detail;
}  // namespace llec::detail
#endif

namespace llec {

/// Locally Linear Embedding Clustering, from data to result:
///
///     sample -> embed -> peel -> resize -> swap -> polish -> palette
///
/// A pipeline holds only its options, so one may be shared between threads. Every function throws
/// `std::invalid_argument` for a bad argument, `std::runtime_error` for numerical failure, and
/// `Cancelled` if the progress callback says so.
///
/// \tparam Scalar The type of point sets, float or double. Images are worked in float whatever it
///                is, which is ample for 8-bit colours; the eigensolve is always in double.
template <class Scalar>
class Pipeline {
  static_assert(std::is_same_v<Scalar, float> || std::is_same_v<Scalar, double>,
                "llec::Pipeline works in float or double");

 public:
  /// Checks the options with `Options::validate`.
  explicit Pipeline(Options options = {}) : options_(std::move(options)) { options_.validate(); }

  [[nodiscard]] const Options& options() const { return options_; }

  /// Finds centres that lower sum_i w_i |x_i - c(x_i)|^2, where c(x) is the centre nearest to x.
  /// Under `Mode::manifold` the clusters follow the data's shape instead, and the centres are their
  /// means.
  ///
  /// \param points  D x p, a column per point.
  /// \param weights One per point: not negative, and not all zero. A weight acts as so many copies.
  /// \return Fewer centres than `clusters` only if there are fewer distinct points.
  /// \throws std::invalid_argument Also if a huge value, such as 1e37 in float, drowns the rest.
  [[nodiscard]] Result<Scalar> fit(const MatrixRef<Scalar>& points,
                                   const VectorRef<Scalar>& weights) const;
  /// As above, with every weight 1.
  [[nodiscard]] Result<Scalar> fit(const MatrixRef<Scalar>& points) const;

  /// Manifold clustering of points that are known only by distances, whatever `mode` is. Every
  /// point is linked equally to its nearest neighbours: ten, unless `embedding.neighbors` is
  /// changed. Past `manifold.landmarks` points, linked ones are embedded together. The result has
  /// no centres and no distortion.
  ///
  /// \param graph   Should give each point that many neighbours.
  /// \param weights As for `fit`; or empty, for every weight 1.
  [[nodiscard]] Result<Scalar> fit_graph(const DistanceGraph& graph,
                                         const VectorRef<Scalar>& weights = Vector<Scalar>()) const;
  /// As above, from a p x p matrix of distances. Of a pair that differs, the shorter counts.
  [[nodiscard]] Result<Scalar> fit_distances(
      const MatrixRef<Scalar>& distances,
      const VectorRef<Scalar>& weights = Vector<Scalar>()) const;

  /// LLE alone, on every point. Copies of a point share their coordinates, except under
  /// `Procedure::paper`.
  ///
  /// \param points D x p, a column per point.
  [[nodiscard]] Embedding<Scalar> embed(const MatrixRef<Scalar>& points) const;

  /// Reduces an image to at most 256 colours. Under `Procedure::scalable` the result is exactly
  /// that of `histogram`, `palette` and `remap`.
  [[nodiscard]] IndexedImage quantize(
      const ImageView& image, const std::optional<ImageView>& importance = std::nullopt) const;

  /// Counts an image's colours. Add up histograms to give several images one palette.
  ///
  /// \param importance One channel of the image's size: a pixel counts in proportion to its value,
  ///                   and fully at 255.
  [[nodiscard]] ColorHistogram histogram(
      const ImageView& image, const std::optional<ImageView>& importance = std::nullopt) const;

  /// Fits a palette. A histogram has no pixel order, so this needs `Procedure::scalable`.
  [[nodiscard]] FittedPalette palette(const ColorHistogram& histogram) const;

  /// `palette_quality`: how well the palette serves those colours, from 0 to 100.
  [[nodiscard]] double quality(const ColorHistogram& histogram, const Palette& palette) const;

  /// Maps an image to any palette, as `llec::remap` does with `options().image`.
  [[nodiscard]] IndexedImage remap(const ImageView& image, const Palette& palette) const;

  /// Labels each pixel of a photograph with its material, or under `SceneMode::regions` with its
  /// region. The result is exactly that of `scene_classes` and `predict`.
  ///
  /// \param examples Strokes of paint over the image, a colour for each class; see `find_marks`.
  /// \return Fewer classes than `clusters` only if the image has fewer colours, or for regions
  ///         fewer pixels.
  [[nodiscard]] Scene segment(const ImageView& image,
                              const std::optional<ImageView>& examples = std::nullopt) const;

  /// Finds classes that all the pictures of the sample share.
  [[nodiscard]] SceneClasses scene_classes(const SceneSample& sample) const;

 private:
  Options options_;
};

// Defined outside the class, so that `extern template class llec::Pipeline<float>;` spares a
// translation unit the solvers.

template <class Scalar>
Result<Scalar> Pipeline<Scalar>::fit(const MatrixRef<Scalar>& points) const {
  return fit(points, detail::filled(points.cols(), Scalar{1}));
}

template <class Scalar>
Result<Scalar> Pipeline<Scalar>::fit(const MatrixRef<Scalar>& points,
                                     const VectorRef<Scalar>& weights) const {
  return detail::engine::fit_points<Scalar>(points, weights, options_);
}

template <class Scalar>
Result<Scalar> Pipeline<Scalar>::fit_graph(const DistanceGraph& graph,
                                           const VectorRef<Scalar>& weights) const {
  return detail::engine::fit_given<Scalar>(detail::view_of(graph, graph.neighbors.size()), weights,
                                           options_);
}

template <class Scalar>
Result<Scalar> Pipeline<Scalar>::fit_distances(const MatrixRef<Scalar>& distances,
                                               const VectorRef<Scalar>& weights) const {
  detail::require(distances.rows() == distances.cols(), "distances.rows()", distances.rows(),
                  "equal distances.cols(), ", distances.cols());
  return detail::engine::fit_given<Scalar>(detail::view_of<Scalar>(distances, distances.cols()),
                                           weights, options_);
}

template <class Scalar>
Embedding<Scalar> Pipeline<Scalar>::embed(const MatrixRef<Scalar>& points) const {
  return detail::engine::embed_points<Scalar>(points, options_);
}

template <class Scalar>
IndexedImage Pipeline<Scalar>::quantize(const ImageView& image,
                                        const std::optional<ImageView>& importance) const {
  return detail::engine::quantize_image(image, importance, options_);
}

template <class Scalar>
ColorHistogram Pipeline<Scalar>::histogram(const ImageView& image,
                                           const std::optional<ImageView>& importance) const {
  return detail::engine::histogram_of_image(image, importance, options_);
}

template <class Scalar>
FittedPalette Pipeline<Scalar>::palette(const ColorHistogram& histogram) const {
  return detail::engine::palette_of_histogram(histogram, options_);
}

template <class Scalar>
double Pipeline<Scalar>::quality(const ColorHistogram& histogram, const Palette& palette) const {
  return detail::engine::quality_of_palette(histogram, palette, options_);
}

template <class Scalar>
IndexedImage Pipeline<Scalar>::remap(const ImageView& image, const Palette& palette) const {
  detail::StageClock clock(Stage::remap);
  IndexedImage out{detail::engine::remap_image(image, palette, options_), {}};
  out.summary.seconds = clock.read();
  return out;
}

template <class Scalar>
Scene Pipeline<Scalar>::segment(const ImageView& image,
                                const std::optional<ImageView>& examples) const {
  const Execution execution = detail::execution_of(options_);
  detail::Stopwatch watch;
  const SceneSample sample(image, examples, execution);
  const double sampling = watch.lap();
  SceneClasses classes = scene_classes(sample);
  watch.lap();
  ClassMap map = classes.predict(image, execution);
  classes.summary.seconds.sampling += sampling;
  classes.summary.seconds.remap = watch.lap();
  return {std::move(map), std::move(classes)};
}

template <class Scalar>
SceneClasses Pipeline<Scalar>::scene_classes(const SceneSample& sample) const {
  return detail::engine::classes_of_scene(sample, options_);
}

}  // namespace llec
