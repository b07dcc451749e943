// The literal procedure on every pixel of small images.

#include <array>

#include <tools/paper/colors.hpp>
#include <tools/paper/experiments.hpp>

namespace llec::paper {
namespace {

constexpr std::size_t most_pictured = 6;
constexpr double picture_side = 230;

/// S and DE on each photograph, with one set of options.
struct Column {
  std::vector<double> subspaces;
  std::vector<double> distortions;
  std::vector<plot::Panel> panels;
};

std::vector<plot::Picture> small_pictures(const Setup& setup) {
  std::vector<plot::Picture> pictures(setup.photographs.size());
  for (std::size_t i = 0; i < pictures.size(); ++i) {
    pictures[i] = plot::shrunk(setup.photographs[i].picture.view(), small_side);
  }
  return pictures;
}

Column measure_column(const std::vector<plot::Picture>& pictures, Options options,
                      const std::string& name) {
  // `fit`, unlike `quantize`, keeps the subspaces however many there are.
  options.segmentation.color_unit = 255;
  const Pipeline<float> pipeline(options);
  Column column;
  for (plot::Picture picture : pictures) {
    const Result<float> result = pipeline.fit(rgb_columns(picture.pixels));
    column.subspaces.push_back(result.summary.subspaces);
    column.distortions.push_back(result.distortion);
    if (column.panels.size() == most_pictured) continue;
    const Palette means = palette_of(result.centers);
    picture.pixels.clear();
    for (const int label : result.labels)
      picture.pixels.push_back(means[static_cast<std::size_t>(label)]);
    column.panels.push_back(plot::picture_panel(
        name + ": S " + std::to_string(means.size()) + ", DE " + plot::fixed(result.distortion, 0),
        picture, picture_side));
  }
  return column;
}

/// A row for each of the first photographs: the original, then each reconstruction.
std::string gallery(const Setup& setup, const std::vector<plot::Picture>& pictures,
                    const std::vector<Column>& columns) {
  std::vector<plot::Panel> panels;
  for (std::size_t i = 0; i < columns.front().panels.size(); ++i) {
    panels.push_back(plot::picture_panel(setup.photographs[i].name, pictures[i], picture_side));
    for (const Column& column : columns) panels.push_back(column.panels[i]);
  }
  return plot::figure(panels, columns.size() + 1);
}

std::string each_image(const Setup& setup, Row heading, const std::vector<Column>& columns) {
  heading.insert(heading.begin(), "Image");
  Table table{heading};
  for (std::size_t i = 0; i < setup.photographs.size(); ++i) {
    table.push_back({setup.photographs[i].name});
    for (const Column& column : columns) {
      table.back().push_back(plot::fixed(column.subspaces[i], 0) + " / " +
                             plot::fixed(column.distortions[i], 0));
    }
  }
  return markdown("Each image", "S / DE.", table);
}

std::string conditions(const Setup& setup) {
  return "The literal procedure on " + plot::counted(setup.photographs.size(), "image") +
         ", reduced to at most 100 x 100.\nS is the number of subspaces, DE the distortion error.";
}

}  // namespace

Report tolerances(const Setup& setup) {
  struct Published {
    double tolerance;
    const char* subspaces;
    const char* distortions;
  };
  constexpr std::array<Published, 3> published{
      {{0.6, "4-13", "1923-4216"}, {0.4, "6-24", "1078-2274"}, {0.2, "17-92", "537-765"}}};
  const std::vector<plot::Picture> pictures = small_pictures(setup);
  Table table{{"Tolerance", "Paper's S", "S", "Median S", "Paper's DE", "DE", "Median DE"}};
  Row names;
  std::vector<Column> columns;
  for (const Published& row : published) {
    Options options = setup.literal_options();
    options.segmentation.subspace_tolerance = options.segmentation.color_tolerance = row.tolerance;
    names.push_back(plot::fixed(row.tolerance, 1));
    const Column& column = columns.emplace_back(measure_column(pictures, options, names.back()));
    table.push_back({names.back(), row.subspaces, range(column.subspaces),
                     plot::significant(median(column.subspaces), 5), row.distortions,
                     range(column.distortions), plot::fixed(median(column.distortions), 0)});
  }
  return {markdown("Tolerances", conditions(setup), table) + each_image(setup, names, columns),
          gallery(setup, pictures, columns)};
}

Report seed_rules(const Setup& setup) {
  const Row names{"nearest", "fullest", "linear", "random"};
  constexpr std::array<SeedRule, 4> rules{SeedRule::nearest_bth_neighbor, SeedRule::fullest_ball,
                                          SeedRule::most_linear_ball, SeedRule::random};
  const std::vector<plot::Picture> pictures = small_pictures(setup);
  Table table{{"Seed rule", "S", "Mean S", "DE", "Mean DE"}};
  std::vector<Column> columns;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    Options options = setup.literal_options();
    options.segmentation.seed_rule = rules[i];
    const Column& column = columns.emplace_back(measure_column(pictures, options, names[i]));
    table.push_back({names[i], range(column.subspaces), plot::fixed(mean(column.subspaces), 1),
                     range(column.distortions), plot::fixed(mean(column.distortions), 0)});
  }
  return {markdown("Seed rules at tolerance 0.4", conditions(setup), table) +
              each_image(setup, names, columns),
          gallery(setup, pictures, columns)};
}

}  // namespace llec::paper
