#include <cstdint>
#include <utility>

#include <llec/main_colors.hpp>
#include <llec/pipeline.hpp>
#include <shrink/renderer.hpp>

#include "arrays.hpp"
#include "module.hpp"
#include "pixels.hpp"
#include "without_gil.hpp"

namespace llec::python {
namespace {

using PaletteAndIndices = std::pair<Array<std::uint8_t>, Array<std::uint8_t>>;

template <class Reduce>
PaletteAndIndices reduce_with(const Pixels& pixels, const Options& given, const Reduce& reduce) {
  const Pixels packed = with_packed_rows(pixels);
  const ImageView image = view_of(packed);
  IndexedImage reduced = without_gil(
      given, [&](const Options& options) { return reduce(Pipeline<float>(options), image); });
  return {rows_of(reduced.palette), to_rows(std::move(reduced.indices), image.width)};
}

PaletteAndIndices quantize_pixels(const Pixels& pixels, const Options& options) {
  return reduce_with(pixels, options, [](const Pipeline<float>& pipeline, const ImageView& image) {
    return pipeline.quantize(image);
  });
}

/// With a clear entry at the end of the palette, if the image needs one.
PaletteAndIndices remap_pixels(const Pixels& pixels, const Array<std::uint8_t>& entries,
                               const Options& options) {
  require_axes("palette", entries, 2);
  detail::require(entries.shape(1) == 4, "palette.shape[1]", entries.shape(1), "be 4");
  Palette palette;
  for (py::ssize_t i = 0; i < entries.shape(0); ++i) {
    const std::uint8_t* entry = entries.data(i);
    palette.push_back({entry[0], entry[1], entry[2], entry[3]});
  }
  return reduce_with(pixels, options, [&](const Pipeline<float>& pipeline, const ImageView& image) {
    return shrinking::remap_to_given(image, palette, pipeline);
  });
}

std::pair<Array<std::uint8_t>, Array<std::uint64_t>> main_colors_of(const Pixels& pixels,
                                                                    const Options& given) {
  const Pixels packed = with_packed_rows(pixels);
  const ImageView image = view_of(packed);
  const MainColors found =
      without_gil(given, [&](const Options& options) { return main_colors(image, options); });
  return {rows_of(found.colors), to_array(found.counts)};
}

}  // namespace

void define_images(py::module_& core) {
  const py::arg image = py::arg("image").noconvert();
  core.def("quantize", &quantize_pixels, image, py::arg("options"));
  core.attr("half_alpha") = half_alpha;
  core.attr("usual_main_colors") = usual_main_colors;
  core.def("main_colors", &main_colors_of, image, py::arg("options"));
  core.def("remap", &remap_pixels, image, py::arg("palette"), py::arg("options"));
}

}  // namespace llec::python
