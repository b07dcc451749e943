#pragma once

#include <string>
#include <vector>

#include <common/plots/markup.hpp>

namespace llec::plot {

struct Point {
  double x = 0;
  double y = 0;
};

struct Dot {
  Point at;
  Rgba color;
};

struct Segment {
  Point from;
  Point to;
};

/// A curve, with an entry in the legend if it has a name.
struct Series {
  std::string name;
  std::vector<Point> points;
};

enum class Scale {
  linear,
  equal,  ///< A unit is as long on one axis as on the other.
  log_y,  ///< Values of 0 are left out.
};

/// The axes span whatever is drawn. All text is plain.
struct Chart {
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<std::string> x_names;  ///< If any, they stand for x = 0, 1, 2...
  double width = 420;
  double height = 320;
  Scale scale = Scale::linear;
  double dot_radius = 3;

  std::vector<Segment> mesh;   ///< Pale, under the dots.
  std::vector<Dot> dots;       ///< Of those on one spot, only the first is drawn.
  std::vector<Segment> lines;  ///< Over the dots.
  std::vector<Series> series;
};

Panel draw(const Chart& chart);

/// The first dot in each cell of a grid, so that a file's size is bounded whatever the count.
std::vector<Dot> thinned(const std::vector<Dot>& dots, double cell);

/// Round a colour wheel, once for each whole number.
Rgba hue(double turns, double brightness = 1);

}  // namespace llec::plot
