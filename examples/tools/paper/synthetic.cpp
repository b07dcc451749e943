#include <tools/paper/synthetic.hpp>

#include <cmath>
#include <random>

#include <llec/llec.hpp>
#include <tools/paper/experiments.hpp>

namespace llec::paper {
namespace {

constexpr Index field_side = 20;
constexpr Index square_side = 10;
constexpr Index illuminations = 200;
constexpr std::uint64_t data_sets = 5;

/// In [0, 1). The engine, unlike the standard's distributions, is the same everywhere.
double uniform(std::mt19937_64& engine) {
  return static_cast<double>(engine() >> 11U) * 0x1p-53;
}

Embedding<double> literal_embedding(const Matrix<double>& points, const EmbeddingOptions& embedding,
                                    int threads) {
  Options options = Options::paper();
  options.embedding = embedding;
  options.threads = threads;
  return Pipeline<double>(options).embed(points);
}

/// Positions on the field are numbered row by row. These are the steps right and down from one to
/// another, round the edges.
std::array<Index, 2> steps(Index from, Index to) {
  return {(to % field_side - from % field_side + field_side) % field_side,
          (to / field_side - from / field_side + field_side) % field_side};
}

Matrix<double> square_images(std::uint64_t seed) {
  std::mt19937_64 engine(seed);
  Matrix<double> images(field_side * field_side, field_side * field_side);
  for (Index pixel = 0; pixel < images.rows(); ++pixel) {
    const double noise = uniform(engine);
    for (Index corner = 0; corner < images.cols(); ++corner) {
      const auto [right, down] = steps(corner, pixel);
      images(pixel, corner) = right < square_side && down < square_side ? 0 : noise;
    }
  }
  return images;
}

double turns(Index corner, std::size_t axis) {
  return static_cast<double>(steps(0, corner)[axis]) / field_side;
}

/// On the full grid the waves and the constant are orthogonal, so their shares add up.
double explained_by_angles(const Vector<double>& coordinate) {
  double explained = 0;
  for (const std::size_t axis : {0U, 1U}) {
    for (const double phase : {0.0, 0.25}) {
      Vector<double> wave(coordinate.size());
      for (Index i = 0; i < wave.size(); ++i) {
        wave[i] = std::cos(2 * std::acos(-1.0) * (turns(i, axis) + phase));
      }
      explained += std::pow(wave.dot(coordinate), 2) / wave.squaredNorm();
    }
  }
  return explained / coordinate.squaredNorm();
}

plot::Chart scatter_chart(const std::string& title, const std::string& x, const std::string& y) {
  plot::Chart chart;
  chart.title = title;
  chart.x_label = x;
  chart.y_label = y;
  chart.width = chart.height = 340;
  chart.scale = plot::Scale::equal;
  return chart;
}

plot::Chart torus_chart(const Matrix<double>& at, const NeighborGraph& graph, Index x, Index y) {
  plot::Chart chart =
      scatter_chart("Coloured by the square's column", "Coordinate " + std::to_string(x + 1),
                    "Coordinate " + std::to_string(y + 1));
  for (Index i = 0; i < at.cols(); ++i) {
    const plot::Point point{at(x, i), at(y, i)};
    chart.dots.push_back({point, plot::hue(turns(i, 0))});
    for (const int j : graph.of(i)) chart.mesh.push_back({point, {at(x, j), at(y, j)}});
  }
  return chart;
}

/// A purple surface under a lamp of any strength and a faint bluish light, with sensor noise.
Matrix<double> lit_colors(std::uint64_t seed) {
  std::mt19937_64 engine(seed);
  constexpr std::array<double, 3> under_lamp{170, 90, 190};
  constexpr std::array<double, 3> under_sky{2, 2, 5};
  Matrix<double> colors(3, illuminations);
  for (Index i = 0; i < illuminations; ++i) {
    const double lamp = 0.2 + uniform(engine);
    const double sky = uniform(engine);
    for (std::size_t c = 0; c < 3; ++c) {
      const double noise = 2 * uniform(engine) - 1;
      colors(static_cast<Index>(c), i) =
          std::round(lamp * under_lamp[c] + sky * under_sky[c] + noise);
    }
  }
  return colors;
}

plot::Chart with_dots(plot::Chart chart, const Matrix<double>& at, const Matrix<double>& colors) {
  for (Index i = 0; i < at.cols(); ++i) {
    const auto level = [&](Index c) { return static_cast<std::uint8_t>(colors(c, i)); };
    chart.dots.push_back({{at(0, i), at(1, i)}, {level(0), level(1), level(2), 255}});
  }
  return chart;
}

std::string row_of_charts(const std::vector<plot::Chart>& charts) {
  std::vector<plot::Panel> panels(charts.size());
  std::transform(charts.begin(), charts.end(), panels.begin(), plot::draw);
  return plot::figure(panels, panels.size());
}

}  // namespace

Torus measure_torus(std::uint64_t seed, int threads) {
  const Matrix<double> images = square_images(seed);
  EmbeddingOptions options;
  options.dimensions = 3;
  const NeighborGraph graph = find_neighbors(images, options, {threads});
  const Matrix<double> at = literal_embedding(images, options, threads).coordinates;
  Torus torus;
  for (Index i = 0; i < graph.size(); ++i) {
    for (const int j : graph.of(i)) {
      const auto [right, down] = steps(i, j);
      if (std::min(right, field_side - right) + std::min(down, field_side - down) == 1) {
        ++torus.grid_neighbors;
      }
    }
  }
  torus.grid_neighbors /= static_cast<double>(graph.indices.size());
  for (std::size_t axis = 0; axis < 3; ++axis) {
    torus.explained[axis] = explained_by_angles(at.row(static_cast<Index>(axis)).transpose());
  }
  torus.charts = {torus_chart(at, graph, 0, 1), torus_chart(at, graph, 0, 2),
                  torus_chart(at, graph, 1, 2)};
  return torus;
}

Illumination measure_illumination(std::uint64_t seed, int threads) {
  const Matrix<double> colors = lit_colors(seed);
  const Embedding<double> joined = literal_embedding(colors, {}, threads);
  Illumination found;
  found.corank = joined.corank;
  found.second_eigenvalue = joined.eigenvalues[0];

  const auto zeros = [&](double perturbation) {
    EmbeddingOptions options;
    options.perturbation = perturbation;
    options.dimensions = found.corank + 2;
    const Vector<double> values = literal_embedding(colors, options, threads).eigenvalues;
    return 1 + static_cast<int>((values.array() < zero_eigenvalue).count());  // 1: the constant.
  };
  found.zeros_before = zeros(0);
  found.zeros_after = zeros(EmbeddingOptions().perturbation);

  EmbeddingOptions wider;
  wider.perturbation = 0;
  while (corank(find_neighbors(colors, wider, {threads})) > 1) ++wider.neighbors;
  found.connecting_neighbors = wider.neighbors;
  const auto embedding_chart = [&](const std::string& title, const Matrix<double>& at) {
    return with_dots(scatter_chart(title, "Coordinate 1", "Coordinate 2"), at, colors);
  };
  found.charts = {with_dots(scatter_chart("The colours", "Red", "Green"), colors, colors),
                  embedding_chart("k = " + std::to_string(wider.neighbors) + ", unperturbed",
                                  literal_embedding(colors, wider, threads).coordinates),
                  embedding_chart("k = 4, perturbed", joined.coordinates)};
  return found;
}

Report torus(const Setup& setup) {
  Table table{{"Seed", "Grid neighbours", "R^2, coordinate 1", "Coordinate 2", "Coordinate 3"}};
  std::string svg;
  for (std::uint64_t i = 0; i < data_sets; ++i) {
    const Torus found = measure_torus(setup.options.seed + i, setup.options.threads);
    table.push_back({std::to_string(setup.options.seed + i), plot::percent(found.grid_neighbors)});
    for (const double share : found.explained) table.back().push_back(plot::fixed(share, 3));
    if (i == 0) svg = row_of_charts(found.charts);
  }
  return {markdown("The torus",
                   "A 10 x 10 black square in all 400 positions on 20 x 20 noise; k = 4, d = 3.\n"
                   "R^2 is that of a fit by the sines and cosines of the square's two angles.",
                   table),
          svg};
}

Report illumination(const Setup& setup) {
  Table table{{"Seed", "Co-rank of the graph", "Zeros of M", "Zeros of M + lambda T",
               "Its second eigenvalue", "Least k that connects"}};
  std::string svg;
  for (std::uint64_t i = 0; i < data_sets; ++i) {
    const Illumination found = measure_illumination(setup.options.seed + i, setup.options.threads);
    table.push_back({std::to_string(setup.options.seed + i), std::to_string(found.corank),
                     std::to_string(found.zeros_before), std::to_string(found.zeros_after),
                     plot::significant(found.second_eigenvalue, 2),
                     std::to_string(found.connecting_neighbors)});
    if (i == 0) svg = row_of_charts(found.charts);
  }
  table.push_back({"Paper", "4", "4", "1", "", "8"});
  return {markdown("One pixel under 200 illuminations",
                   "Synthetic colours; k = 4, lambda = 1e-9. A zero is an eigenvalue below " +
                       plot::significant(zero_eigenvalue, 1) + ".",
                   table),
          svg};
}

}  // namespace llec::paper
