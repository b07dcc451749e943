#include <tools/explain/embedding_plots.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace llec::explain {
namespace {

using plot::Dot;
using plot::fixed;
using plot::Point;

constexpr double map_width = 480;
constexpr double map_height = 360;
constexpr double map_margin = 14;
constexpr double map_dot_radius = 4.5;
/// For a subspace so short that its dots would hide its line.
constexpr int close_up = 5;

struct Range {
  double low;
  double high;

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  [[nodiscard]] double middle() const { return (low + high) / 2; }
  [[nodiscard]] double length() const { return high - low; }
};

/// The range of one coordinate, without values that lie far beyond its 2nd and 98th percentiles.
Range bulk_of(const std::vector<Dot>& dots, double Point::*coordinate) {
  std::vector<double> values(dots.size());
  for (std::size_t i = 0; i < dots.size(); ++i) values[i] = dots[i].at.*coordinate;
  std::sort(values.begin(), values.end());
  const std::size_t tail = values.size() / 50;
  const Range core{values[tail], values[values.size() - 1 - tail]};
  // The coordinates have unit variance, so a core under 1 long is a clump, and no measure of them.
  const double reach = std::max(core.length(), 1.0);
  Range bulk = core;
  for (const double value : values) {
    if (std::abs(value - core.middle()) <= reach) bulk.include(value);
  }
  return bulk;
}

/// The factor by which the map's frame must grow to hold these ranges inside its margin.
double growth_for(Range x, Range y) {
  return std::max(x.length() / (map_width - 2 * map_margin),
                  y.length() / (map_height - 2 * map_margin));
}

std::string circle_at(Point at, double radius, const std::string& attributes) {
  return "<circle cx='" + fixed(at.x, 1) + "' cy='" + fixed(at.y, 1) + "' r='" + fixed(radius, 1) +
         "' " + attributes + "/>";
}

/// Marks are drawn `growth` times as large, so that they look the same in a wider frame.
std::string colored_dots(const std::vector<Dot>& dots, double growth) {
  std::string circles;
  for (const Dot& dot : plot::thinned(dots, growth * map_dot_radius / 2)) {
    circles +=
        circle_at(dot.at, growth * map_dot_radius, "fill='" + plot::css_color(dot.color) + "'");
  }
  return "<g stroke='#0007' stroke-width='" + fixed(growth / 2, 1) + "'>" + circles + "</g>\n";
}

/// Blue on a white edge, which shows on dots of any colour.
std::string edged_stroke(const std::string& path, double growth) {
  const auto layer = [&](const std::string& color, double width) {
    return "<path fill='none' stroke='" + color + "' stroke-width='" + fixed(growth * width, 1) +
           "' d='" + path + "'/>";
  };
  return layer("#fff", 2.6) + layer("#1261d6", 1.6);
}

std::string close_up_note(Point center) {
  return "<g transform='translate(" + fixed(center.x, 1) + " " + fixed(center.y, 1) + ") scale(" +
         fixed(1.0 / close_up, 2) + ")'>" +
         plot::svg_text(map_margin - map_width / 2, 2 * map_margin - map_height / 2,
                        "Enlarged " + std::to_string(close_up) + " times") +
         "</g>";
}

std::string framed(const std::string& description, Point center, double growth,
                   const std::string& shapes) {
  const double width = growth * map_width;
  const double height = growth * map_height;
  return "<svg class='map' role='img' aria-label='" + description + "' viewBox='" +
         fixed(center.x - width / 2, 1) + " " + fixed(center.y - height / 2, 1) + " " +
         fixed(width, 1) + " " + fixed(height, 1) + "'>" + shapes + "</svg>";
}

}  // namespace

plot::Panel all_lines_plot(const Account& account) {
  plot::Chart chart;
  chart.x_label = "First coordinate";
  chart.y_label = "Second coordinate";
  chart.width = 640;
  chart.height = 480;
  chart.scale = plot::Scale::equal;
  chart.dot_radius = 4;
  chart.dots = account.embedding;
  for (const Peel& peel : account.peels) {
    chart.lines.insert(chart.lines.end(), peel.lines.begin(), peel.lines.end());
  }
  return plot::draw(chart);
}

plot::Panel shading_sketch() {
  plot::Chart chart;
  chart.x_label = "Red";
  chart.y_label = "Green";
  chart.width = map_width;
  chart.height = map_height;
  chart.dot_radius = 8;
  constexpr int shades = 10;
  for (const Rgba lit : {Rgba{240, 50, 40, 255}, Rgba{250, 210, 40, 255}, Rgba{70, 220, 90, 255}}) {
    chart.mesh.push_back({{0, 0}, {1.0 * lit.r, 1.0 * lit.g}});
    for (int shade = 0; shade <= shades; ++shade) {
      const auto dimmed = [shade](int level) {
        return static_cast<std::uint8_t>(level * shade / shades);
      };
      const Rgba color{dimmed(lit.r), dimmed(lit.g), dimmed(lit.b), 255};
      chart.dots.push_back({{1.0 * color.r, 1.0 * color.g}, color});
    }
  }
  return plot::draw(chart);
}

EmbeddingMap::EmbeddingMap(const std::vector<Dot>& dots) {
  const Range x = bulk_of(dots, &Point::x);
  const Range y = bulk_of(dots, &Point::y);
  center_ = {x.middle(), y.middle()};
  // Points that differ by rounding alone stay on one spot.
  scale_ = 1 / std::max(growth_for(x, y), 1e-4);
  dots_ = placed(dots);
}

/// The origin is in the middle of the frame, and y runs down as it does in SVG.
Point EmbeddingMap::placed(Point point) const {
  return {(point.x - center_.x) * scale_, (center_.y - point.y) * scale_};
}

std::vector<Dot> EmbeddingMap::placed(std::vector<Dot> dots) const {
  for (Dot& dot : dots) dot.at = placed(dot.at);
  return dots;
}

std::string EmbeddingMap::overview() const {
  return framed("The embedding", {}, 1, colored_dots(dots_, 1));
}

std::size_t EmbeddingMap::points_outside() const {
  return static_cast<std::size_t>(std::count_if(dots_.begin(), dots_.end(), [](const Dot& dot) {
    return std::abs(dot.at.x) > map_width / 2 || std::abs(dot.at.y) > map_height / 2;
  }));
}

std::string EmbeddingMap::backdrop() const {
  std::string path;
  for (const Dot& dot : plot::thinned(dots_, map_dot_radius / close_up)) {
    path += "M" + fixed(dot.at.x, 1) + " " + fixed(dot.at.y, 1) + "h0";
  }
  return "<svg width='0' height='0' style='position:absolute'><defs><path id='backdrop' "
         "stroke='#d3d8de' stroke-linecap='round' d='" +
         path + "'/></defs></svg>\n";
}

std::string EmbeddingMap::highlighting(const Peel& peel) const {
  const std::vector<Dot> members = placed(peel.members);
  Range x{members.front().at.x, members.front().at.x};
  Range y{members.front().at.y, members.front().at.y};
  for (const Dot& dot : members) {
    x.include(dot.at.x);
    y.include(dot.at.y);
  }
  const bool enlarged =
      !peel.lines.empty() && std::hypot(x.length(), y.length()) < 8 * map_dot_radius;
  if (!enlarged) {
    for (const double side : {-1, 1}) {
      x.include(side * (map_width / 2 - map_margin));
      y.include(side * (map_height / 2 - map_margin));
    }
  }
  const double growth = enlarged ? 1.0 / close_up : growth_for(x, y);
  const Point center{x.middle(), y.middle()};

  std::string lines;
  for (const plot::Segment& line : peel.lines) {
    const Point from = placed(line.from);
    const Point to = placed(line.to);
    lines += "M" + fixed(from.x, 1) + " " + fixed(from.y, 1) + "L" + fixed(to.x, 1) + " " +
             fixed(to.y, 1);
  }
  const auto ring = [&](const std::string& color, double width) {
    return circle_at(
        placed(peel.seed), growth * 2.2 * map_dot_radius,
        "fill='none' stroke='" + color + "' stroke-width='" + fixed(growth * width, 1) + "'");
  };
  return framed("One subspace in the embedding", center, growth,
                "<use href='#backdrop' stroke-width='" + fixed(growth * 1.5 * map_dot_radius, 1) +
                    "'/>" + colored_dots(members, growth) +
                    (lines.empty() ? "" : edged_stroke(lines, growth)) + ring("#fff", 4) +
                    ring("#000", 1.5) + (enlarged ? close_up_note(center) : ""));
}

}  // namespace llec::explain
