#include <llec/options.hpp>

#include "arrays.hpp"
#include "module.hpp"
#include "pixels.hpp"

namespace llec::python {
namespace {

void define_enums(py::module_& core) {
  py::enum_<Metric>(core, "Metric")
      .value("euclidean", Metric::euclidean)
      .value("spectral_angle", Metric::spectral_angle);
  py::enum_<Mode>(core, "Mode").value("centers", Mode::centers).value("manifold", Mode::manifold);
  py::enum_<Start>(core, "Start")
      .value("llec", Start::llec)
      .value("random_from_data", Start::random_from_data)
      .value("kmeans_plus_plus", Start::kmeans_plus_plus);
  py::enum_<EmbeddingMethod>(core, "EmbeddingMethod")
      .value("standard", EmbeddingMethod::standard)
      .value("modified", EmbeddingMethod::modified);
  py::enum_<DitherPattern>(core, "DitherPattern")
      .value("diffusion", DitherPattern::diffusion)
      .value("atkinson", DitherPattern::atkinson)
      .value("bayer", DitherPattern::bayer)
      .value("blue_noise", DitherPattern::blue_noise);
  py::enum_<SceneMode>(core, "SceneMode")
      .value("materials", SceneMode::materials)
      .value("regions", SceneMode::regions);
  py::enum_<Spared>(core, "Spared")
      .value("distinct_colors", Spared::distinct_colors)
      .value("all", Spared::all);
}

void define_stage_options(py::module_& core) {
  py::class_<EmbeddingOptions>(core, "EmbeddingOptions")
      .def_readwrite("neighbors", &EmbeddingOptions::neighbors)
      .def_readwrite("dimensions", &EmbeddingOptions::dimensions)
      .def_readwrite("regularization", &EmbeddingOptions::regularization)
      .def_readwrite("method", &EmbeddingOptions::method);
  py::class_<RefinementOptions>(core, "RefinementOptions")
      .def_readwrite("iterations", &RefinementOptions::iterations)
      .def_readwrite("tolerance", &RefinementOptions::tolerance);
  py::class_<ManifoldOptions>(core, "ManifoldOptions")
      .def_readwrite("landmarks", &ManifoldOptions::landmarks)
      .def_readwrite("most_clusters", &ManifoldOptions::most_clusters)
      .def_readwrite("noise", &ManifoldOptions::noise)
      .def_readwrite("noise_strength", &ManifoldOptions::noise_strength)
      .def_readwrite("least_size", &ManifoldOptions::least_size)
      .def_readwrite("proved_only", &ManifoldOptions::proved_only);
  py::class_<SceneOptions>(core, "SceneOptions")
      .def_readwrite("mode", &SceneOptions::mode)
      .def_readwrite("most_classes", &SceneOptions::most_classes)
      .def_readwrite("least_patch", &SceneOptions::least_patch)
      .def_readwrite("match_exposure", &SceneOptions::match_exposure);
  py::class_<ImageOptions>(core, "ImageOptions")
      .def_readwrite("dither", &ImageOptions::dither)
      .def_readwrite("pattern", &ImageOptions::pattern)
      .def_readwrite("quality", &ImageOptions::quality)
      .def_readwrite("lossy", &ImageOptions::lossy)
      .def("set_background", &set_background<ImageOptions>)
      .def_readwrite("alpha_threshold", &ImageOptions::alpha_threshold)
      .def_readwrite("spared", &ImageOptions::spared);
}

Options without_trace(Options options) {
  options.keep_trace = false;
  return options;
}

void start_at(Options& options, const Array<double>& centers) {
  options.initial_centers = matrix_view("initial_centers", centers);
  options.start = Start::given;
}

}  // namespace

void define_options(py::module_& core) {
  define_enums(core);
  define_stage_options(core);
  py::class_<Options>(core, "Options")
      .def(py::init([] { return without_trace({}); }))
      .def_static("at_speed", [](int speed) { return without_trace(Options::at_speed(speed)); })
      .def("start_at", &start_at)
      .def_readwrite("clusters", &Options::clusters)
      .def_readwrite("metric", &Options::metric)
      .def_readwrite("mode", &Options::mode)
      .def_readwrite("start", &Options::start)
      .def_readwrite("seed", &Options::seed)
      .def_readwrite("threads", &Options::threads)
      .def_readwrite("embedding", &Options::embedding)
      .def_readwrite("refinement", &Options::refinement)
      .def_readwrite("manifold", &Options::manifold)
      .def_readwrite("scene", &Options::scene)
      .def_readwrite("image", &Options::image);
}

}  // namespace llec::python
