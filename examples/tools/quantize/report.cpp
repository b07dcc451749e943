#include <tools/quantize/report.hpp>

#include <cmath>

#include <common/files/text.hpp>
#include <common/palettes/palette_file.hpp>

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

}  // namespace

std::string json_report(const Job& job, const Outcome& outcome) {
  JsonObject report;
  report.add("input", io::json_string(job.input))
      .add("output", outcome.failure ? "null" : io::json_string(job.output))
      .add_number("status", outcome.failure ? outcome.failure->code : ExitCode::success);
  if (outcome.failure) report.add("error", io::json_string(outcome.failure->message));
  report.add("warnings",
             json_strings(outcome.warnings, [](const std::string& text) { return text; }));
  if (outcome.result) {
    const IndexedImage& result = *outcome.result;
    const Summary& summary = result.summary;
    report.add_number("width", result.width)
        .add_number("height", result.height)
        .add_number("colors", result.palette.size())
        .add_number("subspaces", summary.subspaces)
        .add_number("distortion", result.distortion)
        .add_number("quality", outcome.quality)
        .add_number("distinct_colors", summary.distinct_points)
        .add_number("landmarks", summary.landmarks)
        .add_number("rare_colors", summary.rare_colors)
        .add_number("iterations", summary.iterations)
        .add("converged", summary.converged ? "true" : "false")
        .add_number("input_bytes", outcome.input_bytes)
        .add_number("output_bytes", outcome.output_bytes)
        .add("seconds", json_seconds(outcome, summary.seconds))
        .add("palette", json_strings(result.palette, io::format_color));
  }
  return report.text() + "\n";
}

std::string describe_success(const Job& job, const Outcome& outcome) {
  using std::to_string;
  const std::size_t colors = outcome.result.value().palette.size();
  return job.name() + ": " + to_string(colors) + (colors == 1 ? " colour" : " colours") +
         ", quality " + to_string(outcome.quality) + ", " + to_string(outcome.input_bytes) +
         " to " + to_string(outcome.output_bytes) + " bytes in " +
         to_string(std::lround(1000 * outcome.total_seconds)) + " ms, written to " +
         (job.output == standard_stream ? "standard output" : job.output);
}

}  // namespace llec::tool
