#include <filesystem>
#include <limits>

#include <common/command_line/files.hpp>
#include <common/command_line/research_program.hpp>
#include <common/images/read.hpp>
#include <tools/explain/embedding_plots.hpp>
#include <tools/explain/page.hpp>
#include <tools/explain/tracing.hpp>

namespace llec::explain {
namespace {

constexpr const char* usage = R"(Usage: llec-explain [options] IMAGE

Quantizes a PNG, JPEG or PPM/PGM image and writes one self-contained page that
explains each step: the embedding, the subspaces, the refinement and the
palette. By default it works in RGB and runs no swap rounds.

Examples:
  llec-explain photo.jpg -o report.html
  llec-explain --paper --shrink 100 --tolerance 0.2 photo.jpg
)";

/// Shades lie on straight lines in RGB, and without swap rounds the LBG curve starts at the
/// subspaces' means.
Options telling_options() {
  Options options;
  options.image.space = ColorSpace::rgb;
  options.refinement.swap_rounds = 0;
  return options;
}

struct Settings {
  Options options = telling_options();
  int shrink = 0;
  int most_peels = std::numeric_limits<int>::max();
  std::string plot;
};

void add_flags(support::ResearchProgram& program, Settings& settings) {
  Options& options = settings.options;
  support::Flags flags = program.flags();
  // This replaces all the options, so it comes first.
  flags.action(
      "--paper", [&options] { options = Options::paper(); },
      "The published procedure, on every pixel; see --shrink");
  flags.number("--colors", options.clusters, "1 to 256; without it the tolerances decide", 1,
               max_palette_size);
  flags.choice<ColorSpace>("--space", options.image.space,
                           {{"oklab", ColorSpace::oklab}, {"rgb", ColorSpace::rgb}},
                           "Where error is measured; rgb by default");
  flags.number("--shrink", settings.shrink, "First reduce the image to N pixels a side", 1);
  flags.number("--subspaces", settings.most_peels,
               "The most subspaces to picture; no limit by default");
  flags.text("--plot", "FILE", settings.plot, "Also save the embedding as SVG");
  program.add_output("FILE", "The page; IMAGE-llec.html by default");
  program.add_method("The method", options, {"--start"});
}

void run(const support::ResearchProgram& program, const Settings& settings) {
  namespace fs = std::filesystem;
  const std::string& input = program.only_input();
  const Pipeline<float> pipeline(settings.options);
  std::vector<std::string> outputs{program.output().empty()
                                       ? fs::path(input).replace_extension().string() + "-llec.html"
                                       : program.output()};
  if (!settings.plot.empty()) outputs.push_back(settings.plot);
  support::check_outputs(outputs, {input}, program.if_exists());
  for (const std::string& output : outputs) io::check_writable(output);

  const io::Image image = support::read_upright(input);
  const plot::Picture small =
      settings.shrink > 0 ? plot::shrunk(image.view(), settings.shrink) : plot::Picture();
  const ImageView view = settings.shrink > 0 ? small.view() : image.view();
  if (settings.options.procedure == Procedure::paper &&
      view.width * view.height > max_paper_points) {
    throw std::invalid_argument(input + ": --paper takes at most " +
                                std::to_string(max_paper_points) + " pixels; add --shrink 100");
  }
  Account account = account_of(view, pipeline);
  account.name = fs::path(input).filename().string();
  io::write_file(outputs.front(), page(account, static_cast<std::size_t>(settings.most_peels)),
                 program.if_exists());
  if (!settings.plot.empty()) {
    io::write_file(settings.plot, plot::figure({all_lines_plot(account)}, 1), program.if_exists());
  }
}

}  // namespace
}  // namespace llec::explain

int main(int argc, char** argv) {
  using namespace llec;
  explain::Settings settings;
  support::ResearchProgram program("llec-explain", explain::usage);
  explain::add_flags(program, settings);
  return program.run(argc, argv, [&] { explain::run(program, settings); });
}
