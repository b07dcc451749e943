#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>

#include <llec/embedding/embedding.hpp>
#include <llec/image/histogram.hpp>
#include <llec/options.hpp>
#include <llec/result.hpp>
#include <llec/scene_result.hpp>

// The boundary of `llec::compiled`. How Eigen allocates, and what alignment it assumes, depends on
// each side's -m flags. So a matrix is freed by the side that made it, and the other side only
// copies it. The library hides its symbols, so that the linker never mixes the two sides' code.

#if defined(_WIN32) && defined(LLEC_DETAIL_BUILDING_LIBRARY)
#define LLEC_DETAIL_EXPORT __declspec(dllexport)
#elif defined(_WIN32)
#define LLEC_DETAIL_EXPORT
#else
#define LLEC_DETAIL_EXPORT __attribute__((visibility("default")))
#endif

// Eigen promises nothing about its matrices' layout from one release to the next. So the release is
// in the entry points' names, and a caller with another one fails to link.
#define LLEC_DETAIL_JOIN_RELEASE(world, major, minor) needs_eigen_##world##_##major##_##minor
#define LLEC_DETAIL_RELEASE(world, major, minor) LLEC_DETAIL_JOIN_RELEASE(world, major, minor)
#define LLEC_DETAIL_EIGEN_RELEASE \
  LLEC_DETAIL_RELEASE(EIGEN_WORLD_VERSION, EIGEN_MAJOR_VERSION, EIGEN_MINOR_VERSION)

namespace llec::detail::library {
inline namespace LLEC_DETAIL_EIGEN_RELEASE {

/// A value that its maker's code will free.
template <class Value>
using Lent = std::shared_ptr<Value>;

template <class Value>
Lent<Value> lend(Value value) {
  return std::make_shared<Value>(std::move(value));
}

template <class Value, class... Arguments>
std::function<Lent<Value>(Arguments...)> lending(const std::function<Value(Arguments...)>& stage) {
  if (!stage) return nullptr;
  return [&stage](Arguments... arguments) { return lend(stage(arguments...)); };
}

/// `Options`, with the `CustomStages` made to lend their results.
struct Request {
  const Options& options;
  decltype(lending(options.stages.neighbors)) neighbors = lending(options.stages.neighbors);
  decltype(lending(options.stages.embedding)) embedding = lending(options.stages.embedding);
  decltype(lending(options.stages.segmentation)) segmentation =
      lending(options.stages.segmentation);
};

LLEC_DETAIL_EXPORT Lent<Result<float>> fit(const MatrixRef<float>& points,
                                           const VectorRef<float>& weights, const Request& request);
LLEC_DETAIL_EXPORT Lent<Result<double>> fit(const MatrixRef<double>& points,
                                            const VectorRef<double>& weights,
                                            const Request& request);
LLEC_DETAIL_EXPORT Lent<Result<float>> fit(const GivenDistances& given,
                                           const VectorRef<float>& weights, const Request& request);
LLEC_DETAIL_EXPORT Lent<Result<double>> fit(const GivenDistances& given,
                                            const VectorRef<double>& weights,
                                            const Request& request);
LLEC_DETAIL_EXPORT Lent<Embedding<float>> embed(const MatrixRef<float>& points,
                                                const Request& request);
LLEC_DETAIL_EXPORT Lent<Embedding<double>> embed(const MatrixRef<double>& points,
                                                 const Request& request);
LLEC_DETAIL_EXPORT Lent<IndexedImage> quantize(const ImageView& image,
                                               const std::optional<ImageView>& importance,
                                               const Request& request);
LLEC_DETAIL_EXPORT Lent<FittedPalette> palette(const ColorHistogram& histogram,
                                               const Request& request);
LLEC_DETAIL_EXPORT Lent<SceneClasses> scene_classes(const SceneSample& sample,
                                                    const Request& request);

// These return no matrix.
LLEC_DETAIL_EXPORT ColorHistogram histogram(const ImageView& image,
                                            const std::optional<ImageView>& importance,
                                            const Options& options);
LLEC_DETAIL_EXPORT double quality(const ColorHistogram& histogram, const Palette& palette,
                                  const Options& options);
LLEC_DETAIL_EXPORT MappedImage remap(const ImageView& image, const Palette& palette,
                                     const Options& options);

}  // namespace LLEC_DETAIL_EIGEN_RELEASE
}  // namespace llec::detail::library

/// The caller's side: what `Pipeline` runs in place of the functions of the same names in `detail`.
namespace llec::detail::compiled {

template <class Scalar>
Result<Scalar> fit_points(const MatrixRef<Scalar>& points, const VectorRef<Scalar>& weights,
                          const Options& options) {
  return *library::fit(points, weights, {options});
}

template <class Scalar>
Result<Scalar> fit_given(const GivenDistances& given, const VectorRef<Scalar>& weights,
                         const Options& options) {
  return *library::fit(given, weights, {options});
}

template <class Scalar>
Embedding<Scalar> embed_points(const MatrixRef<Scalar>& points, const Options& options) {
  return *library::embed(points, {options});
}

LLEC_DETAIL_LAZY IndexedImage quantize_image(const ImageView& image,
                                             const std::optional<ImageView>& importance,
                                             const Options& options) {
  const library::Lent<IndexedImage> lent = library::quantize(image, importance, {options});
  return {std::move(static_cast<MappedImage&>(*lent)), lent->summary};
}

LLEC_DETAIL_LAZY FittedPalette palette_of_histogram(const ColorHistogram& histogram,
                                                    const Options& options) {
  return *library::palette(histogram, {options});
}

LLEC_DETAIL_LAZY SceneClasses classes_of_scene(const SceneSample& sample, const Options& options) {
  return *library::scene_classes(sample, {options});
}

inline ColorHistogram histogram_of_image(const ImageView& image,
                                         const std::optional<ImageView>& importance,
                                         const Options& options) {
  return library::histogram(image, importance, options);
}

inline double quality_of_palette(const ColorHistogram& histogram, const Palette& palette,
                                 const Options& options) {
  return library::quality(histogram, palette, options);
}

inline MappedImage remap_image(const ImageView& image, const Palette& palette,
                               const Options& options) {
  return library::remap(image, palette, options);
}

}  // namespace llec::detail::compiled
