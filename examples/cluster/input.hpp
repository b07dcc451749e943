#pragma once

#include <optional>
#include <string>
#include <vector>

#include <io/csv.hpp>
#include <io/npy.hpp>
#include <llec/core/types.hpp>

namespace llec::cluster {

/// The points of an array, a cube or a table.
struct Input {
  io::Shape layout;  ///< Of the points: their number, or rows and columns.
  std::size_t features = 0;
  std::vector<double> values;
  std::optional<io::CsvTable> table;  ///< Without its values.

  [[nodiscard]] Eigen::Map<const Matrix<double>> points() const {
    return {values.data(), static_cast<Index>(features),
            static_cast<Index>(values.size() / features)};
  }
};

/// A file that neither starts as .npy does nor is named so is read as a table.
Input read_input(const std::string& path, const io::CsvOptions& options);

/// A .npy array of the shape `layout`.
std::vector<double> read_classes(const std::string& path, const io::Shape& layout);

}  // namespace llec::cluster
