#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <pybind11/stl.h>

#include <llec/pipeline.hpp>
#include <llec/scene/model_text.hpp>

#include "arrays.hpp"
#include "module.hpp"
#include "pixels.hpp"
#include "without_gil.hpp"

namespace llec::python {
namespace {

/// Returns `work(image, execution)`, run without the GIL.
template <class Work>
auto on_pixels(const Pixels& pixels, const Options& given, const Work& work) {
  const Pixels packed = with_packed_rows(pixels);
  const ImageView image = view_of(packed);
  return without_gil(given, [&](const Options& options) {
    options.validate();
    return work(image, detail::execution_of(options));
  });
}

SceneSample start_sample(const Pixels& pixels, const std::optional<Pixels>& examples,
                         const Options& options) {
  const std::optional<Pixels> packed = examples ? with_packed_rows(*examples) : examples;
  const std::optional<ImageView> painted = packed ? std::optional(view_of(*packed)) : std::nullopt;
  return on_pixels(pixels, options, [&](const ImageView& image, const Execution& execution) {
    return SceneSample(image, painted, execution);
  });
}

void add_to_sample(SceneSample& sample, const Pixels& pixels, const Options& options) {
  on_pixels(pixels, options, [&](const ImageView& image, const Execution& execution) {
    sample.add(image, options.scene, execution);
  });
}

/// The model, and the caveat on its count.
std::pair<SceneModel, std::string> classes_of_sample(const SceneSample& sample,
                                                     const Options& given) {
  SceneClasses classes = without_gil(given, [&](const Options& options) {
    return Pipeline<float>(options).scene_classes(sample);
  });
  return {std::move(classes.model), std::move(classes.count_caveat)};
}

py::dict label_pixels(const SceneModel& model, const Pixels& pixels, const Options& options) {
  ClassMap map =
      on_pixels(pixels, options, [&](const ImageView& image, const Execution& execution) {
        return label_scene(image, model, options.scene, execution);
      });
  Palette colors;
  std::vector<double> shares;
  std::vector<std::int64_t> patches;
  for (const ClassCover& cover : map.classes) {
    colors.push_back(cover.color);
    shares.push_back(cover.share);
    patches.push_back(cover.patches);
  }
  using py::arg;
  return py::dict(arg("labels") = to_rows(std::move(map.labels), map.width),
                  arg("colors") = rows_of(colors), arg("shares") = to_array(shares),
                  arg("patches") = to_array(patches), arg("exposure") = map.exposure,
                  arg("unfamiliar") = map.unfamiliar, arg("caveat") = map.caveat());
}

}  // namespace

void define_scenes(py::module_& core) {
  const py::arg image = py::arg("image").noconvert();
  core.attr("class_limit") = SceneOptions::class_limit;
  py::class_<SceneModel>(core, "SceneModel")
      .def(
          py::init([](const py::bytes& text) { return parse_scene_model(std::string_view(text)); }),
          py::arg("text"))
      .def("text", [](const SceneModel& model) { return py::bytes(format_scene_model(model)); })
      .def("colors", [](const SceneModel& model) { return rows_of(model.colors); })
      .def("paints", [](const SceneModel& model) { return rows_of(model.paints); })
      .def("label", &label_pixels, image, py::arg("options"));
  py::class_<SceneSample>(core, "SceneSample")
      .def(py::init(&start_sample), image, py::arg("examples"), py::arg("options"))
      .def("add", &add_to_sample, image, py::arg("options"))
      .def("classes", &classes_of_sample, py::arg("options"));
}

}  // namespace llec::python
