#include <cluster/outputs.hpp>

namespace llec::cluster {
namespace {

/// The columns of `matrix`, arranged as `layout`.
std::string npy_of(io::Shape layout, const Matrix<double>& matrix) {
  layout.push_back(static_cast<std::size_t>(matrix.rows()));
  return io::encode_npy(layout, matrix.data());
}

}  // namespace

std::string extension_for(const Input& input) {
  return input.table ? ".csv" : ".npy";
}

std::string encode_labels(const Input& input, const std::vector<int>& labels) {
  if (!input.table) return io::encode_npy(input.layout, labels.data());
  io::CsvTable table = *input.table;
  table.headings = {"label"};
  table.values.assign(labels.begin(), labels.end());
  return io::encode_csv(table);
}

std::string encode_centers(const Input& input, const Matrix<double>& centers) {
  if (!input.table) return npy_of({static_cast<std::size_t>(centers.cols())}, centers);
  io::CsvTable table = *input.table;
  table.names_heading = "label";
  table.names.clear();
  for (Index label = 0; label < centers.cols(); ++label)
    table.names.push_back(std::to_string(label));
  table.values.assign(centers.data(), centers.data() + centers.size());
  return io::encode_csv(table);
}

std::string encode_embedding(const Input& input, const Matrix<double>& coordinates) {
  if (!input.table) return npy_of(input.layout, coordinates);
  io::CsvTable table = *input.table;
  table.headings.clear();
  for (Index row = 1; row <= coordinates.rows(); ++row) {
    table.headings.push_back("y" + std::to_string(row));
  }
  table.values.assign(coordinates.data(), coordinates.data() + coordinates.size());
  return io::encode_csv(table);
}

}  // namespace llec::cluster
