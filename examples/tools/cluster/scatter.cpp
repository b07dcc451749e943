#include <tools/cluster/scatter.hpp>

#include <algorithm>
#include <cmath>

#include <common/plots/chart.hpp>
#include <tools/cluster/labels.hpp>

namespace llec::cluster {
namespace {

constexpr Index most_dots = 5000;

plot::Panel dot_panel(plot::Chart chart, const Matrix<double>& points,
                      const std::vector<int>& labels) {
  chart.width = chart.height = 420;
  chart.dot_radius = 2;
  for (const Index i : drawn_columns(points.cols())) {
    chart.dots.push_back({{points(0, i), points.rows() > 1 ? points(1, i) : 0},
                          label_color(labels.empty() ? 0 : labels[static_cast<std::size_t>(i)])});
  }
  return plot::draw(chart);
}

}  // namespace

std::vector<Index> drawn_columns(Index count) {
  const Index drawn = std::min(count, most_dots);
  std::vector<Index> columns;
  for (Index i = 0; i < drawn; ++i) columns.push_back(i * count / drawn);
  return columns;
}

Scatter fan_of_lines(const Result<double>& result) {
  const Trace& trace = result.summary.trace;
  const Eigen::VectorXi labels = result.predict(trace.points);  // These mark the noise.
  const Segmentation& lines = trace.segmentation;
  Scatter scatter{trace.points,
                  Matrix<double>::Zero(2, trace.points.cols()),
                  {labels.begin(), labels.end()},
                  true};
  // Two lines at half a turn would look like one.
  const double step =
      2 * std::acos(-1.0) / static_cast<double>(std::max<std::size_t>(lines.subspaces.size(), 3));
  double angle = step / 4;
  for (const Subspace& line : lines.subspaces) {
    for (Index i = 0; i < trace.points.cols(); ++i) {
      const double along = line.basis.col(0).dot(trace.coordinates.col(i));
      scatter.coordinates(0, i) += along * std::cos(angle);
      scatter.coordinates(1, i) += along * std::sin(angle);
    }
    angle += step;
  }
  return scatter;
}

std::vector<plot::Panel> scatter_panels(const Scatter& scatter, const Input& input) {
  plot::Chart embedding;
  embedding.title = scatter.is_fan ? "The embedding, with its lines fanned out" : "The embedding";
  embedding.scale = plot::Scale::equal;
  if (!scatter.is_fan) {
    embedding.x_label = "y1";
    embedding.y_label = "y2";
  }
  plot::Chart data;
  data.title = input.points.features() > 2 ? "The first two features" : "The data";
  data.x_label = input.table ? input.table->headings[0] : "feature 1";
  if (input.points.features() > 1)
    data.y_label = input.table ? input.table->headings[1] : "feature 2";
  return {dot_panel(embedding, scatter.coordinates, scatter.labels),
          dot_panel(data, scatter.points, scatter.labels)};
}

}  // namespace llec::cluster
