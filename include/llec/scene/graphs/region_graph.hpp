#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include <llec/manifold/tree/parts.hpp>
#include <llec/scene/graphs/merging.hpp>
#include <llec/scene/graphs/superpixels.hpp>
#include <llec/scene/tones.hpp>

// Regions are groups of superpixels that touch.
namespace llec::detail {

struct RegionGraph {
  Eigen::VectorXi areas;      ///< The superpixel of each working cell.
  Matrix<double> histograms;  ///< Tones x superpixels, in shares of the visible cells.
  Matrix<double> borders;     ///< The length of the border between each two superpixels.
  Matrix<double> edges;       ///< The contrast, summed along it. The picture's mean contrast is 1.
};

/// Fills in `borders` and `edges`.
LLEC_DETAIL_LAZY void measure_borders(const Plane& picture, RegionGraph& graph) {
  const Grid& grid = picture.grid;
  const Index count = graph.histograms.cols();
  graph.borders = graph.edges = zeros<double>(count, count);
  double total = 1e-9;
  const auto measure = [&](Index cell, Index other) {
    const double contrast = std::sqrt(edge_distance2(picture[cell], picture[other]));
    total += contrast;
    const int a = graph.areas[cell];
    const int b = graph.areas[other];
    if (a == b) return;
    graph.borders(b, a) = graph.borders(a, b) += 1 / grid.side();
    graph.edges(b, a) = graph.edges(a, b) += contrast / grid.side();
  };
  for (Index cell = 0; cell < grid.size(); ++cell) {
    if (cell % grid.width > 0) measure(cell, cell - 1);
    if (cell >= grid.width) measure(cell, cell - grid.width);
  }
  multiply_by(graph.edges.data(), 2 * static_cast<double>(grid.size()) / total, count * count);
}

/// \param cells The look of each cell of `picture`, which is reduced.
LLEC_DETAIL_LAZY RegionGraph region_graph(const Plane& picture, const std::vector<Look>& cells,
                                          const ToneTable<>& table, const Tones& tones) {
  RegionGraph graph{superpixels_of(picture, tuned::superpixels), {}, {}, {}};
  const auto tone_count = static_cast<Index>(tones.size());
  Matrix<double> counts = zeros<double>(tone_count, graph.areas.maxCoeff() + 1);
  double visible = 1e-9;
  const int* area = graph.areas.data();
  for (const Look look : cells) {
    if (look != clear_look) {
      ++counts(table[look], *area);
      ++visible;
    }
    ++area;
  }
  const Matrix<double> blur = tone_blur(tones);
  graph.histograms = zeros<double>(tone_count, counts.cols());
  for (Index i = 0; i < counts.cols(); ++i) {
    for (Index tone = 0; tone < tone_count; ++tone) {
      if (counts(tone, i) > 0)
        add_multiple(&graph.histograms(0, i), counts(tone, i) / visible, &blur(0, tone),
                     tone_count);
    }
  }
  measure_borders(picture, graph);
  return graph;
}

/// Groups of superpixels for `merge_pieces_to_root`. Merging two costs the more, the more their
/// tones differ, the sharper and shorter the border between them, and the larger they both are.
LLEC_DETAIL_LAZY class RegionGroups {
 public:
  RegionGroups(const RegionGraph& graph, const Eigen::VectorXi& pieces)
      : histograms_(summed_columns(graph.histograms, pieces, pieces.maxCoeff() + 1)),
        borders_(summed_links(graph.borders, pieces)),
        edges_(summed_links(graph.edges, pieces)) {}

  /// The share of the visible cells. A clear area has next to none, and so merges at once.
  [[nodiscard]] double share(Index group) const {
    const double* tones = &histograms_(0, group);
    return std::accumulate(tones, tones + histograms_.rows(), 1e-12);
  }

  /// The squared Hellinger distance between their tones, from 0 to 1.
  [[nodiscard]] double difference(Index a, Index b) const {
    double overlap = 0;
    for (Index tone = 0; tone < histograms_.rows(); ++tone) {
      overlap += std::sqrt(histograms_(tone, a) * histograms_(tone, b));
    }
    return std::max(1 - overlap / std::sqrt(share(a) * share(b)), 1e-6);
  }

  /// The mean along their border, which they must have.
  [[nodiscard]] double contrast(Index a, Index b) const {
    return edges_(a, b) / borders_(a, b) + 0.01;
  }

  [[nodiscard]] double cost(Index a, Index b) const {
    if (borders_(a, b) == 0) return never;
    const double size = 1 / (1 / share(a) + 1 / share(b));
    // Labelling would dissolve a smaller region, and leave its class empty.
    const double urgency = std::min(share(a), share(b)) < tuned::least_region ? 1e-9 : 1;
    return urgency * difference(a, b) * std::pow(size, tuned::size_power) *
           std::pow(contrast(a, b), tuned::edge_power) *
           std::pow(std::sqrt(size) / borders_(a, b), tuned::neck_power);
  }

  void merge(Index into, Index from) {
    add_multiple(&histograms_(0, into), 1.0, &histograms_(0, from), histograms_.rows());
    merge_links(borders_, into, from);
    merge_links(edges_, into, from);
  }

 private:
  Matrix<double> histograms_;
  Matrix<double> borders_;
  Matrix<double> edges_;
};

LLEC_DETAIL_LAZY Eigen::VectorXi each_alone(Index count) {
  Eigen::VectorXi pieces(count);
  std::iota(pieces.data(), pieces.data() + count, 0);
  return pieces;
}

/// Links superpixels by the length of their border, and the less, the more it stands out from the
/// picture's median border by their difference times its contrast.
LLEC_DETAIL_LAZY Matrix<double> region_affinity(const RegionGraph& graph) {
  const Index count = graph.borders.cols();
  const RegionGroups<> groups(graph, each_alone(count));
  Matrix<double> affinity = zeros<double>(count, count);
  std::vector<double> gaps{1e-9};
  for (Index b = 0; b < count; ++b) {
    for (Index a = 0; a < b; ++a) {
      if (graph.borders(a, b) > 0)
        gaps.push_back(affinity(a, b) = groups.difference(a, b) * groups.contrast(a, b));
    }
  }
  const double usual =
      median_of(static_cast<Index>(gaps.size()), [&](Index i) { return gaps.data()[i]; });
  for (Index b = 0; b < count; ++b) {
    for (Index a = 0; a < b; ++a) {
      affinity(a, b) = affinity(b, a) =
          graph.borders(a, b) * (std::exp(-std::min(affinity(a, b) / usual, 25.0)) + 0.01);
    }
  }
  return affinity;
}

/// Cuts each piece into the parts that hang together.
LLEC_DETAIL_LAZY Eigen::VectorXi touching_parts(const RegionGraph& graph,
                                                const Eigen::VectorXi& pieces) {
  return linked_parts(pieces, [&graph](int from, const auto& take) {
    for (int to = 0; to < graph.borders.rows(); ++to) {
      if (graph.borders(to, from) > 0) take(to);
    }
  });
}

}  // namespace llec::detail
