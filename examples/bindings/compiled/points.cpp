#include <llec/pipeline/embed.hpp>
#include <llec/pipeline/fit.hpp>
#include <llec/pipeline/fit_distances.hpp>
#include <llec/pipeline/scene.hpp>

#include "borrowing.hpp"

namespace llec::detail::library {
inline namespace LLEC_DETAIL_EIGEN_RELEASE {

Lent<Result<float>> fit(const MatrixRef<float>& points, const VectorRef<float>& weights,
                        const Request& request) {
  return lend(fit_points<float>(points, weights, options_of(request)));
}

Lent<Result<double>> fit(const MatrixRef<double>& points, const VectorRef<double>& weights,
                         const Request& request) {
  return lend(fit_points<double>(points, weights, options_of(request)));
}

Lent<Result<float>> fit(const GivenDistances& given, const VectorRef<float>& weights,
                        const Request& request) {
  return lend(fit_given<float>(given, weights, options_of(request)));
}

Lent<Result<double>> fit(const GivenDistances& given, const VectorRef<double>& weights,
                         const Request& request) {
  return lend(fit_given<double>(given, weights, options_of(request)));
}

Lent<Embedding<float>> embed(const MatrixRef<float>& points, const Request& request) {
  return lend(embed_points<float>(points, options_of(request)));
}

Lent<Embedding<double>> embed(const MatrixRef<double>& points, const Request& request) {
  return lend(embed_points<double>(points, options_of(request)));
}

// It is here, and not with the images, because it is made of the same stages as `fit`.
Lent<SceneClasses> scene_classes(const SceneSample& sample, const Request& request) {
  return lend(classes_of_scene(sample, options_of(request)));
}

}  // namespace LLEC_DETAIL_EIGEN_RELEASE
}  // namespace llec::detail::library
