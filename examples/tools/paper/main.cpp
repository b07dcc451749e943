#include <array>
#include <filesystem>

#include <common/command_line/files.hpp>
#include <common/command_line/research_program.hpp>
#include <tools/paper/experiments.hpp>

namespace llec::paper {
namespace {

namespace fs = std::filesystem;

constexpr const char* usage = R"(Usage: llec-paper [options] EXPERIMENT [IMAGE...]

Reruns an experiment of the LLEC paper. Prints its tables, and writes them to
EXPERIMENT.md and its plots to EXPERIMENT.svg. The authors' photographs are not
available, so any PNG, JPEG or PPM/PGM images stand in; alpha is ignored.

  torus         a square moving over noise embeds as a torus; no images
  illumination  one pixel under 200 lights is joined by T; no images
  tolerances    S and DE at tolerances 0.6, 0.4 and 0.2
  seed-rules    the four rules for the next seed
  starts        LBG with 25 centres from each start; one large image
  ablation      LLEC's seeds against three others, at 32 and 256 colours
  all           each of these, with the first image for starts

Example:
  llec-paper ablation photos/*.png -o results
)";

enum class Images { none, one, several };

struct Experiment {
  std::string_view name;
  Images images;
  Report (*run)(const Setup&);
};

constexpr std::array<Experiment, 6> experiments{{{"torus", Images::none, torus},
                                                 {"illumination", Images::none, illumination},
                                                 {"tolerances", Images::several, tolerances},
                                                 {"seed-rules", Images::several, seed_rules},
                                                 {"starts", Images::one, starts},
                                                 {"ablation", Images::several, ablation}}};

constexpr const char* ablation_heading = "The method, in the ablation";

std::vector<Experiment> choose(const std::string& name, std::size_t images) {
  const auto refuse = [&](const std::string& wanted) {
    throw std::invalid_argument(name + " takes " + wanted + ", not " + std::to_string(images));
  };
  if (name == "all") {
    if (images == 0) refuse("one image or more");
    return {experiments.begin(), experiments.end()};
  }
  std::string names;
  for (const Experiment& experiment : experiments) {
    names.append(experiment.name).append(", ");
    if (experiment.name != name) continue;
    if (experiment.images == Images::none && images > 0) refuse("no images");
    if (experiment.images == Images::one && images != 1) refuse("one image");
    if (experiment.images == Images::several && images == 0) refuse("one image or more");
    return {experiment};
  }
  support::reject("the experiment", name, "one of " + names + "all");
}

Photograph read_photograph(const std::string& path) {
  const io::Image image = support::read_upright(path);
  const ImageView view = image.view();
  Photograph photograph{fs::path(path).filename().string(), {view.width, view.height, {}}};
  std::vector<Rgba>& pixels = photograph.picture.pixels;
  pixels.reserve(image.width * image.height);
  for (std::ptrdiff_t y = 0; y < view.height; ++y) {
    for (std::ptrdiff_t x = 0; x < view.width; ++x) pixels.emplace_back(view.pixel(x, y)).a = 255;
  }
  return photograph;
}

void run(const support::ResearchProgram& program, Setup& setup) {
  if (program.words().empty()) throw std::invalid_argument("name an experiment; see --help");
  const std::string& name = program.words().front();
  const std::vector<std::string> inputs(program.words().begin() + 1, program.words().end());
  const std::vector<Experiment> chosen = choose(name, inputs.size());
  for (const std::string& flag : program.given(ablation_heading)) {
    if (name != "ablation") throw std::invalid_argument(flag + " is for the ablation alone");
  }
  setup.options.validate();
  const fs::path folder = program.output().empty() ? "llec-paper-results" : program.output();
  std::vector<std::string> outputs;
  for (const Experiment& experiment : chosen) {
    outputs.push_back((folder / experiment.name).string() + ".md");
    outputs.push_back((folder / experiment.name).string() + ".svg");
  }
  support::check_outputs(outputs, inputs, program.if_exists());
  for (const std::string& output : outputs) io::check_writable(output, io::MissingFolders::created);
  for (const std::string& input : inputs) setup.photographs.push_back(read_photograph(input));
  io::create_folders(folder);

  for (std::size_t i = 0; i < chosen.size(); ++i) {
    const Report report = chosen[i].run(setup);
    io::write_file(outputs[2 * i], report.markdown, program.if_exists());
    io::write_file(outputs[2 * i + 1], report.svg, program.if_exists());
    io::write_standard_output(report.markdown);
  }
}

}  // namespace
}  // namespace llec::paper

int main(int argc, char** argv) {
  using namespace llec;
  paper::Setup setup;
  support::ResearchProgram program("llec-paper", paper::usage);
  program.add_output("FOLDER", "llec-paper-results by default");
  program.add_method(paper::ablation_heading, setup.options, {"--start", "--seed"});
  program.flags().number("--seed", setup.options.seed,
                         "Of the random draws and the synthetic data");
  return program.run(argc, argv, [&] { paper::run(program, setup); });
}
