#include <algorithm>
#include <cmath>
#include <filesystem>
#include <optional>

#include <cluster/labels.hpp>
#include <instances/pipeline.hpp>
#include <io/npy.hpp>
#include <io/text.hpp>
#include <support/files.hpp>
#include <support/research_program.hpp>

namespace llec::cluster {
namespace {

constexpr const char* usage = R"(Usage: llec-cluster [options] FILE.npy

Clusters or embeds a NumPy array of points x features, or a cube of
rows x columns x bands, and prints a line of JSON. It writes
  PREFIX-labels.npy     int32, one for each point or pixel
  PREFIX-centers.npy    float64, clusters x features
  PREFIX-labels.png     for a cube, the map of the labels
  PREFIX-embedding.npy  with --embed: float64, d for each point or pixel

Examples:
  llec-cluster -k 4 --angle cube.npy
  llec-cluster --embed-only --neighbors 12 roll.npy -o unrolled
)";

using Array = io::NpyArray<double>;

struct Settings {
  Options options;
  bool embed = false;
  bool embed_only = false;
  std::string truth;
};

void add_flags(support::ResearchProgram& program, Settings& settings) {
  Options& options = settings.options;
  support::Flags flags = program.flags();
  // This replaces all the options, so it comes first.
  flags.action(
      "--paper", [&options] { options = Options::paper(); },
      "The published procedure, for small arrays");
  const support::Flag count = flags.number("-k,--clusters", options.clusters,
                                           "How many; without it the tolerances decide", 1);
  const support::Flag angle = flags.action(
      "--angle", [&options] { options.metric = Metric::spectral_angle; },
      "Compare directions, so that shades fall together");
  flags
      .number("--mixing", options.refinement.mixing,
              "With --angle: how far blends count as explained,\nfrom 0 to below 1; " +
                  io::json_number(options.refinement.mixing) + " by default")
      .needs(angle);
  const support::Flag truth = flags.text("--truth", "FILE", settings.truth,
                                         "Known classes, as .npy: print the adjusted Rand index");
  flags.toggle("--embed", settings.embed, "Also embed every point");
  flags.toggle("--embed-only", settings.embed_only, "Embed, and do not cluster")
      .excludes({count, truth});
  program.add_output("PREFIX", "FILE-llec by default");
  program.add_method("The method", options);
}

/// As Python prints it.
std::string tuple_text(const io::Shape& numbers) {
  std::string text;
  for (const std::size_t number : numbers)
    text += (text.empty() ? "" : ", ") + std::to_string(number);
  return "(" + text + (numbers.size() == 1 ? ",)" : ")");
}

Array read_finite(const std::string& path) {
  Array array = io::read_npy<double>(path);
  const auto bad = std::find_if(array.values.begin(), array.values.end(),
                                [](double value) { return !std::isfinite(value); });
  if (bad == array.values.end()) return array;
  auto rest = static_cast<std::size_t>(bad - array.values.begin());
  io::Shape place(array.shape.size());
  for (std::size_t axis = place.size(); axis-- > 0; rest /= array.shape[axis]) {
    place[axis] = rest % array.shape[axis];
  }
  throw io::DecodeError(path + ": the value at " + tuple_text(place) + " is " +
                        (std::isnan(*bad) ? "NaN" : "infinite") + ", but all must be finite");
}

Array read_points(const std::string& path) {
  Array array = read_finite(path);
  if (array.shape.size() < 2 || array.shape.size() > 3 || array.values.empty()) {
    throw io::DecodeError(path + ": the shape is " + tuple_text(array.shape) +
                          ", but must be points x features or rows x columns x bands, none 0");
  }
  return array;
}

std::vector<double> read_classes(const std::string& path, const io::Shape& layout) {
  Array array = read_finite(path);
  if (array.shape != layout) {
    throw io::DecodeError(path + ": the shape is " + tuple_text(array.shape) +
                          ", but must be that of the labels, " + tuple_text(layout));
  }
  return std::move(array.values);
}

/// The columns of `matrix`, arranged as `layout`.
std::string npy_of(io::Shape layout, const Matrix<double>& matrix) {
  layout.push_back(static_cast<std::size_t>(matrix.rows()));
  return io::encode_npy(layout, matrix.data());
}

std::string json_field(const std::string& name, double value) {
  return ", \"" + name + "\": " + io::json_number(value);
}

void run(const support::ResearchProgram& program, const Settings& settings) {
  const std::string& input = program.only_input();
  const Pipeline<double> pipeline(settings.options);
  const Array array = read_points(input);
  const io::Shape layout(array.shape.begin(), array.shape.end() - 1);
  const auto features = static_cast<Index>(array.shape.back());
  const Eigen::Map<const Matrix<double>> points(array.values.data(), features,
                                                static_cast<Index>(array.values.size()) / features);
  std::optional<std::vector<double>> classes;
  if (!settings.truth.empty()) classes = read_classes(settings.truth, layout);

  const bool clusters = !settings.embed_only;
  const bool maps = clusters && layout.size() == 2;
  const bool embeds = settings.embed || settings.embed_only;
  const std::string prefix =
      program.output().empty() ? std::filesystem::path(input).replace_extension().string() + "-llec"
                               : program.output();
  std::vector<std::string> paths;
  if (clusters) paths = {prefix + "-labels.npy", prefix + "-centers.npy"};
  if (maps) paths.push_back(prefix + "-labels.png");
  if (embeds) paths.push_back(prefix + "-embedding.npy");
  support::check_outputs(paths, {input, settings.truth}, program.if_exists());

  std::vector<std::string> contents;  // In the order of `paths`; written once all is computed.
  std::string report = "{\"input\": " + io::json_string(input) +
                       json_field("points", static_cast<double>(points.cols())) +
                       json_field("features", static_cast<double>(features));
  if (clusters) {
    const Result<double> result = pipeline.fit(points);
    const std::vector<int> labels(result.labels.begin(), result.labels.end());
    contents = {io::encode_npy(layout, labels.data()),
                npy_of({static_cast<std::size_t>(result.centers.cols())}, result.centers)};
    if (maps) contents.push_back(label_map(labels, layout[0], layout[1]));
    report += json_field("clusters", static_cast<double>(result.centers.cols())) +
              json_field("subspaces", result.summary.subspaces) +
              json_field("distortion", result.distortion);
    if (classes) report += json_field("adjusted_rand_index", adjusted_rand_index(labels, *classes));
  }
  if (embeds) {
    const Embedding<double> embedding = pipeline.embed(points);
    contents.push_back(npy_of(layout, embedding.coordinates));
    report += json_field("corank", embedding.corank);
  }
  report += ", \"outputs\": [";
  for (std::size_t i = 0; i < paths.size(); ++i) {
    io::write_file(paths[i], contents[i], program.if_exists());
    report += (i == 0 ? "" : ", ") + io::json_string(paths[i]);
  }
  io::write_standard_output(report + "]}\n");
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
