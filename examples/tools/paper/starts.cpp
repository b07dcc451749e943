// LBG with 25 centres and 15 rounds, from each start.

#include <common/plots/chart.hpp>
#include <tools/paper/colors.hpp>
#include <tools/paper/experiments.hpp>

namespace llec::paper {
namespace {

constexpr int center_count = 25;
constexpr int lbg_rounds = 15;
constexpr std::uint64_t random_draws = 5;

/// The subspaces' means from three subimages (the top, middle and bottom thirds, sampled to the
/// paper's size), merged or split to `center_count` on those pixels.
Matrix<float> pooled_palettes(const plot::Picture& picture, const Options& literal) {
  const Pipeline<float> pipeline(literal);
  const ImageView whole = picture.view();
  const std::ptrdiff_t parts = std::min<std::ptrdiff_t>(3, whole.height);
  Palette pool;
  std::vector<Rgba> pixels;
  for (std::ptrdiff_t part = 0; part < parts; ++part) {
    const ImageView band{whole.row(whole.height * part / parts), whole.width, whole.height / parts,
                         whole.channels};
    const plot::Picture subimage = plot::sampled(band, small_side);
    const Palette palette = pipeline.quantize(subimage.view()).palette;
    pool.insert(pool.end(), palette.begin(), palette.end());
    pixels.insert(pixels.end(), subimage.pixels.begin(), subimage.pixels.end());
  }
  Options resizing = literal;
  resizing.clusters = center_count;
  resizing.start = Start::given;
  resizing.initial_centers = rgb_columns(pool).cast<double>();
  return Pipeline<float>(resizing).fit(rgb_columns(pixels)).centers;
}

/// The cube's corners, and 17 colours near green, yellow, blue, white and black. The paper does
/// not list its own.
Matrix<float> chosen_centers() {
  return rgb_columns(
      {{0, 0, 0},       {255, 0, 0},     {0, 255, 0},     {0, 0, 255},     {255, 255, 0},
       {255, 0, 255},   {0, 255, 255},   {255, 255, 255}, {30, 80, 30},    {50, 120, 40},
       {70, 160, 60},   {110, 170, 80},  {140, 200, 110}, {240, 220, 40},  {210, 190, 50},
       {250, 240, 120}, {40, 60, 200},   {90, 110, 220},  {130, 170, 240}, {235, 235, 235},
       {210, 215, 220}, {240, 235, 210}, {20, 20, 20},    {40, 45, 35},    {15, 30, 20}});
}

struct Trial {
  std::string name;
  std::string published;              ///< The paper's DE on its own photograph.
  std::vector<Matrix<float>> starts;  ///< Several, if they are random.
};

std::vector<Trial> trials(const Setup& setup, const WeightedColors& colors) {
  const Options literal = setup.literal_options();
  Options scalable = literal;
  scalable.procedure = Procedure::scalable;
  scalable.clusters = center_count;
  Trial in_cube{"Random in the cube", "219.1", {}};
  Trial from_data{"Random from the data", "146.7", {}};
  const Matrix<float> cube = rgb_columns({{0, 0, 0}, {255, 255, 255}});
  for (std::uint64_t draw = 0; draw < random_draws; ++draw) {
    const std::uint64_t seed = literal.seed + draw;
    in_cube.starts.push_back(random_centers_in_cube(cube, center_count, seed));
    from_data.starts.push_back(
        random_centers_from_data(colors.points, colors.weights, center_count, seed));
  }
  const plot::Picture& picture = setup.photographs.front().picture;
  return {{"LLEC on subimages", "140.0", {pooled_palettes(picture, literal)}},
          {"Chosen colours", "342.6", {chosen_centers()}},
          in_cube,
          from_data,
          {"LLEC on landmarks",
           "",
           {rgb_columns(Pipeline<float>(scalable).quantize(picture.view()).palette)}}};
}

/// The median, and the range if there is more than one.
std::string spread(const std::vector<double>& values) {
  return plot::fixed(median(values), 1) + (values.size() > 1 ? " (" + range(values) + ")" : "");
}

}  // namespace

Report starts(const Setup& setup) {
  const Photograph& photograph = setup.photographs.front();
  const Pipeline<float> pipeline(setup.literal_options());
  const int threads = setup.options.threads;
  const WeightedColors colors(pipeline.histogram(photograph.picture.view()));
  RefinementOptions refinement;
  refinement.iterations = lbg_rounds;
  refinement.tolerance = 0;

  constexpr std::ptrdiff_t side = 420;
  const plot::Picture preview = plot::sampled(photograph.picture.view(), side);
  std::vector<plot::Panel> panels{plot::picture_panel(photograph.name, preview, side)};
  plot::Chart chart;
  chart.x_label = "LBG round";
  chart.y_label = "DE";
  chart.scale = plot::Scale::log_y;
  Table table{{"Start", "DE at the start", "DE", "Rare-colour error", "Paper's DE"}};
  for (const Trial& trial : trials(setup, colors)) {
    std::vector<double> before;
    std::vector<double> after;
    std::vector<double> rare;
    for (const Matrix<float>& start : trial.starts) {
      const Codebook<float> book = lbg(colors.points, colors.weights, start, refinement, {threads});
      before.push_back(book.distortions.front());
      after.push_back(book.distortion);
      rare.push_back(colors.error(book.centers, threads).rare);
      if (after.size() > 1) continue;
      std::vector<plot::Point>& curve =
          chart.series.emplace_back(plot::Series{trial.name, {}}).points;
      for (const double value : book.distortions)
        curve.push_back({static_cast<double>(curve.size()), value});
      panels.push_back(plot::picture_panel(
          trial.name + ": DE " + plot::fixed(book.distortion, 1),
          painted(pipeline.remap(preview.view(), palette_of(book.centers))), side));
    }
    table.push_back(
        {trial.name, plot::fixed(median(before), 1), spread(after), spread(rare), trial.published});
  }
  panels.push_back(plot::draw(chart));
  return {markdown("LBG with 25 centres and 15 rounds",
                   "On " + plot::counted(photograph.picture.pixels.size(), "pixel") + " in " +
                       plot::counted(static_cast<std::size_t>(colors.points.cols()), "colour") +
                       ". Random starts give the median and range of five draws;\nthe first is "
                       "pictured. Rare-colour error is the 99.9th-percentile distance.",
                   table),
          plot::figure(panels, 3)};
}

}  // namespace llec::paper
