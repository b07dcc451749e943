// What the embedding earns: the same refinement from four kinds of seeds.

#include <array>

#include <common/plots/chart.hpp>
#include <tools/paper/colors.hpp>
#include <tools/paper/experiments.hpp>

namespace llec::paper {
namespace {

enum class Effort { none, lbg, full };

constexpr std::array<std::pair<Effort, const char*>, 3> efforts{
    {{Effort::none, "None"}, {Effort::lbg, "LBG"}, {Effort::full, "Swaps and LBG"}}};

constexpr std::array<std::pair<Start, const char*>, 4> seeders{
    {{Start::llec, "LLEC"},
     {Start::peeling, "Peeling alone"},
     {Start::kmeans_plus_plus, "k-means++"},
     {Start::splitting, "Splitting"}}};

struct Sample {
  ColorHistogram histogram;
  WeightedColors colors;
};

/// Per image.
struct Errors {
  std::vector<double> mean;
  std::vector<double> rare;
};

Errors measure_errors(const std::vector<Sample>& samples, Options options, Start start,
                      Effort effort) {
  options.start = start;
  if (effort != Effort::full) options.refinement.swap_rounds = 0;
  if (effort == Effort::none) options.refinement.iterations = 0;
  const Pipeline<float> pipeline(options);
  Errors errors;
  for (const Sample& sample : samples) {
    const Palette palette = pipeline.palette(sample.histogram).colors;
    const ColorError error = sample.colors.error(rgb_columns(palette), options.threads);
    errors.mean.push_back(error.mean);
    errors.rare.push_back(error.rare);
  }
  return errors;
}

/// "Images on which LLEC is lower : higher".
std::string score(const std::vector<double>& llec, const std::vector<double>& other) {
  int wins = 0;
  int losses = 0;
  for (std::size_t i = 0; i < llec.size(); ++i) {
    wins += llec[i] < other[i];
    losses += llec[i] > other[i];
  }
  return std::to_string(wins) + " : " + std::to_string(losses);
}

plot::Chart ratio_chart(const std::string& title) {
  plot::Chart chart;
  chart.title = title;
  chart.x_label = "Refinement";
  chart.y_label = "Ratio to LLEC";
  for (const auto& effort : efforts) chart.x_names.emplace_back(effort.second);
  for (const auto& seeder : seeders) chart.series.push_back({seeder.second, {}});
  return chart;
}

void add_ratio(plot::Series& series, const std::vector<double>& values,
               const std::vector<double>& llec) {
  series.points.push_back({static_cast<double>(series.points.size()), mean(values) / mean(llec)});
}

}  // namespace

Report ablation(const Setup& setup) {
  Options options = setup.options;
  options.image.space = ColorSpace::rgb;
  options.image.rare_colors = 0;
  std::vector<Sample> samples;
  for (const Photograph& photograph : setup.photographs) {
    const ColorHistogram histogram = Pipeline<float>(options).histogram(photograph.picture.view());
    samples.push_back({histogram, WeightedColors(histogram)});
  }

  std::string text;
  std::vector<plot::Panel> panels;
  for (const int size : {32, 256}) {
    options.clusters = size;
    const std::string colors = std::to_string(size) + " colours";
    Table table{{"Refinement", "Seeds", "DE", "LLEC wins : loses", "Rare-colour error",
                 "LLEC wins : loses"}};
    plot::Chart mean_chart = ratio_chart("DE at " + colors);
    plot::Chart rare_chart = ratio_chart("Rare-colour error at " + colors);
    for (const auto& [effort, effort_name] : efforts) {
      const Errors llec = measure_errors(samples, options, Start::llec, effort);
      for (std::size_t i = 0; i < seeders.size(); ++i) {
        const bool own = seeders[i].first == Start::llec;
        const Errors errors =
            own ? llec : measure_errors(samples, options, seeders[i].first, effort);
        table.push_back({effort_name, seeders[i].second, plot::fixed(mean(errors.mean), 2),
                         own ? "itself" : score(llec.mean, errors.mean),
                         plot::fixed(mean(errors.rare), 2),
                         own ? "itself" : score(llec.rare, errors.rare)});
        add_ratio(mean_chart.series[i], errors.mean, llec.mean);
        add_ratio(rare_chart.series[i], errors.rare, llec.rare);
      }
    }
    text += markdown("Ablation at " + colors,
                     "Means over " + plot::counted(samples.size(), "image") +
                         ", in RGB, with no entries given to rare colours.\nRare-colour error is "
                         "the 99.9th-percentile distance. Wins and losses count images.",
                     table);
    panels.push_back(plot::draw(mean_chart));
    panels.push_back(plot::draw(rare_chart));
  }
  return {text, plot::figure(panels, 2)};
}

}  // namespace llec::paper
