#include <cluster/outputs.hpp>

#include <algorithm>
#include <limits>

#include <cluster/labels.hpp>

namespace llec::cluster {
namespace {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// `width` values for each of the file's points: the next of `values`, or `filler` if it was
/// skipped.
template <class Value>
std::vector<Value> with_gaps(const Input& input, const Value* values, Index width, Value filler) {
  std::vector<Value> all;
  for (const bool is_complete : input.is_complete) {
    for (Index i = 0; i < width; ++i) all.push_back(is_complete ? *values++ : filler);
  }
  return all;
}

/// `width` values for each place of `layout`.
std::string npy_of(io::Shape layout, Index width, const double* values) {
  layout.push_back(static_cast<std::size_t>(width));
  return io::encode_npy(layout, values);
}

}  // namespace

std::string extension_for(const Input& input) {
  return input.table ? ".csv" : ".npy";
}

std::string encode_labels(const Input& input, const std::vector<int>& labels) {
  const std::vector<int> all = with_gaps(input, labels.data(), 1, no_label);
  if (!input.table) return io::encode_npy(input.layout, all.data());
  io::CsvTable table = *input.table;
  table.headings = {"label"};
  table.values.assign(all.begin(), all.end());
  std::replace(table.values.begin(), table.values.end(), double{no_label}, no_value);
  return io::encode_csv(table);
}

std::string encode_label_map(const Input& input, const std::vector<int>& labels) {
  return label_map(with_gaps(input, labels.data(), 1, no_label), input.layout[0], input.layout[1]);
}

std::string encode_centers(const Input& input, const Matrix<double>& centers) {
  if (!input.table)
    return npy_of({static_cast<std::size_t>(centers.cols())}, centers.rows(), centers.data());
  io::CsvTable table = *input.table;
  table.names_heading = "label";
  table.names.clear();
  for (Index label = 0; label < centers.cols(); ++label)
    table.names.push_back(std::to_string(label));
  table.values.assign(centers.data(), centers.data() + centers.size());
  return io::encode_csv(table);
}

std::string encode_embedding(const Input& input, const Matrix<double>& coordinates) {
  const std::vector<double> all =
      with_gaps(input, coordinates.data(), coordinates.rows(), no_value);
  if (!input.table) return npy_of(input.layout, coordinates.rows(), all.data());
  io::CsvTable table = *input.table;
  table.headings.clear();
  for (Index row = 1; row <= coordinates.rows(); ++row) {
    table.headings.push_back("y" + std::to_string(row));
  }
  table.values = all;
  return io::encode_csv(table);
}

}  // namespace llec::cluster
