#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <llec/image/image_view.hpp>

namespace llec::cluster {

inline constexpr int no_label = -1;

Rgba label_color(int label);

/// A PNG with a colour for each label. It is indexed by label if there are at most 256.
/// `no_label` is transparent, and comes last.
std::string label_map(std::vector<int> labels, std::size_t rows, std::size_t columns);

/// Hubert and Arabie's: 1 for the same partition, about 0 for chance. A class of NaN is not scored.
double adjusted_rand_index(const std::vector<int>& labels, const std::vector<double>& classes);

}  // namespace llec::cluster
