#include <tools/cluster/outputs.hpp>

#include <limits>

#include <tools/cluster/labels.hpp>

namespace llec::cluster {
namespace {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// `width` values for each of the file's points: the next of `values`, or `filler` if it was
/// skipped.
template <class Value>
std::vector<Value> with_gaps(const Input& input, const Value* values, Index width, Value filler) {
  std::vector<Value> all;
  all.reserve(input.is_complete.size() * static_cast<std::size_t>(width));
  for (const bool is_complete : input.is_complete) {
    for (Index i = 0; i < width; ++i) all.push_back(is_complete ? *values++ : filler);
  }
  return all;
}

/// `width` values for each place of `layout`.
template <class Value>
std::string npy_of(io::Shape layout, Index width, const Value* values) {
  layout.push_back(static_cast<std::size_t>(width));
  return io::encode_npy(layout, values);
}

/// The input's rows, by their names, with other columns.
std::string csv_of(const Input& input, const std::vector<std::string>& headings,
                   const std::vector<double>& values) {
  const io::CsvTable& table = input.table.value();
  return io::encode_csv({table.names_heading, table.names, headings, values}, table.style);
}

}  // namespace

std::string extension_for(const Input& input) {
  return input.table ? ".csv" : ".npy";
}

std::string encode_labels(const Input& input, const std::vector<int>& labels) {
  if (!input.table) {
    return io::encode_npy(input.layout, with_gaps(input, labels.data(), 1, no_label).data());
  }
  const std::vector<double> wide(labels.begin(), labels.end());
  return csv_of(input, {"label"}, with_gaps(input, wide.data(), 1, no_value));
}

std::string encode_levels(const Input& input, const std::vector<Level>& levels) {
  const auto width = static_cast<Index>(levels.size());
  std::vector<int> labels;
  for (Index i = 0; i < levels.front().labels.size(); ++i) {
    for (const Level& level : levels) labels.push_back(level.labels[i]);
  }
  if (!input.table) {
    return npy_of(input.layout, width, with_gaps(input, labels.data(), width, no_label).data());
  }
  std::vector<std::string> headings;
  headings.reserve(levels.size());
  for (const Level& level : levels) headings.push_back("k" + std::to_string(level.count));
  const std::vector<double> wide(labels.begin(), labels.end());
  return csv_of(input, headings, with_gaps(input, wide.data(), width, no_value));
}

std::string encode_confidence(const Input& input, const Vector<double>& confidence) {
  const std::vector<double> all = with_gaps(input, confidence.data(), 1, no_value);
  return input.table ? csv_of(input, {"confidence"}, all)
                     : io::encode_npy(input.layout, all.data());
}

std::string encode_label_map(const Input& input, const std::vector<int>& labels) {
  return label_map(with_gaps(input, labels.data(), 1, no_label), input.layout[0], input.layout[1]);
}

std::string encode_centers(const Input& input, const Matrix<double>& centers) {
  if (!input.table)
    return npy_of({static_cast<std::size_t>(centers.cols())}, centers.rows(), centers.data());
  std::vector<std::string> labels;
  for (Index label = 0; label < centers.cols(); ++label) labels.push_back(std::to_string(label));
  const std::vector<double> values(centers.data(), centers.data() + centers.size());
  return io::encode_csv({"label", labels, input.table->headings, values}, input.table->style);
}

std::string encode_embedding(const Input& input, const Matrix<double>& coordinates) {
  const std::vector<double> all =
      with_gaps(input, coordinates.data(), coordinates.rows(), no_value);
  if (!input.table) return npy_of(input.layout, coordinates.rows(), all.data());
  std::vector<std::string> headings;
  for (Index row = 1; row <= coordinates.rows(); ++row)
    headings.push_back("y" + std::to_string(row));
  return csv_of(input, headings, all);
}

}  // namespace llec::cluster
