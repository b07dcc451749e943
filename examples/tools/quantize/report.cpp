#include <tools/quantize/report.hpp>

#include <cmath>

#include <common/files/json_object.hpp>
#include <common/files/text.hpp>
#include <common/palettes/palette_file.hpp>

namespace llec::tool {
namespace {

using io::JsonObject;

std::string json_seconds(const shrinking::Compressed& result, const StageTimes& stages,
                         double total) {
  return JsonObject()
      .add_number("decode", result.decode_seconds)
      .add_number("sampling", stages.sampling)
      .add_number("neighbors", stages.neighbors)
      .add_number("weights", stages.weights)
      .add_number("eigensolve", stages.eigensolve)
      .add_number("segmentation", stages.segmentation)
      .add_number("refinement", stages.refinement)
      .add_number("remap", stages.remap)
      .add_number("encode", result.encode_seconds)
      .add_number("total", total)
      .text();
}

const char* name_of(CountRule rule) {
  switch (rule) {
    case CountRule::exact:
      return "exact";
    case CountRule::at_most:
      return "at_most";
    case CountRule::tolerances:
      return "tolerances";
    case CountRule::map:
      return "map";
  }
  return "unknown";
}

const char* action_of(const Outcome& outcome) {
  return outcome.result ? shrinking::name_of(outcome.result->action) : "copied";
}

std::string json_settings(const Recipe& recipe) {
  const ImageOptions& image = recipe.options.image;
  JsonObject settings;
  settings.add_text("count", name_of(recipe.count_rule))
      .add("colors", recipe.has_count() ? std::to_string(recipe.options.clusters) : "null")
      .add_number("quality", image.quality)
      .add_number("dither", image.dither)
      .add_number("lossy", image.lossy)
      .add_flag("keep_exact", image.keep_exact)
      .add_flag("compress_harder", recipe.compresses_harder);
  if (recipe.optimize) settings.add_flag("optimize", true).add_flag("lossless", recipe.lossless);
  return settings.text();
}

void add_rendering(const shrinking::Rendering& rendering, JsonObject& report) {
  const IndexedImage& image = rendering.image;
  const Summary& summary = image.summary;
  report.add_number("width", image.width)
      .add_number("height", image.height)
      .add_number("colors", image.palette.size())
      .add_number("subspaces", summary.subspaces)
      .add_number("distortion", image.distortion)
      .add_number("quality", rendering.quality)
      .add_number("lossy", rendering.lossy)
      .add_number("distinct_colors", summary.distinct_points)
      .add_number("landmarks", summary.landmarks)
      .add_number("rare_colors", summary.rare_colors)
      .add_number("iterations", summary.iterations)
      .add_flag("converged", summary.converged)
      .add_list("palette", image.palette,
                [](Rgba color) { return io::json_string(io::format_color(color)); });
}

std::string describe_count(const Recipe& recipe) {
  if (recipe.count_rule == CountRule::map) return "the colours of --map";
  if (recipe.count_rule == CountRule::tolerances) return "as many colours as the tolerances give";
  const Options& options = recipe.options;
  const std::string colors = io::counted(static_cast<std::size_t>(options.clusters), "colour");
  if (options.image.quality < 100)
    return "up to " + colors + " for quality " + io::json_number(options.image.quality);
  return (recipe.count_rule == CountRule::exact ? "exactly " : "up to ") + colors;
}

std::string describe_picture(const Recipe& recipe) {
  if (recipe.lossless) return "no pixel changes";
  const ImageOptions& image = recipe.options.image;
  return describe_count(recipe) + ", dither " + io::json_number(image.dither) + ", loss " +
         io::json_number(image.lossy) +
         (recipe.max_bytes > 0                  ? " or what --max-bytes needs"
          : image.lossy > 0 && image.keep_exact ? " unless the image fits the palette"
                                                : "") +
         (recipe.optimize ? ", where quantizing pays" : "");
}

std::string describe_action(const Outcome& outcome) {
  if (!outcome.result || !outcome.result->rendering) return action_of(outcome);
  const shrinking::Rendering& rendering = *outcome.result->rendering;
  return io::counted(rendering.image.palette.size(), "colour") + ", quality " +
         std::to_string(rendering.quality) + ", loss " + io::json_number(rendering.lossy);
}

}  // namespace

std::string describe_settings(const Settings& settings) {
  return "settings: " + describe_picture(settings.recipe) +
         (settings.recipe.compresses_harder ? ", harder compression" : ", usual compression");
}

std::string json_report(const Job& job, const Settings& settings, const Outcome& outcome) {
  const std::optional<shrinking::Compressed>& result = outcome.result;
  JsonObject report;
  report.add_text("input", job.input)
      .add("output", outcome.failure ? "null" : io::json_string(job.output))
      .add_number("status", outcome.failure ? outcome.failure->code : ExitCode::success);
  if (outcome.failure) {
    report.add_text("error", outcome.failure->message);
  } else {
    report.add_text("action", action_of(outcome));
  }
  report.add_list("warnings", result ? result->warnings : std::vector<std::string>(),
                  io::json_string);
  report.add("settings", json_settings(settings.recipe));
  if (result || !outcome.failure) {
    report.add_number("input_bytes", outcome.input_bytes)
        .add_number("output_bytes", outcome.output_bytes);
  }
  if (outcome.webp_bytes > 0)
    report.add_text("webp", job.webp_beside).add_number("webp_bytes", outcome.webp_bytes);
  if (result) {
    const StageTimes stages =
        result->rendering ? result->rendering->image.summary.seconds : StageTimes();
    report.add("seconds", json_seconds(*result, stages, outcome.total_seconds));
    if (result->rendering) add_rendering(*result->rendering, report);
  }
  return report.text() + "\n";
}

std::string describe_success(const Job& job, const Outcome& outcome) {
  using std::to_string;
  return job.name() + ": " + describe_action(outcome) + ", " + to_string(outcome.input_bytes) +
         " to " + to_string(outcome.output_bytes) + " bytes in " +
         to_string(std::lround(1000 * outcome.total_seconds)) + " ms, written to " +
         (job.output == standard_stream ? "standard output" : job.output) +
         (outcome.webp_bytes > 0
              ? ", and " + to_string(outcome.webp_bytes) + " bytes to " + job.webp_beside
              : "");
}

}  // namespace llec::tool
