// The four functions that the module exports. Each ends with one call of `host::report`.

#include <new>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <common/files/json_object.hpp>
#include <llec/main_colors.hpp>
#include <llec/pipeline.hpp>
#include <shrink/color_text.hpp>
#include <shrink/compress.hpp>
#include <shrink/png/png_chunks.hpp>
#include <shrink/renderer.hpp>

#include "arguments.hpp"
#include "host.hpp"

namespace llec::web {
namespace {

using io::JsonObject;

template <class Work>
void respond(const Work& work) {
  JsonObject report;
  try {
    report = work();
  } catch (const LimitNotMet& error) {
    report.add_text("error", error.what()).add_flag("isLimit", true);
  } catch (const std::bad_alloc&) {
    report.add_text("error", "the picture needs more memory than WebAssembly has here");
  } catch (const std::exception& error) {
    report.add_text("error", error.what());
  }
  const std::string json = report.text();
  host::report(json.data(), json.size());
}

void hand_over(const std::vector<std::uint8_t>& bulk) {
  host::bulk(bulk.data(), bulk.size());
}

std::string rgb_json(Rgba color) {
  return detail::text_of("[", color.r, ",", color.g, ",", color.b, "]");
}

std::string rgba_json(Rgba color) {
  return detail::text_of("[", color.r, ",", color.g, ",", color.b, ",", color.a, "]");
}

JsonObject swatch(Rgba color, double share) {
  JsonObject entry;
  entry.add_text("color", io::format_color(color))
      .add("rgb", rgb_json(color))
      .add_number("share", share);
  return entry;
}

JsonObject report_with(const std::vector<std::string>& warnings) {
  JsonObject report;
  report.add_list("warnings", warnings, io::json_string);
  return report;
}

/// Empty unless the file is indexed and still.
Palette palette_in(const std::vector<std::uint8_t>& png) {
  try {
    return io::detail::parse_png(io::view_of(png.data(), png.size()), {}).palette;
  } catch (const io::AnimationError&) {
    return {};
  }
}

JsonObject shrink_picture() {
  const ShrinkOptions options = shrink_options();
  const Picture picture = given_picture();
  const Shrunk result = picture.pixels ? shrink(picture.pixels->view(), options)
                                       : shrink(PngBytes(picture.file.view()), options);
  hand_over(result.bytes);
  return report_with(result.warnings)
      .add_text("action", shrinking::name_of(result.action))
      .add_list("palette", palette_in(result.bytes), rgba_json);
}

JsonObject quantize_picture() {
  Options options = quantize_options();
  const io::Image image = given_picture().decode();
  // An indexed file may be an earlier result, and the same call again should lose nothing.
  if (!image.palette.empty()) options.image.spared = Spared::all;
  const std::optional<Palette> palette = given_palette();
  if (palette && (options.clusters != max_palette_size || options.image.quality != 100))
    detail::reject("palette excludes colors and quality, which cannot change a given palette");
  const Pipeline<float> pipeline(options);
  const IndexedImage result = palette ? shrinking::remap_to_given(image.view(), *palette, pipeline)
                                      : pipeline.quantize(image.view());
  hand_over(result.indices);
  return report_with(image.warnings)
      .add_number("width", result.width)
      .add_number("height", result.height)
      .add_list("palette", result.palette, rgba_json);
}

JsonObject find_main_colors() {
  const Options options = palette_options();
  const io::Image image = given_picture().decode();
  const MainColors found = main_colors(image.view(), options);
  double total = 0;
  for (const std::uint64_t count : found.counts) total += static_cast<double>(count);
  std::vector<JsonObject> colors;
  colors.reserve(found.colors.size());
  for (std::size_t i = 0; i < found.colors.size(); ++i)
    colors.push_back(swatch(found.colors[i], static_cast<double>(found.counts[i]) / total));
  return report_with(image.warnings).add_list("colors", colors, [](const JsonObject& entry) {
    return entry.text();
  });
}

JsonObject segment_picture() {
  const Pipeline<float> pipeline(segment_options());
  io::Image image = given_picture().decode();
  std::optional<io::Image> examples;
  if (std::optional<Picture> given = given_examples())
    examples = io::naming_errors("examples", [&] { return std::move(*given).decode(); });
  const Scene scene =
      pipeline.segment(image.view(), examples ? std::optional(examples->view()) : std::nullopt);
  hand_over(scene.labels);

  std::vector<JsonObject> classes;
  for (std::size_t label = 0; label < scene.classes.size(); ++label) {
    const ClassCover& cover = scene.classes[label];
    classes.push_back(swatch(cover.color, cover.share).add_number("patches", cover.patches));
    if (examples) classes.back().add_text("paint", io::format_color(scene.model.paints.at(label)));
  }
  for (const std::string& caveat : {scene.count_caveat, scene.caveat()}) {
    if (!caveat.empty()) image.warnings.push_back(caveat);
  }
  return report_with(image.warnings)
      .add_number("width", scene.width)
      .add_number("height", scene.height)
      .add_list("classes", classes, [](const JsonObject& entry) { return entry.text(); });
}

}  // namespace

__attribute__((export_name("shrink"))) void call_shrink() {
  respond(shrink_picture);
}

__attribute__((export_name("quantize"))) void call_quantize() {
  respond(quantize_picture);
}

__attribute__((export_name("palette"))) void call_palette() {
  respond(find_main_colors);
}

__attribute__((export_name("segment"))) void call_segment() {
  respond(segment_picture);
}

}  // namespace llec::web
