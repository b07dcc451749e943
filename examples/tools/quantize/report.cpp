#include <tools/quantize/report.hpp>

#include <cmath>

#include <common/files/text.hpp>
#include <common/palettes/palette_file.hpp>
#include <tools/quantize/flags/resolve.hpp>

namespace llec::tool {
namespace {

class JsonObject {
 public:
  JsonObject& add(const char* key, const std::string& json) {
    members_ += (members_.empty() ? "" : ", ") + io::json_string(key) + ": " + json;
    return *this;
  }

  template <class Number>
  JsonObject& add_number(const char* key, Number value) {
    return add(key, io::json_number(static_cast<double>(value)));
  }

  JsonObject& add_flag(const char* key, bool value) { return add(key, value ? "true" : "false"); }

  [[nodiscard]] std::string text() const { return "{" + members_ + "}"; }

 private:
  std::string members_;
};

template <class Items, class Spell>
std::string json_strings(const Items& items, const Spell& spell) {
  std::string list;
  for (const auto& item : items) list += (list.empty() ? "" : ", ") + io::json_string(spell(item));
  return "[" + list + "]";
}

std::string json_seconds(const Outcome& outcome, const StageTimes& stages) {
  return JsonObject()
      .add_number("decode", outcome.decode_seconds)
      .add_number("sampling", stages.sampling)
      .add_number("neighbors", stages.neighbors)
      .add_number("weights", stages.weights)
      .add_number("eigensolve", stages.eigensolve)
      .add_number("segmentation", stages.segmentation)
      .add_number("refinement", stages.refinement)
      .add_number("remap", stages.remap)
      .add_number("encode", outcome.encode_seconds)
      .add_number("total", outcome.total_seconds)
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

std::string json_settings(const Settings& settings) {
  const ImageOptions& image = settings.options.image;
  return JsonObject()
      .add("count", io::json_string(name_of(settings.count_rule)))
      .add("colors", has_count(settings) ? std::to_string(settings.options.clusters) : "null")
      .add_number("quality", image.quality)
      .add_number("dither", image.dither)
      .add_number("lossy", image.lossy)
      .add_flag("keep_exact", image.keep_exact)
      .add_flag("compress_harder", compresses_harder(settings))
      .text();
}

std::string colors_text(std::size_t count) {
  return std::to_string(count) + (count == 1 ? " colour" : " colours");
}

std::string describe_count(const Settings& settings) {
  if (settings.count_rule == CountRule::map) return "the colours of --map";
  if (settings.count_rule == CountRule::tolerances) return "as many colours as the tolerances give";
  const Options& options = settings.options;
  const std::string colors = colors_text(static_cast<std::size_t>(options.clusters));
  if (options.image.quality < 100)
    return "up to " + colors + " for quality " + io::json_number(options.image.quality);
  return (settings.count_rule == CountRule::exact ? "exactly " : "up to ") + colors;
}

}  // namespace

std::string describe_settings(const Settings& settings) {
  const ImageOptions& image = settings.options.image;
  return "settings: " + describe_count(settings) + ", dither " + io::json_number(image.dither) +
         ", loss " + io::json_number(image.lossy) +
         (settings.max_bytes > 0                ? " or what --max-bytes needs"
          : image.lossy > 0 && image.keep_exact ? " unless the image fits the palette"
                                                : "") +
         (compresses_harder(settings) ? ", harder compression" : ", usual compression");
}

std::string json_report(const Job& job, const Settings& settings, const Outcome& outcome) {
  JsonObject report;
  report.add("input", io::json_string(job.input))
      .add("output", outcome.failure ? "null" : io::json_string(job.output))
      .add_number("status", outcome.failure ? outcome.failure->code : ExitCode::success);
  if (outcome.failure) report.add("error", io::json_string(outcome.failure->message));
  report.add("warnings",
             json_strings(outcome.warnings, [](const std::string& text) { return text; }));
  report.add("settings", json_settings(settings));
  if (outcome.result) {
    const IndexedImage& result = *outcome.result;
    const Summary& summary = result.summary;
    report.add_number("width", result.width)
        .add_number("height", result.height)
        .add_number("colors", result.palette.size())
        .add_number("subspaces", summary.subspaces)
        .add_number("distortion", result.distortion)
        .add_number("quality", outcome.quality)
        .add_number("lossy", outcome.lossy)
        .add_number("distinct_colors", summary.distinct_points)
        .add_number("landmarks", summary.landmarks)
        .add_number("rare_colors", summary.rare_colors)
        .add_number("iterations", summary.iterations)
        .add_flag("converged", summary.converged)
        .add_number("input_bytes", outcome.input_bytes)
        .add_number("output_bytes", outcome.output_bytes)
        .add("seconds", json_seconds(outcome, summary.seconds))
        .add("palette", json_strings(result.palette, io::format_color));
  }
  return report.text() + "\n";
}

std::string describe_success(const Job& job, const Outcome& outcome) {
  using std::to_string;
  return job.name() + ": " + colors_text(outcome.result.value().palette.size()) + ", quality " +
         to_string(outcome.quality) + ", loss " + io::json_number(outcome.lossy) + ", " +
         to_string(outcome.input_bytes) + " to " + to_string(outcome.output_bytes) + " bytes in " +
         to_string(std::lround(1000 * outcome.total_seconds)) + " ms, written to " +
         (job.output == standard_stream ? "standard output" : job.output);
}

}  // namespace llec::tool
