#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include <llec/manifold/cuts/scores.hpp>
#include <llec/manifold/lines.hpp>
#include <llec/manifold/spectrum.hpp>
#include <llec/pipeline/scene_tones.hpp>
#include <llec/scene/graphs/region_graph.hpp>
#include <llec/scene/graphs/spreading.hpp>
#include <llec/scene/graphs/tone_graph.hpp>
#include <llec/scene_result.hpp>

// The classes of a scene: tones, then a graph of tones or of superpixels, its embedding, the pieces
// that are peeled off that, and a cut of the tree in which they merge. Strokes of paint take the
// place of all that follows the graph.
namespace llec::detail {

/// Embeds a graph in `wanted` coordinates, or four for each class, and cuts it into pieces. A graph
/// too small for that, or with fewer pieces than classes, has a piece for each node.
LLEC_DETAIL_LAZY_REAL Eigen::VectorXi scene_pieces(const Matrix<Real>& affinity,
                                                   const Vector<double>& shares, Index wanted,
                                                   const Options& options, const Plan& plan,
                                                   StageClock& clock) {
  const Index count = std::max(wanted, 4 * plan.clusters);
  if (options.scene.pieces == ScenePieces::none || 2 * count > shares.size())
    return each_alone(shares.size());
  clock.enter(Stage::eigensolve);
  const Eigenpairs spectrum = affinity_spectrum(affinity.sparseView(), count, plan.execution);
  const Matrix<double> coordinates = cluster_coordinates(spectrum, count / 2);
  clock.enter(Stage::segmentation);
  // As in `peel_lines`, the directions take the colours' role. That function would then merge the
  // smallest subspaces, which here may be the flowers.
  SegmentationOptions peeling = plan.segmentation;
  peeling.color_unit = 1;
  Eigen::VectorXi pieces =
      options.scene.pieces == ScenePieces::peeling
          ? segment_subspaces(coordinates, unit_columns<double>(coordinates), peeling, plan.seed,
                              plan.execution)
                .labels
          : cut_into_pieces(coordinates, shares, count, plan.seed, plan.execution);
  return pieces.maxCoeff() + 1 < plan.clusters ? each_alone(shares.size()) : pieces;
}

/// Sets the count of `classes.tree`, to at most `most`, and the caveat on it.
LLEC_DETAIL_LAZY void choose_count(double cost_limit, Index most, const Options& options,
                                   SceneClasses& classes) {
  ClusterTree& tree = classes.tree;
  tree.is_count_given = options.clusters > 0;
  const Index found = std::min(count_at_cost(tree, cost_limit), most);
  const Index count = tree.best_count =
      tree.is_count_given ? std::min({Index{options.clusters}, tree.leaf_count(), most})
                          : std::min<Index>(found, options.scene.most_classes);
  if (count < options.clusters) {
    classes.count_caveat = text_of(options.clusters, " classes were asked for, but there are ",
                                   "colours or pixels for only ", count);
  } else if (!tree.is_count_given && count < found) {
    classes.count_caveat = text_of("there are about ", found, " classes, but no more than ", count,
                                   " were looked for");
  } else if (!tree.is_count_given && count == 1) {
    classes.count_caveat = "found only one class; give a count to divide it";
  }
}

/// Nodes x classes, with a 1 for the class of each node in the best cut. The largest comes first.
LLEC_DETAIL_LAZY Matrix<double> members_of(const ClusterTree& tree, const Vector<double>& shares) {
  const Index count = tree.best_count;
  const Eigen::VectorXi labels = tree.cut(count);
  Vector<double> sizes = filled(count, 0.0);
  for (Index i = 0; i < labels.size(); ++i) sizes[labels[i]] += shares[i];
  Matrix<double> members = zeros<double>(labels.size(), count);
  Index place = 0;
  for (const Ranked& largest : ranked_by(count, [&](Index label) { return -sizes[label]; })) {
    for (Index i = 0; i < labels.size(); ++i) members(i, place) = labels[i] == largest.second;
    ++place;
  }
  return members;
}

/// Nodes x paints: the share of each paint's pixels that each node has.
template <class NodeOf>
Matrix<double> strokes_on(Index nodes, const SampledLooks& sample, const NodeOf& node_of) {
  Matrix<double> strokes = zeros<double>(nodes, static_cast<Index>(sample.paints.size()));
  Vector<double> totals = filled(strokes.cols(), 0.0);
  for (const MarkedPixel& pixel : sample.marked) ++totals[pixel.label];
  for (const MarkedPixel& pixel : sample.marked) {
    strokes(node_of(pixel), pixel.label) += 1 / totals[pixel.label];
  }
  return strokes;
}

/// Sets the tones' probabilities, and the classes' colours.
///
/// \param pixels Tones x classes: the share of all the pixels that has each tone and class.
LLEC_DETAIL_LAZY void set_classes(const Matrix<double>& pixels, SceneModel& model) {
  const Index tones = pixels.rows();
  const Matrix<double> blur = tone_blur(model.tones);
  Vector<double> nearby(pixels.cols());
  for (Index tone = 0; tone < tones; ++tone) {
    for (Index label = 0; label < pixels.cols(); ++label) {
      nearby[label] = std::max(column_dot(&blur(0, tone), &pixels(0, label), tones), 1e-300);
    }
    const double sum = nearby.sum();
    for (const double share : nearby) {
      // Five decimals are plenty, and keep a stored model short.
      model.tones.data()[tone].classes.push_back(
          static_cast<float>(std::round(1e5 * share / sum) / 1e5));
    }
  }
  for (Index label = 0; label < pixels.cols(); ++label) {
    const auto mean = [&](std::size_t channel) {
      Mean value;
      for (Index tone = 0; tone < tones; ++tone) {
        value.add(model.tones.data()[tone].color[channel], std::max(pixels(tone, label), 0.0));
      }
      return static_cast<std::uint8_t>(std::lround(value.value()));
    };
    model.colors.push_back({mean(0), mean(1), mean(2)});
  }
}

LLEC_DETAIL_LAZY void find_materials(const SampledLooks& sample, const FoundTones& found,
                                     const Options& options, const Plan& plan, StageClock& clock,
                                     SceneClasses& classes) {
  const Tones& tones = classes.model.tones;
  const Matrix<double> features = converted<double, float>(features_of(tones));
  EmbeddingOptions embedding = plan.embedding;
  embedding.regularization = options.manifold.regularization;
  clock.enter(Stage::neighbors);
  const NeighborGraph graph = find_neighbors(features, embedding, plan.execution);
  clock.enter(Stage::weights);
  const Matrix<double> affinity = tone_affinity(
      tones, found.together, reconstruction_weights(features, graph, embedding, plan.execution));

  clock.enter(Stage::segmentation);
  Matrix<double> members;
  if (sample.paints.empty()) {
    const Eigen::VectorXi pieces =
        scene_pieces(affinity, found.shares, tuned::material_coordinates, options, plan, clock);
    classes.tree = merge_pieces_to_root(MaterialGroups<>(affinity, found.shares, pieces), pieces);
    choose_count(tuned::material_cost_limit, found.distinct_colors, options, classes);
    members = members_of(classes.tree, found.shares);
  } else {
    const auto tone_of = [&](const MarkedPixel& pixel) { return found.table[pixel.look]; };
    members = spread_strokes(affinity, telling_strokes(strokes_on(affinity.cols(), sample, tone_of),
                                                       tones, found.shares));
  }
  for (Index i = 0; i < members.size(); ++i) members.data()[i] *= found.shares[i % members.rows()];
  set_classes(members, classes.model);
}

LLEC_DETAIL_LAZY void find_regions(const SampledLooks& sample, const FoundTones& found,
                                   const Options& options, const Plan& plan, StageClock& clock,
                                   SceneClasses& classes) {
  clock.enter(Stage::neighbors);
  SceneModel& model = classes.model;
  const RegionGraph graph = region_graph(sample.reduced, sample.cells, found.table, model.tones);
  clock.enter(Stage::weights);
  const Matrix<double> affinity = region_affinity(graph);

  clock.enter(Stage::segmentation);
  const Index count = affinity.cols();
  Matrix<double> members;
  if (sample.paints.empty()) {
    Vector<double> shares(count);
    for (Index i = 0; i < count; ++i) shares[i] = graph.histograms.col(i).sum() + 1e-12;
    const Eigen::VectorXi pieces = touching_parts(
        graph, scene_pieces(affinity, shares, tuned::region_coordinates, options, plan, clock));
    classes.tree = merge_pieces_to_root(RegionGroups<>(graph, pieces), pieces);
    choose_count(tuned::region_cost_limit, count, options, classes);
    members = members_of(classes.tree, shares);
  } else {
    const auto area_of = [&](const MarkedPixel& pixel) { return graph.areas[pixel.cell]; };
    members = spread_strokes(affinity, strokes_on(count, sample, area_of));
  }

  Eigen::VectorXi labels(count);
  for (Index i = 0; i < count; ++i) members.row(i).maxCoeff(&labels[i]);
  set_classes(summed_columns(graph.histograms, labels, members.cols()), model);
  const Grid& working = sample.reduced.grid;
  const Grid grid = working.within(support_cells);
  model.places = {grid.width, grid.height, {}};
  for (Index cell = 0; cell < grid.size(); ++cell) {
    const int area = graph.areas[working.cell_at(grid, cell % grid.width, cell / grid.width)];
    model.places.labels.push_back(static_cast<std::uint8_t>(labels[area]));
  }
}

LLEC_DETAIL_LAZY SceneClasses classes_of_scene(const SceneSample& scene, const Options& options) {
  StageClock clock;
  const SampledLooks& sample = SampleAccess::looks_of(scene);
  check_scene_options(options, static_cast<Index>(sample.paints.size()));
  SceneClasses classes;
  classes.options = options.scene;
  if (sample.pairs.empty()) {
    classes.count_caveat = "there are no classes, as every pixel is more than half transparent";
    return classes;
  }
  const Plan plan = resolve(options);
  FoundTones found = find_tones(sample, options, plan, clock);
  classes.model.paints = sample.paints;
  classes.model.tones = std::move(found.tones);
  classes.summary = std::move(found.summary);
  if (options.scene.mode == SceneMode::regions) {
    find_regions(sample, found, options, plan, clock, classes);
  } else {
    find_materials(sample, found, options, plan, clock, classes);
  }
  classes.summary.seconds = clock.read();
  return classes;
}

}  // namespace llec::detail
