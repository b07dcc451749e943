#include <optional>
#include <string_view>

#include <pybind11/stl.h>

#include <llec/shrink.hpp>
#include <shrink/color_text.hpp>
#include <shrink/png/color_profile.hpp>

#include "arrays.hpp"
#include "module.hpp"
#include "pixels.hpp"
#include "without_gil.hpp"

namespace llec::python {
namespace {

/// The file, and the warnings.
template <class Input>
py::tuple shrunk(const Input& input, const ShrinkOptions& given) {
  try {
    const Shrunk result =
        without_gil(given, [&](const ShrinkOptions& options) { return shrink(input, options); });
    const auto* bytes = reinterpret_cast<const char*>(result.bytes.data());
    return py::make_tuple(py::bytes(bytes, result.bytes.size()), result.warnings);
  } catch (const LimitNotMet& error) {
    throw py::value_error(error.what());
  }
}

py::tuple shrink_png(const py::bytes& png, const ShrinkOptions& options) {
  return shrunk(PngBytes(std::string_view(png)), options);
}

py::tuple shrink_pixels(const Pixels& pixels, const ShrinkOptions& options) {
  const Pixels packed = with_packed_rows(pixels);
  return shrunk(view_of(packed), options);
}

}  // namespace

void define_shrink(py::module_& core) {
  py::class_<ShrinkOptions>(core, "ShrinkOptions")
      .def(py::init())
      .def_readwrite("colors", &ShrinkOptions::colors)
      .def_readwrite("quality", &ShrinkOptions::quality)
      .def_readwrite("least_quality", &ShrinkOptions::least_quality)
      .def_readwrite("max_bytes", &ShrinkOptions::max_bytes)
      .def_readwrite("lossy", &ShrinkOptions::lossy)
      .def_readwrite("dither", &ShrinkOptions::dither)
      .def_readwrite("pattern", &ShrinkOptions::pattern)
      .def_readwrite("optimize", &ShrinkOptions::optimize)
      .def_readwrite("lossless", &ShrinkOptions::lossless)
      .def_readwrite("strip", &ShrinkOptions::strip)
      .def_readwrite("keep_profile", &ShrinkOptions::keep_profile)
      .def("set_background", &set_background<ShrinkOptions>)
      .def_readwrite("alpha_threshold", &ShrinkOptions::alpha_threshold)
      .def_readwrite("speed", &ShrinkOptions::speed)
      .def_readwrite("max_pixels", &ShrinkOptions::max_pixels)
      .def_readwrite("threads", &ShrinkOptions::threads);
  core.def("tones_of", [](const py::bytes& profile) {
    return io::detail::tones_of(std::string_view(profile));
  });
  core.def("parse_background", [](const py::bytes& text) {
    const std::optional<Rgba> color = io::parse_background(std::string_view(text));
    return color ? std::optional(Rgb{color->r, color->g, color->b}) : std::nullopt;
  });
  core.def("shrink_png", &shrink_png, py::arg("png"), py::arg("options"));
  core.def("shrink_pixels", &shrink_pixels, py::arg("image").noconvert(), py::arg("options"));
}

}  // namespace llec::python
