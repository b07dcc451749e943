#include <memory>
#include <optional>
#include <tuple>
#include <utility>

#include <pybind11/stl.h>

#include <llec/embedding/search/neighbor_placer.hpp>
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

struct Placer {
  std::shared_ptr<const detail::Placer> held;
};

/// A `Result` of either type.
struct Clusters {
  py::array centers;
  Array<int> labels;
  double distortion;
  int iterations;
  Array<double> confidence;
  std::optional<Labeler> labeler;
};

template <class Scalar>
Clusters fit(const Array<Scalar>& rows, const std::optional<Array<Scalar>>& row_weights,
             const Options& given) {
  const auto points = matrix_view("points", rows);
  std::optional<Eigen::Map<const Vector<Scalar>>> weights;
  if (row_weights) weights.emplace(vector_view("weights", *row_weights));
  const Result<Scalar> result = without_gil(given, [&](const Options& options) {
    const Pipeline<Scalar> pipeline(options);
    return weights ? pipeline.fit(points, *weights) : pipeline.fit(points);
  });
  return {to_array(result.centers),
          to_array(result.labels),
          result.distortion,
          result.summary.iterations,
          to_array(result.confidence),
          result.labeler ? std::optional(Labeler{result.labeler}) : std::nullopt};
}

template <class Scalar>
Labeling predict(Result<Scalar> model, const Array<Scalar>& rows, const Options& given) {
  const auto points = matrix_view("points", rows);
  model.metric = given.metric;
  return without_gil(given, [&](const Options& options) {
    return model.predict_with_confidence(points, detail::execution_of(options));
  });
}

template <class Scalar>
Array<int> nearest(const Array<Scalar>& rows, const Array<Scalar>& centers, const Options& given) {
  Result<Scalar> model;
  model.centers = matrix_view("centers", centers);
  return to_array(predict(std::move(model), rows, given).labels);
}

template <class Scalar>
std::pair<Array<int>, Array<double>> label(const Labeler& labeler, const Array<Scalar>& rows,
                                           const Options& given) {
  Result<Scalar> model;
  model.labeler = labeler.held;
  const Labeling labeling = predict(std::move(model), rows, given);
  return {to_array(labeling.labels), to_array(labeling.confidence)};
}

template <class Scalar>
std::tuple<Array<Scalar>, Array<double>, Placer> embed(const Array<Scalar>& rows,
                                                       const Options& given) {
  const auto points = matrix_view("points", rows);
  const Embedding<Scalar> embedding = without_gil(
      given, [&](const Options& options) { return Pipeline<Scalar>(options).embed(points); });
  return {to_array(embedding.coordinates), to_array(embedding.eigenvalues),
          Placer{detail::EmbeddingAccess::placer(embedding)}};
}

template <class Scalar>
Array<Scalar> place(const Placer& placer, const Array<Scalar>& rows, const Options& given) {
  const auto points = matrix_view("points", rows);
  return to_array(without_gil(given, [&](const Options& options) {
    return Embedding<Scalar>(placer.held).transform(points, detail::execution_of(options));
  }));
}

// A model's `state()` gives the arguments of its constructor. Pickles store them by these names.

py::dict labeler_state(const Labeler& labeler) {
  detail::LabelerState state = labeler.held->state();
  return py::dict("landmarks"_a = to_rows(std::move(state.landmarks), state.data_dimension),
                  "labels"_a = to_array(state.labels), "agreement"_a = to_array(state.agreement),
                  "spacings"_a = to_array(state.spacings), "fences"_a = to_array(state.fences),
                  "neighbors"_a = state.neighbors, "marks_noise"_a = state.marks_noise);
}

Labeler restore_labeler(const Array<double>& landmarks, const Array<int>& labels,
                        const Array<double>& agreement, const Array<double>& spacings,
                        const Array<double>& fences, int neighbors, bool marks_noise) {
  return {detail::restored_labeler(
      {matrix_view("landmarks", landmarks).rows(), flat_copy("landmarks", landmarks, 2),
       flat_copy("labels", labels, 1), flat_copy("agreement", agreement, 1),
       flat_copy("spacings", spacings, 1), flat_copy("fences", fences, 1), neighbors,
       marks_noise})};
}

py::dict placer_state(const Placer& placer) {
  detail::PlacerState state = without_gil({}, [&](const Options&) { return placer.held->state(); });
  return py::dict(
      "points"_a = to_rows(std::move(state.points), state.data_dimension),
      "coordinates"_a = to_rows(std::move(state.coordinates), state.embedding_dimension),
      "neighbors"_a = state.neighbors, "radius"_a = state.radius,
      "regularization"_a = state.regularization, "unit_length"_a = state.unit_length);
}

Placer restore_placer(const Array<double>& points, const Array<double>& coordinates, int neighbors,
                      double radius, double regularization, bool unit_length) {
  const detail::PlacerState state{matrix_view("points", points).rows(),
                                  matrix_view("coordinates", coordinates).rows(),
                                  flat_copy("points", points, 2),
                                  flat_copy("coordinates", coordinates, 2),
                                  neighbors,
                                  radius,
                                  regularization,
                                  unit_length};
  return {without_gil({}, [&](const Options&) { return detail::restored_placer(state); })};
}

/// An array of another type or order is refused, so that nothing is ever copied unawares.
template <class Scalar>
void define_overloads(py::module_& core, py::class_<Labeler>& labeler, py::class_<Placer>& placer) {
  const py::arg points = "points"_a.noconvert();
  core.def("fit", &fit<Scalar>, points, "weights"_a.noconvert(), "options"_a);
  core.def("nearest", &nearest<Scalar>, points, "centers"_a.noconvert(), "options"_a);
  core.def("embed", &embed<Scalar>, points, "options"_a);
  labeler.def("label", &label<Scalar>, points, "options"_a);
  placer.def("place", &place<Scalar>, points, "options"_a);
}

}  // namespace

void define_points(py::module_& core) {
  py::class_<Labeler> labeler(core, "Labeler");
  labeler
      .def(py::init(&restore_labeler), "landmarks"_a, "labels"_a, "agreement"_a, "spacings"_a,
           "fences"_a, "neighbors"_a, "marks_noise"_a.noconvert())
      .def("state", &labeler_state);
  py::class_<Placer> placer(core, "Placer");
  placer
      .def(py::init(&restore_placer), "points"_a, "coordinates"_a, "neighbors"_a, "radius"_a,
           "regularization"_a, "unit_length"_a.noconvert())
      .def("state", &placer_state);
  py::class_<Clusters>(core, "Clusters")
      .def_readonly("centers", &Clusters::centers)
      .def_readonly("labels", &Clusters::labels)
      .def_readonly("distortion", &Clusters::distortion)
      .def_readonly("iterations", &Clusters::iterations)
      .def_readonly("confidence", &Clusters::confidence)
      .def_readonly("labeler", &Clusters::labeler);
  define_overloads<float>(core, labeler, placer);
  define_overloads<double>(core, labeler, placer);
}

}  // namespace llec::python
