#include <common/plots/chart.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <set>
#include <utility>

namespace llec::plot {
namespace {

constexpr double legend_row_height = 18;
constexpr std::size_t legend_columns = 2;

/// Maps values from `low` to `high` onto the picture's coordinates from `start` to `end`.
struct Axis {
  double start;
  double end;
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value) {
    if (!std::isfinite(value)) return;
    low = std::min(low, value);
    high = std::max(high, value);
  }

  void set_span(double span) {
    const double middle = (low + high) / 2;
    low = middle - span / 2;
    high = middle + span / 2;
  }

  void pad(double share) {
    if (low > high) low = high = 0;
    const bool flat = high - low <= 1e-9 * std::abs(high);
    set_span(flat ? 2 : (high - low) * (1 + 2 * share));
  }

  [[nodiscard]] double length() const { return std::abs(end - start); }
  [[nodiscard]] double place(double value) const {
    return start + (value - low) / (high - low) * (end - start);
  }
};

/// From three to eight multiples of 1, 2 or 5 times a power of ten.
std::vector<double> round_values(double low, double high, double least_step) {
  const double rough = (high - low) / 7;
  const double power = std::pow(10, std::floor(std::log10(rough)));
  const double step = std::max(least_step, power * (rough <= 2 * power   ? 2
                                                    : rough <= 5 * power ? 5
                                                                         : 10));
  std::vector<double> values;
  for (double i = std::ceil(low / step); i * step <= high; ++i) values.push_back(i * step);
  return values;
}

class Frame {
 public:
  explicit Frame(const Chart& chart)
      : logarithmic_(chart.scale == Scale::log_y),
        x_{64, chart.width - 8},
        y_{chart.height - 42, 6} {
    for (const Dot& dot : chart.dots) include(dot.at);
    for (const Series& series : chart.series) {
      for (const Point point : series.points) include(point);
    }
    x_.pad(chart.x_names.empty() ? 0.05 : 0.2);
    y_.pad(0.05);
    if (chart.scale != Scale::equal) return;
    const double unit =
        std::max((x_.high - x_.low) / x_.length(), (y_.high - y_.low) / y_.length());
    x_.set_span(unit * x_.length());
    y_.set_span(unit * y_.length());
  }

  [[nodiscard]] Point place(Point point) const {
    return {x_.place(point.x), y_.place(level(point.y))};
  }

  [[nodiscard]] std::string background() const {
    return "<rect x='" + fixed(x_.start, 0) + "' y='" + fixed(y_.end, 0) + "' width='" +
           fixed(x_.length(), 0) + "' height='" + fixed(y_.length(), 0) +
           "' fill='#f3f5f7' stroke='#c9ced4'/>\n";
  }

  [[nodiscard]] std::string axes(const Chart& chart) const {
    std::string grid;
    std::string labels;
    // Curves are over counts, which have no fractions.
    for (const double value : round_values(x_.low, x_.high, chart.series.empty() ? 0 : 1)) {
      const double x = x_.place(value);
      const bool named = value >= 0 && value < static_cast<double>(chart.x_names.size());
      if (!named && !chart.x_names.empty()) continue;
      grid += "M" + fixed(x, 1) + " " + fixed(y_.start, 0) + "V" + fixed(y_.end, 0);
      labels +=
          svg_text(x, y_.start + 16,
                   named ? chart.x_names[static_cast<std::size_t>(value)] : significant(value, 7),
                   Anchor::middle);
    }
    for (const double value : y_ticks()) {
      const double y = y_.place(level(value));
      grid += "M" + fixed(x_.start, 0) + " " + fixed(y, 1) + "H" + fixed(x_.end, 0);
      labels += svg_text(x_.start - 5, y + 4, significant(value, 6), Anchor::end);
    }
    return "<path stroke='#dfe3e8' d='" + grid + "'/>\n<g font-size='11'>" + labels + "</g>" +
           svg_text((x_.start + x_.end) / 2, y_.start + 35, chart.x_label, Anchor::middle) +
           "<g transform='rotate(-90)'>" +
           svg_text(-(y_.start + y_.end) / 2, 13, chart.y_label, Anchor::middle) + "</g>";
  }

 private:
  [[nodiscard]] double level(double y) const { return logarithmic_ ? std::log10(y) : y; }

  void include(Point point) {
    x_.include(point.x);
    y_.include(level(point.y));
  }

  [[nodiscard]] std::vector<double> y_ticks() const {
    if (!logarithmic_) return round_values(y_.low, y_.high, 0);
    const double low = std::pow(10, y_.low);
    const double high = std::pow(10, y_.high);
    if (high < 10 * low) return round_values(low, high, 0);
    std::vector<double> values;
    for (double exponent = std::floor(y_.low); exponent <= y_.high; ++exponent) {
      for (const double digit : {1, 2, 5}) {
        const double value = digit * std::pow(10, exponent);
        if (value >= low && value <= high) values.push_back(value);
      }
    }
    return values;
  }

  bool logarithmic_;
  Axis x_;
  Axis y_;
};

std::string pair_of(Point at, int decimals = 1) {
  return fixed(at.x, decimals) + " " + fixed(at.y, decimals);
}

std::string circle(Point at, double radius, const std::string& color) {
  return "<circle cx='" + fixed(at.x, 1) + "' cy='" + fixed(at.y, 1) + "' r='" +
         significant(radius, 2) + "' fill='" + color + "'/>\n";
}

std::string stroke(const std::string& path, const std::string& color, double width) {
  if (path.empty()) return {};
  return "<path fill='none' stroke-linecap='round' stroke='" + color + "' stroke-width='" +
         significant(width, 2) + "' d='" + path + "'/>\n";
}

std::string path_of(const std::vector<Segment>& segments, const Frame& frame) {
  std::string path;
  for (const Segment& segment : segments) {
    path += "M" + pair_of(frame.place(segment.from)) + "L" + pair_of(frame.place(segment.to));
  }
  return path;
}

std::string scatter(const Chart& chart, const Frame& frame) {
  std::vector<Dot> placed = chart.dots;
  for (Dot& dot : placed) dot.at = frame.place(dot.at);
  std::string dots;
  for (const Dot& dot : thinned(placed, chart.dot_radius / 2)) {
    dots += circle(dot.at, chart.dot_radius, css_color(dot.color));
  }
  const std::string lines = path_of(chart.lines, frame);
  return stroke(path_of(chart.mesh, frame), "#b4bac2", 0.7) +
         "<g stroke='#000' stroke-opacity='.25' stroke-width='.4'>\n" + dots + "</g>\n" +
         stroke(lines, "#1261d6", 1);
}

}  // namespace

Panel draw(const Chart& chart) {
  // Okabe and Ito's colours, which stay apart for colour-blind readers.
  constexpr std::array<const char*, 7> colors{"#d55e00", "#0072b2", "#009e73", "#cc79a7",
                                              "#e69f00", "#56b4e9", "#000000"};
  const Frame frame(chart);
  Panel panel{chart.width, chart.height, chart.title, frame.background() + frame.axes(chart)};
  panel.shapes += scatter(chart, frame);
  for (std::size_t i = 0; i < chart.series.size(); ++i) {
    const Series& series = chart.series[i];
    const std::string color = colors[i % colors.size()];
    std::string path;
    for (const Point point : series.points) {
      const Point at = frame.place(point);
      if (!std::isfinite(at.y)) continue;
      path += (path.empty() ? "M" : "L") + pair_of(at);
      panel.shapes += circle(at, 2.5, color);
    }
    panel.shapes += stroke(path, color, 1.5);
    if (series.name.empty()) continue;
    if (i % legend_columns == 0) panel.height += legend_row_height;
    const double x = 30 + static_cast<double>(i % legend_columns) * (chart.width - 30) / 2;
    panel.shapes +=
        circle({x, panel.height - 10}, 4, color) + svg_text(x + 9, panel.height - 6, series.name);
  }
  return panel;
}

std::vector<Dot> thinned(const std::vector<Dot>& dots, double cell) {
  std::set<std::pair<long, long>> taken;
  std::vector<Dot> kept;
  for (const Dot& dot : dots) {
    if (taken.emplace(std::lround(dot.at.x / cell), std::lround(dot.at.y / cell)).second) {
      kept.push_back(dot);
    }
  }
  return kept;
}

Rgba hue(double turns, double brightness) {
  const auto level = [&](double phase) {
    const double wave = std::cos(2 * std::acos(-1.0) * (turns - phase));
    return static_cast<std::uint8_t>(std::lround(brightness * (140 + 110 * wave)));
  };
  return {level(0), level(1.0 / 3), level(2.0 / 3), 255};
}

}  // namespace llec::plot
