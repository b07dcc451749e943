#pragma once

#include <pybind11/pybind11.h>

// The parts of llec._core. src/llec/_core.pyi lists what they define.
namespace llec::python {

namespace py = pybind11;

void define_options(py::module_& core);
void define_clusters(py::module_& core);
void define_embedding(py::module_& core);
void define_images(py::module_& core);
void define_scenes(py::module_& core);
void define_shrink(py::module_& core);

}  // namespace llec::python
