#include <tools/cluster/settings.hpp>

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <stdexcept>

#include <common/files/text.hpp>

namespace llec::cluster {

const char* const usage = R"(Usage: llec-cluster [options] FILE

Clusters or embeds a table (CSV or TSV, a row per point), a NumPy array of
points x features, or a cube of rows x columns x bands, gzipped or not, and
prints a line of JSON. It writes, as .csv for a table and otherwise as .npy,
  PREFIX-labels      one for each point or pixel
  PREFIX-centers     clusters x features
  PREFIX-confidence  with --confidence: from 0 to 1 for each label
  PREFIX-levels      with --levels: the labels of up to 8 nested answers
  PREFIX-embedding   with --embed: d for each point or pixel
and for a cube PREFIX-labels.png, the map of the labels.

Examples:
  llec-cluster --manifold --plot moons.svg moons.csv
  llec-cluster --manifold --standardize --levels wines.csv
  llec-cluster -k 4 --angle cube.npy
  llec-cluster --embed-only --method modified roll.npy -o unrolled
)";

namespace {

void add_table_flags(support::Flags flags, io::CsvOptions& table) {
  flags.text("--names", "COLUMN", table.names, "The rows' names: a heading, or a number from 1");
  flags.list(
      "--ignore", "COLUMN",
      [&table](const std::string& column) { table.ignored.push_back(column); },
      "Columns to leave out");
  flags.list(
      "--keep", "COLUMN", [&table](const std::string& column) { table.kept.push_back(column); },
      "Features, though they look like numbering or dates");
  flags.value(
      "--summary-rows", "N",
      [&table](const std::string& text) {
        table.summary_rows = support::parse_number<std::size_t>(
            "--summary-rows", text, 0, std::numeric_limits<std::size_t>::max());
      },
      "How many last rows are sums or means, not points");
  const support::Flag header = flags.action(
      "--header", [&table] { table.has_header = true; }, "A first row of numbers is the header");
  flags
      .action(
          "--no-header", [&table] { table.has_header = false; }, "A first row of numbers is data")
      .excludes({header});
  flags.choice<std::optional<io::DecimalMark>>(
      "--decimal", table.decimal,
      {{"point", io::DecimalMark::point}, {"comma", io::DecimalMark::comma}},
      "The decimal mark, where the file leaves it open");
}

void add_manifold_flags(support::Flags flags, Settings& settings, support::Flag manifold,
                        support::Flag count) {
  ManifoldOptions& options = settings.options.manifold;
  flags
      .toggle("--levels", settings.levels,
              "Also list and write coarser and finer answers;\n--plot then draws their tree")
      .needs(manifold);
  const support::Flag proved_only = flags.toggle("--proved-only", options.proved_only,
                                                 "Split only where the density has a valley");
  proved_only.needs(manifold);
  proved_only.excludes({count});
  flags.number("--least-size", options.least_size, "The fewest points that a cluster may have")
      .needs(manifold);
  flags.toggle("--noise", options.noise, "Give outliers the label -1").needs(manifold);
  flags
      .number("--noise-strength", options.noise_strength,
              "--noise, for fewer or more points: from 0.1 to 10;\n1 by default", 0.1, 10.0)
      .needs(manifold);
  flags.toggle("--confidence", settings.confidence, "Also write how sure each label is")
      .needs(manifold);
  flags
      .number("--most-clusters", options.most_clusters,
              "To look for without -k; " + std::to_string(options.most_clusters) + " by default", 1,
              ManifoldOptions::cluster_limit)
      .needs(manifold);
  flags
      .choice<Links>("--links", options.links,
                     {{"lle", Links::reconstruction}, {"equal", Links::equal}},
                     "The weights between neighbours")
      .needs(manifold);
  flags
      .choice<Reading>("--reading", options.reading,
                       {{"lbg", Reading::lbg}, {"peeling", Reading::peeling}},
                       "How labels are read off the embedding")
      .needs(manifold);
}

}  // namespace

void add_flags(support::ResearchProgram& program, Settings& settings) {
  Options& options = settings.options;
  support::Flags flags = program.flags();
  // This replaces all the options, so it comes first.
  const support::Flag paper = flags.action(
      "--paper", [&options] { options = Options::paper(); },
      "The published procedure, for small arrays");
  const support::Flag count =
      flags.number("-k,--clusters", options.clusters, "How many; without it the method decides", 1);
  const support::Flag manifold = flags.action(
      "--manifold", [&options] { options.mode = Mode::manifold; },
      "Clusters of any shape, connected through neighbours");
  manifold.excludes({paper});
  const support::Flag angle = flags.action(
      "--angle", [&options] { options.metric = Metric::spectral_angle; },
      "Compare directions, so that shades fall together");
  flags
      .number("--mixing", options.refinement.mixing,
              "With --angle: how far blends count as explained,\nfrom 0 to below 1; " +
                  io::json_number(options.refinement.mixing) + " by default")
      .needs(angle);
  const support::Flag truth =
      flags.text("--truth", "FILE|COLUMN", settings.truth,
                 "Known classes, as .npy or a column of the table:\nprint the adjusted Rand index");
  flags.toggle("--standardize", settings.standardize, "Give each feature mean 0 and variance 1");
  flags.toggle("--skip-incomplete", settings.table.allows_incomplete,
               "Give no result for points that lack a value");
  flags.toggle("--embed", settings.embed, "Also embed every point");
  flags.toggle("--embed-only", settings.embed_only, "Embed, and do not cluster")
      .excludes({count, truth, manifold});
  flags.choice<EmbeddingMethod>(
      "--method", settings.method,
      {{"standard", EmbeddingMethod::standard}, {"modified", EmbeddingMethod::modified}},
      "The kind of LLE that embeds the points");
  flags.text("--plot", "FILE", settings.plot, "Draw the embedding, coloured by label, as SVG");
  flags.toggle("-q,--quiet", settings.quiet, "No progress bar, and no notes");
  program.add_output("PREFIX", "FILE-llec by default");
  add_table_flags(program.flags("Tables"), settings.table);
  add_manifold_flags(program.flags("With --manifold"), settings, manifold, count);
  program.add_method("The method", options);
}

Options options_of(const support::ResearchProgram& program, const Settings& settings) {
  const std::string extension = std::filesystem::path(settings.plot).extension().string();
  if (!extension.empty() && io::lower_case(extension) != ".svg") {
    support::reject("--plot", settings.plot, "a name that ends in .svg");
  }
  const bool plots_embedding = !settings.plot.empty() && settings.options.mode != Mode::manifold;
  if (program.has("--method") && !settings.embed && !settings.embed_only && !plots_embedding) {
    throw std::invalid_argument("--method chooses how to embed, and needs --embed or --embed-only");
  }
  Options options = settings.options;
  if (program.has("--noise-strength")) options.manifold.noise = true;
  // Manifold mode has defaults of its own for these two.
  if (program.has("--landmarks")) options.manifold.landmarks = options.sampling.landmarks;
  if (program.has("--regularization")) {
    options.manifold.regularization = options.embedding.regularization;
  }
  return options;
}

Options for_embedding(const support::ResearchProgram& program, const Settings& settings,
                      Options options) {
  options.embedding.method = settings.method;
  if (options.procedure != Procedure::paper && !program.has("--neighbors")) {
    // The paper's 4 draw a sheet into lines. It takes 10, a curve 5, and many dimensions 2 each.
    const std::int64_t dimensions = options.embedding.dimensions;
    options.embedding.neighbors = static_cast<int>(std::clamp<std::int64_t>(
        2 * dimensions, dimensions == 1 ? 5 : 10, std::numeric_limits<int>::max()));
  }
  return options;
}

}  // namespace llec::cluster
