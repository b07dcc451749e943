#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <llec/image/image_view.hpp>
#include <llec/manifold/labeler.hpp>

namespace llec::cluster {

/// Of a point that was skipped, where the format has no empty cell. It is also that of noise.
inline constexpr int no_label = noise_label;

/// Grey for noise.
Rgba label_color(int label);

/// A PNG with a colour for each label. It is indexed by label if there are at most 256.
/// `no_label` is transparent, and comes last.
std::string label_map(std::vector<int> labels, std::size_t rows, std::size_t columns);

/// Hubert and Arabie's: 1 for the same partition, about 0 for chance. A class of NaN is not scored.
double adjusted_rand_index(const std::vector<int>& labels, const std::vector<double>& classes);

}  // namespace llec::cluster
