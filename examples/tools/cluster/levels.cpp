#include <tools/cluster/levels.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <iomanip>
#include <map>
#include <sstream>

#include <common/files/text.hpp>
#include <tools/cluster/labels.hpp>

namespace llec::cluster {
namespace {

constexpr double panel_width = 560;
constexpr double panel_height = 420;
constexpr double tree_width = 400;
constexpr double tree_height = 360;

const Level& best_of(const Result<double>& result) {
  return result.levels[static_cast<std::size_t>(result.best_level)];
}

/// The numbers of points in the largest few clusters, and in the smallest.
std::string cluster_sizes(const Level& level) {
  constexpr std::size_t shown = 8;
  std::vector<Index> sizes(static_cast<std::size_t>(level.count));
  for (const int label : level.labels) {
    if (label != noise_label) ++sizes[static_cast<std::size_t>(label)];
  }
  std::sort(sizes.begin(), sizes.end(), std::greater<>());
  std::string text;
  for (std::size_t i = 0; i < std::min(sizes.size(), shown); ++i) {
    text += " " + std::to_string(sizes[i]);
  }
  return sizes.size() > shown
             ? text + (sizes.size() > shown + 1 ? " ... " : " ") + std::to_string(sizes.back())
             : text;
}

/// How far down the tree has `count` clusters. The levels are evenly spaced, and the root is at 0.
double depth_of(const std::vector<Level>& levels, double count) {
  const double step = tree_height / (static_cast<double>(levels.size()) + 0.5);
  double above = 0.5;
  double depth = 0;
  for (const Level& level : levels) {
    const auto below = static_cast<double>(level.count);
    if (count <= below) return depth + step * (count - above) / (below - above);
    above = below;
    depth += step;
  }
  return tree_height;
}

std::string line(const std::string& path, const std::string& color, bool is_dashed = false) {
  return "<path fill='none' stroke-width='1.5' stroke='" + color + "'" +
         (is_dashed ? " stroke-dasharray='4 3'" : "") + " d='" + path + "'/>\n";
}

std::string level_lines(const Result<double>& result) {
  std::string shapes;
  for (const Level& level : result.levels) {
    const bool is_best = &level == &best_of(result);
    const double y = depth_of(result.levels, static_cast<double>(level.count));
    const std::string text =
        plot::svg_text(tree_width + 6, y + 4,
                       plot::counted(static_cast<std::size_t>(level.count), "cluster") +
                           ", score " + plot::fixed(level.score, 2));
    shapes += line("M0 " + plot::fixed(y, 1) + "H" + plot::fixed(tree_width, 0),
                   is_best ? "#e69f00" : "#dfe3e8");
    shapes +=
        std::string("<g font-size='12'") + (is_best ? " font-weight='bold'>" : ">") + text + "</g>";
  }
  return shapes;
}

/// The top of a branch that is drawn so far.
struct Stem {
  double x = 0;
  double y = tree_height;
};

}  // namespace

std::vector<std::string> level_table(const Result<double>& result) {
  std::vector<std::string> lines{"level  clusters  score  proved  points in each"};
  for (const Level& level : result.levels) {
    std::ostringstream text;
    text << (&level == &best_of(result) ? '*' : ' ') << std::setw(4) << lines.size() - 1
         << std::setw(10) << level.count << std::setw(7) << plot::fixed(level.score, 2)
         << std::setw(8) << (level.is_proved ? "yes" : "no") << ' ' << cluster_sizes(level);
    lines.push_back(text.str());
  }
  return lines;
}

void report_levels(const Result<double>& result, bool lists_levels, io::JsonObject& report) {
  report.add_flag("proved", best_of(result).is_proved);
  if (!lists_levels) return;
  report.add_number("best_level", result.best_level);
  report.add_list("levels", result.levels, [](const Level& level) {
    return io::JsonObject()
        .add_number("clusters", level.count)
        .add_number("score", level.score)
        .add_flag("proved", level.is_proved)
        .text();
  });
}

plot::Panel tree_panel(const Result<double>& result) {
  const ClusterTree& tree = result.tree;
  const Index finest = result.levels.back().count;
  std::map<int, Stem> stems{{0, {}}};  // By their first leaf.
  for (Index count = 2; count <= finest; ++count) stems[tree.merge_of(count).middle] = {};

  const Eigen::VectorXi labels = tree.cut(tree.best_count);
  const double spacing = tree_width / static_cast<double>(finest);
  std::string shapes = level_lines(result);
  double left = 0;
  for (auto& [leaf, stem] : stems) {
    const auto landmark = std::find(tree.leaves.begin(), tree.leaves.end(), leaf);
    stem.x = left + spacing / 2;
    shapes += "<rect x='" + plot::fixed(left + spacing / 10, 1) + "' y='" +
              plot::fixed(tree_height, 0) + "' width='" + plot::fixed(0.8 * spacing, 1) +
              "' height='14' fill='" +
              plot::css_color(label_color(labels[landmark - tree.leaves.begin()])) + "'/>\n";
    left += spacing;
  }
  const auto start_at = [](const Stem& stem) {
    return "M" + plot::fixed(stem.x, 1) + " " + plot::fixed(stem.y, 1);
  };
  for (Index count = finest; count > 1; --count) {
    const ClusterTree::Merge& merge = tree.merge_of(count);
    Stem& first = stems[merge.begin];
    const Stem& second = stems[merge.middle];
    const double y = depth_of(result.levels, static_cast<double>(count) - 0.5);
    shapes += line(start_at(first) + "V" + plot::fixed(y, 1) + "H" + plot::fixed(second.x, 1) +
                       "V" + plot::fixed(second.y, 1),
                   "#333", !merge.is_proved);
    first = {(first.x + second.x) / 2, y};
  }
  shapes += line(start_at(stems[0]) + "V0", "#333");
  shapes += "<g font-size='12'>" +
            plot::svg_text(0, panel_height - 20,
                           "Solid: a valley in the density proves the split. Dashed: none does.") +
            "</g>";
  return {panel_width, panel_height, "The cluster tree and its levels", shapes};
}

}  // namespace llec::cluster
