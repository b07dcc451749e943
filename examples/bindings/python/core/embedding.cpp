#include <memory>
#include <tuple>
#include <utility>

#include <pybind11/stl.h>

#include <llec/embedding/search/neighbor_placer.hpp>
#include <llec/pipeline.hpp>

#include "arrays.hpp"
#include "module.hpp"
#include "without_gil.hpp"

namespace llec::python {
namespace {

using namespace py::literals;

// pybind11 cannot hold a pointer to const by itself.
struct Placer {
  std::shared_ptr<const detail::Placer> held;
};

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

// `state()` gives the arguments of the constructor. Pickles store them by these names.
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
void define_embedding_overloads(py::module_& core, py::class_<Placer>& placer) {
  const py::arg points = "points"_a.noconvert();
  core.def("embed", &embed<Scalar>, points, "options"_a);
  placer.def("place", &place<Scalar>, points, "options"_a);
}

}  // namespace

void define_embedding(py::module_& core) {
  py::class_<Placer> placer(core, "Placer");
  placer
      .def(py::init(&restore_placer), "points"_a, "coordinates"_a, "neighbors"_a, "radius"_a,
           "regularization"_a, "unit_length"_a.noconvert())
      .def("state", &placer_state);
  define_embedding_overloads<float>(core, placer);
  define_embedding_overloads<double>(core, placer);
}

}  // namespace llec::python
