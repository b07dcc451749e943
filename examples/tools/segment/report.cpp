#include <tools/segment/report.hpp>

#include <algorithm>
#include <cstddef>
#include <limits>

#include <common/files/json_object.hpp>
#include <common/palettes/palette_file.hpp>
#include <common/tables/csv.hpp>

namespace llec::segment {

std::string json_report(const Job& job, const Settings& settings, const Outcome& outcome) {
  io::JsonObject report;
  report.add_text("input", job.input)
      .add("output", job.failure ? "null" : io::json_string(job.labels))
      .add_number("status", job.failure ? job.failure->code : support::ExitCode::success);
  if (job.failure) return report.add_text("error", job.failure->message).text() + "\n";

  const ClassMap& map = outcome.map;
  std::vector<std::string> classes;
  for (std::size_t label = 0; label < map.classes.size(); ++label) {
    const ClassCover& cover = map.classes[label];
    io::JsonObject entry;
    entry.add_number("label", label)
        .add_text("color", io::format_color(cover.color))
        .add_text("key", io::format_color(outcome.keys[label]))
        .add_number("share", cover.share)
        .add_number("pixels", cover.pixels)
        .add_number("patches", cover.patches);
    if (settings.masks) entry.add_text("mask", job.mask(label));
    classes.push_back(entry.text());
  }
  if (settings.sheet) report.add_text("sheet", job.sheet());
  report.add_list("warnings", outcome.warnings, io::json_string)
      .add_number("width", map.width)
      .add_number("height", map.height)
      .add_number("exposure", map.exposure)
      .add_number("unfamiliar", map.unfamiliar)
      .add_list("classes", classes, [](const std::string& json) { return json; });
  return report.text() + "\n";
}

std::string csv_report(const std::vector<Job>& jobs, const std::vector<Outcome>& outcomes) {
  constexpr double empty = std::numeric_limits<double>::quiet_NaN();
  std::size_t count = 0;
  for (const Outcome& outcome : outcomes) count = std::max(count, outcome.map.classes.size());
  io::CsvTable table;
  table.names_heading = "picture";
  for (const std::string measure : {"share_", "patches_"}) {
    for (std::size_t label = 0; label < count; ++label) {
      table.headings.push_back(measure + std::to_string(label));
    }
  }
  table.headings.emplace_back("exposure");
  for (std::size_t row = 0; row < jobs.size(); ++row) {
    const ClassMap& map = outcomes[row].map;
    std::vector<double> values(2 * count + 1, empty);
    for (std::size_t label = 0; label < map.classes.size(); ++label) {
      values[label] = map.classes[label].share;
      values[count + label] = static_cast<double>(map.classes[label].patches);
    }
    if (!jobs[row].failure) values.back() = map.exposure;
    table.names.push_back(jobs[row].input);
    table.values.insert(table.values.end(), values.begin(), values.end());
  }
  return io::encode_csv(table);
}

}  // namespace llec::segment
