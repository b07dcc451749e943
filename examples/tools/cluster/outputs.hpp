#pragma once

#include <string>
#include <vector>

#include <llec/manifold/cluster_tree.hpp>
#include <tools/cluster/input.hpp>

// The results, in the input's format: CSV for a table, and otherwise .npy. Labels and
// coordinates are given for the complete points, and written for all.
namespace llec::cluster {

std::string extension_for(const Input& input);

std::string encode_labels(const Input& input, const std::vector<int>& labels);
std::string encode_levels(const Input& input, const std::vector<Level>& levels);
std::string encode_confidence(const Input& input, const Vector<double>& confidence);
std::string encode_label_map(const Input& input, const std::vector<int>& labels);
std::string encode_centers(const Input& input, const Matrix<double>& centers);
std::string encode_embedding(const Input& input, const Matrix<double>& coordinates);

}  // namespace llec::cluster
