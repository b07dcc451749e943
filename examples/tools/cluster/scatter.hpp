#pragma once

#include <string>
#include <vector>

#include <common/plots/markup.hpp>
#include <llec/result.hpp>
#include <tools/cluster/input.hpp>

namespace llec::cluster {

/// Points to draw, with their place in an embedding.
struct Scatter {
  Matrix<double> points;
  Matrix<double> coordinates;  ///< The first two rows are drawn.
  std::vector<int> labels;     ///< Empty: all in one colour.
  bool is_fan = false;
};

/// Evenly spaced columns of the input, as many as a plot can show.
std::vector<Index> drawn_columns(Index count);

/// The landmarks of manifold mode. Their embedding has too many dimensions to draw, so it is
/// projected such that the clusters' lines fan out at equal angles.
Scatter fan_of_lines(const Result<double>& result);

/// The embedding, and the first two features.
std::vector<plot::Panel> scatter_panels(const Scatter& scatter, const Input& input);

}  // namespace llec::cluster
