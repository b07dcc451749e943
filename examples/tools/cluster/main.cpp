#include <algorithm>
#include <optional>

#include <common/command_line/console.hpp>
#include <common/command_line/files.hpp>
#include <common/files/json_object.hpp>
#include <common/files/text.hpp>
#include <llec/pipeline.hpp>
#include <tools/cluster/input.hpp>
#include <tools/cluster/labels.hpp>
#include <tools/cluster/levels.hpp>
#include <tools/cluster/outputs.hpp>
#include <tools/cluster/precision.hpp>
#include <tools/cluster/scaling.hpp>
#include <tools/cluster/scatter.hpp>
#include <tools/cluster/settings.hpp>

namespace llec::cluster {
namespace {

/// What to write, once all is computed.
struct Findings {
  std::vector<std::string> contents;  ///< In the order of `output_paths`.
  std::vector<std::string> notes;
};

std::vector<std::string> output_paths(const std::string& prefix, const Input& input,
                                      const Settings& settings) {
  const std::string extension = extension_for(input);
  std::vector<std::string> paths;
  if (!settings.embed_only) {
    paths = {prefix + "-labels" + extension, prefix + "-centers" + extension};
    if (input.layout.size() == 2) paths.push_back(prefix + "-labels.png");
    if (settings.confidence) paths.push_back(prefix + "-confidence" + extension);
    if (settings.levels) paths.push_back(prefix + "-levels" + extension);
  }
  if (settings.embed || settings.embed_only) paths.push_back(prefix + "-embedding" + extension);
  if (!settings.plot.empty()) paths.push_back(settings.plot);
  return paths;
}

/// What to say where the number of clusters is not the data's own, or not the one asked for.
std::string count_note(const Settings& settings, const Result<double>& result) {
  const Options& options = settings.options;
  const Index found = result.centers.cols();
  if (options.clusters > 0) {
    if (found == options.clusters) return "";
    return options.manifold.least_size > 0
               ? "--least-size leaves only " + std::to_string(found) + " of the " +
                     std::to_string(options.clusters) + " clusters that -k asks for"
               : "there are too few different points for -k";
  }
  if (options.mode == Mode::manifold) {
    if (found == options.manifold.most_clusters) {
      return "there may be more clusters than these; --most-clusters looks for more";
    }
    const std::string caveat = result.count_caveat();
    const bool offers_more = !caveat.empty() && result.levels.size() > 1 && !settings.levels;
    return offers_more ? caveat + " (--levels lists all)" : caveat;
  }
  return options.procedure == Procedure::paper
             ? ""
             : "the tolerances chose the count; -k sets it, and --manifold finds it in the data";
}

/// As many points as a plot shows. If `coordinates` is empty, just those are embedded.
Scatter embedded_sample(const Options& options, const Input& input,
                        const Matrix<double>& coordinates, const std::vector<int>& labels) {
  const std::vector<Index> columns = drawn_columns(input.points.size());
  const auto drawn = [&columns](const auto& all) {
    Matrix<double> picked(all.rows(), static_cast<Index>(columns.size()));
    Index place = 0;
    for (const Index i : columns) picked.col(place++) = all.col(i).template cast<double>();
    return picked;
  };
  Scatter scatter{input.points.read(drawn), {}, {}};
  scatter.coordinates = coordinates.size() > 0
                            ? drawn(coordinates)
                            : Pipeline<double>(options).embed(scatter.points).coordinates;
  for (const Index i : columns) {
    if (!labels.empty()) scatter.labels.push_back(labels[static_cast<std::size_t>(i)]);
  }
  return scatter;
}

Findings analyze(const Options& options, const Options& embedding_options, const Input& input,
                 const std::optional<Scaling>& scaling, const Settings& settings,
                 io::JsonObject& report) {
  Findings found;
  Result<double> result;
  std::vector<int> labels;
  if (!settings.embed_only) {
    result = fit(input.points, options);
    if (settings.levels) found.notes = level_table(result);
    if (std::string note = count_note(settings, result); !note.empty()) {
      found.notes.push_back(std::move(note));
    }
    labels.assign(result.labels.begin(), result.labels.end());
    if (scaling) {
      result.centers = scaling->restored(result.centers);
      if (options.metric == Metric::spectral_angle) {
        for (Index i = 0; i < result.centers.cols(); ++i) result.centers.col(i).normalize();
      }
    }
    found.contents = {encode_labels(input, labels), encode_centers(input, result.centers)};
    if (input.layout.size() == 2) found.contents.push_back(encode_label_map(input, labels));
    if (settings.confidence) found.contents.push_back(encode_confidence(input, result.confidence));
    if (settings.levels) found.contents.push_back(encode_levels(input, result.levels));
    report.add_number("clusters", result.centers.cols())
        .add_number("subspaces", result.summary.subspaces)
        .add_number("distortion", result.distortion);
    if (options.mode == Mode::manifold) report_levels(result, settings.levels, report);
    if (options.manifold.noise) {
      report.add_number("noise", std::count(labels.begin(), labels.end(), noise_label));
    }
    if (!input.classes.empty()) {
      report.add_number("adjusted_rand_index", adjusted_rand_index(labels, input.classes));
    }
  }
  Embedding<double> embedding;
  if (settings.embed || settings.embed_only) {
    embedding = embed(input.points, embedding_options);
    found.contents.push_back(encode_embedding(input, embedding.coordinates));
    report.add_number("corank", embedding.corank);
  }
  if (!settings.plot.empty()) {
    Scatter scatter =
        options.mode == Mode::manifold
            ? fan_of_lines(result)
            : embedded_sample(embedding_options, input, embedding.coordinates, labels);
    if (scaling) scatter.points = scaling->restored(scatter.points);
    std::vector<plot::Panel> panels = scatter_panels(scatter, input);
    if (settings.levels) panels.push_back(tree_panel(result));
    found.contents.push_back(plot::figure(panels, panels.size()));
  }
  return found;
}

void run(const support::ResearchProgram& program, const Settings& settings) {
  const std::string& path = program.only_input();
  support::Console console("llec-cluster", settings.quiet);
  Options options = options_of(program, settings);
  options.progress = [&console](const Progress& progress) {
    console.show_progress(progress.fraction, stage_name(progress.stage));
    return true;
  };
  const Options embedding_options = for_embedding(program, settings, options);
  options.validate();  // Before a large file is read.
  embedding_options.validate();
  io::CsvOptions table_options = settings.table;
  table_options.threads = options.threads;
  Input input = read_input(path, table_options, settings.truth);
  const std::string prefix = program.output().empty() ? stem_of(path) + "-llec" : program.output();
  const std::vector<std::string> paths = output_paths(prefix, input, settings);
  support::check_outputs(paths, {path, settings.truth}, program.if_exists());

  io::JsonObject report;
  report.add_text("input", path)
      .add_number("points", input.points.size())
      .add_number("features", input.points.features());
  if (input.table) {
    report.add_list("columns", input.table->headings, io::json_string);
    if (!input.table->names.empty()) report.add_text("names", input.table->names_heading);
  }
  if (settings.table.allows_incomplete) {
    report.add_number("skipped",
                      std::count(input.is_complete.begin(), input.is_complete.end(), false));
  }
  std::optional<Scaling> scaling;
  if (settings.standardize) {
    scaling = standardize(input, options.metric);
  } else if (const std::optional<std::string> note = dominance_note(input)) {
    input.notes.push_back(*note);
  }
  const auto say = [&](const std::vector<std::string>& notes) {
    for (const std::string& note : notes) {
      if (!settings.quiet) console.say(note);
    }
  };
  say(input.notes);
  const Findings found = analyze(options, embedding_options, input, scaling, settings, report);
  console.clear_progress();
  say(found.notes);
  for (std::size_t i = 0; i < paths.size(); ++i) {
    io::write_file(paths[i], found.contents[i], program.if_exists());
  }
  io::write_standard_output(report.add_list("outputs", paths, io::json_string).text() + "\n");
}

}  // namespace
}  // namespace llec::cluster

int main(int argc, char** argv) {
  using namespace llec;
  cluster::Settings settings;
  support::ResearchProgram program("llec-cluster", cluster::usage);
  cluster::add_flags(program, settings);
  return program.run(argc, argv, [&] { cluster::run(program, settings); });
}
