#include <tools/cluster/labels.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>
#include <utility>

#include <common/plots/chart.hpp>
#include <common/plots/picture.hpp>
#include <shrink/png/png_write.hpp>

namespace llec::cluster {

// Steps of the golden angle keep any first few hues far apart.
Rgba label_color(int label) {
  if (label == noise_label) return {170, 170, 170, 255};
  return plot::hue(0.6 + 0.381966011 * label, 1 - 0.27 * (label / 5 % 3));
}

std::string label_map(std::vector<int> labels, std::size_t rows, std::size_t columns) {
  Palette palette;
  const int last = *std::max_element(labels.begin(), labels.end());
  for (int label = 0; label <= last; ++label) palette.push_back(label_color(label));
  if (std::find(labels.begin(), labels.end(), no_label) != labels.end()) {
    std::replace(labels.begin(), labels.end(), no_label, last + 1);
    palette.push_back({0, 0, 0, 0});
  }
  if (palette.size() <= static_cast<std::size_t>(max_palette_size)) {
    const std::vector<std::uint8_t> indices(labels.begin(), labels.end());
    return io::encode_png({indices.data(), columns, rows, 1}, palette);
  }
  plot::Picture picture{
      static_cast<std::ptrdiff_t>(columns), static_cast<std::ptrdiff_t>(rows), {}};
  for (const int label : labels) picture.pixels.push_back(palette[static_cast<std::size_t>(label)]);
  return io::encode_png(picture.view());
}

double adjusted_rand_index(const std::vector<int>& labels, const std::vector<double>& classes) {
  std::map<int, double> label_sizes;
  std::map<double, double> class_sizes;
  std::map<std::pair<int, double>, double> cell_sizes;
  double scored = 0;
  double pairs = 0;
  double same_label = 0;
  double same_class = 0;
  double same_both = 0;
  // A point makes a pair with each earlier member of its group.
  for (std::size_t i = 0; i < labels.size(); ++i) {
    if (std::isnan(classes[i])) continue;
    pairs += scored++;
    same_label += label_sizes[labels[i]]++;
    same_class += class_sizes[classes[i]]++;
    same_both += cell_sizes[{labels[i], classes[i]}]++;
  }
  if (scored == 0) return std::nan("");
  if (same_both == same_label && same_both == same_class) return 1;
  const double expected = same_label * same_class / pairs;
  return (same_both - expected) / ((same_label + same_class) / 2 - expected);
}

}  // namespace llec::cluster
