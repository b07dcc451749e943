#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <pybind11/stl.h>

#include <llec/manifold/confidence.hpp>
#include <llec/pipeline.hpp>

#include "arrays.hpp"
#include "module.hpp"
#include "without_gil.hpp"

namespace llec::python {
namespace {

using namespace py::literals;

// pybind11 cannot hold a pointer to const by itself.
struct Labeler {
  std::shared_ptr<const detail::Labeler> held;
};

/// A `Result` of either type.
struct Clusters {
  py::array centers;
  Array<int> labels;
  double distortion;
  int iterations;
  Array<double> confidence;
  std::optional<Labeler> labeler;
  std::vector<Level> levels;
  Index best_level;
  std::string count_caveat;
};

/// `work(pipeline, weights)`, in which no weights are an empty vector.
template <class Scalar, class Work>
Clusters clusters_from(const std::optional<Array<Scalar>>& row_weights, const Options& given,
                       const Work& work) {
  const auto weights = row_weights ? vector_view("weights", *row_weights)
                                   : Eigen::Map<const Vector<Scalar>>(nullptr, 0);
  Result<Scalar> result = without_gil(
      given, [&](const Options& options) { return work(Pipeline<Scalar>(options), weights); });
  std::string caveat = result.count_caveat();
  return {to_array(result.centers),
          to_array(result.labels),
          result.distortion,
          result.summary.iterations,
          to_array(result.confidence),
          result.labeler ? std::optional(Labeler{result.labeler}) : std::nullopt,
          std::move(result.levels),
          result.best_level,
          std::move(caveat)};
}

template <class Scalar>
Clusters fit(const Array<Scalar>& rows, const std::optional<Array<Scalar>>& row_weights,
             const Options& given) {
  const auto points = matrix_view("points", rows);
  return clusters_from(row_weights, given, [&](const auto& pipeline, const auto& weights) {
    return row_weights ? pipeline.fit(points, weights) : pipeline.fit(points);
  });
}

template <class Scalar>
Clusters fit_distances(const Array<Scalar>& rows, const std::optional<Array<Scalar>>& row_weights,
                       const Options& given) {
  const auto distances = matrix_view("distances", rows);
  return clusters_from(row_weights, given, [&](const auto& pipeline, const auto& weights) {
    return pipeline.fit_distances(distances, weights);
  });
}

Clusters fit_graph(const DistanceGraph& graph, const std::optional<Array<double>>& row_weights,
                   const Options& given) {
  return clusters_from(row_weights, given, [&](const auto& pipeline, const auto& weights) {
    return pipeline.fit_graph(graph, weights);
  });
}

DistanceGraph graph_of(const Array<int>& offsets, const Array<int>& indices,
                       const Array<double>& lengths) {
  return {{vector_view("offsets", offsets), vector_view("indices", indices)},
          vector_view("lengths", lengths)};
}

template <class Scalar, class Points>
Labeling predict(Result<Scalar> model, const Points& points, const Options& given,
                 std::optional<Index> level = std::nullopt) {
  model.metric = given.metric;
  return without_gil(given, [&](const Options& options) {
    return model.predict_with_confidence(points, detail::execution_of(options), level);
  });
}

template <class Scalar>
Array<int> nearest(const Array<Scalar>& rows, const Array<Scalar>& centers, const Options& given) {
  Result<Scalar> model;
  model.centers = matrix_view("centers", centers);
  return to_array(predict(std::move(model), matrix_view("points", rows), given).labels);
}

using LabelArrays = std::pair<Array<int>, Array<double>>;

template <class Scalar, class Points>
LabelArrays label(const Labeler& labeler, const Points& points, const Options& given,
                  std::optional<Index> level) {
  Result<Scalar> model;
  model.labeler = labeler.held;
  const Labeling labeling = predict(std::move(model), points, given, level);
  return {to_array(labeling.labels), to_array(labeling.confidence)};
}

template <class Scalar>
LabelArrays label_rows(const Labeler& labeler, const Array<Scalar>& rows, const Options& given,
                       std::optional<Index> level) {
  return label<Scalar>(labeler, matrix_view("points", rows), given, level);
}

// `state()` gives the arguments of the constructor. Pickles store them by these names.
py::dict labeler_state(const Labeler& labeler) {
  detail::LabelerState state = labeler.held->state();
  const auto landmarks = static_cast<py::ssize_t>(state.labels.size());
  py::dict fields("landmarks"_a = to_rows(std::move(state.landmarks), state.data_dimension),
                  "labels"_a = to_array(state.labels), "agreement"_a = to_array(state.agreement),
                  "spacings"_a = to_array(state.spacings), "fences"_a = to_array(state.fences),
                  "neighbors"_a = state.neighbors, "marks_noise"_a = state.marks_noise,
                  "levels"_a = to_rows(std::move(state.levels), landmarks));
  if (labeler.held->takes_distances()) {
    fields["landmark_of"] = to_array(state.landmark_of);
    fields["distance_scale"] = state.distance_scale;
  }
  return fields;
}

Labeler restore_labeler(const Array<double>& landmarks, const Array<int>& labels,
                        const Array<double>& agreement, const Array<double>& spacings,
                        const Array<double>& fences, int neighbors, bool marks_noise,
                        const Array<int>& levels, const std::optional<Array<int>>& landmark_of,
                        double distance_scale) {
  detail::check_point_count("a level's size", matrix_view("levels", levels).rows(), labels.size());
  return {detail::restored_labeler(
      {matrix_view("landmarks", landmarks).rows(), flat_copy("landmarks", landmarks, 2),
       flat_copy("labels", labels, 1), flat_copy("agreement", agreement, 1),
       flat_copy("spacings", spacings, 1), flat_copy("fences", fences, 1), neighbors, marks_noise,
       flat_copy("levels", levels, 2),
       landmark_of ? flat_copy("landmark_of", *landmark_of, 1) : std::vector<int>(),
       landmark_of ? distance_scale : 1})};
}

/// An array of another type or order is refused, so that nothing is ever copied unawares.
template <class Scalar>
void define_cluster_overloads(py::module_& core, py::class_<Labeler>& labeler) {
  const py::arg points = "points"_a.noconvert();
  const py::arg weights = "weights"_a.noconvert();
  core.def("fit", &fit<Scalar>, points, weights, "options"_a);
  core.def("fit_distances", &fit_distances<Scalar>, "distances"_a.noconvert(), weights,
           "options"_a);
  core.def("nearest", &nearest<Scalar>, points, "centers"_a.noconvert(), "options"_a);
  labeler.def("label", &label_rows<Scalar>, points, "options"_a, "level"_a);
}

}  // namespace

void define_clusters(py::module_& core) {
  py::class_<DistanceGraph>(core, "Graph")
      .def(py::init(&graph_of), "offsets"_a, "indices"_a, "lengths"_a);
  py::class_<Labeler> labeler(core, "Labeler");
  labeler
      .def(py::init(&restore_labeler), "landmarks"_a, "labels"_a, "agreement"_a, "spacings"_a,
           "fences"_a, "neighbors"_a, "marks_noise"_a.noconvert(), "levels"_a,
           "landmark_of"_a = py::none(), "distance_scale"_a = 0.0)
      .def("state", &labeler_state);
  py::class_<Level>(core, "Level")
      .def_readonly("count", &Level::count)
      .def_readonly("score", &Level::score)
      .def_readonly("is_proved", &Level::is_proved)
      .def_property_readonly("labels", [](const Level& level) { return to_array(level.labels); });
  py::class_<Clusters>(core, "Clusters")
      .def_readonly("centers", &Clusters::centers)
      .def_readonly("labels", &Clusters::labels)
      .def_readonly("distortion", &Clusters::distortion)
      .def_readonly("iterations", &Clusters::iterations)
      .def_readonly("confidence", &Clusters::confidence)
      .def_readonly("labeler", &Clusters::labeler)
      .def_readonly("levels", &Clusters::levels)
      .def_readonly("best_level", &Clusters::best_level)
      .def_readonly("count_caveat", &Clusters::count_caveat);
  define_cluster_overloads<float>(core, labeler);
  define_cluster_overloads<double>(core, labeler);
  core.def("fit_distances", &fit_graph, "distances"_a, "weights"_a.noconvert(), "options"_a);
  labeler.def("label", &label<double, DistanceGraph>, "points"_a, "options"_a, "level"_a);
}

}  // namespace llec::python
