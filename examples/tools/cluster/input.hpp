#pragma once

#include <optional>
#include <string>
#include <vector>

#include <common/tables/csv.hpp>
#include <common/tables/npy.hpp>
#include <tools/cluster/point_set.hpp>

namespace llec::cluster {

/// The points of an array, a cube or a table.
struct Input {
  io::Shape layout;               ///< Of the file's points: their number, or rows and columns.
  PointSet points;                ///< The complete ones.
  std::vector<bool> is_complete;  ///< For each of the file's points.
  std::vector<double> classes;    ///< Of the complete points, or none. NaN where unknown.
  std::vector<std::string> notes;
  std::optional<io::CsvTable> table;  ///< Without its values and classes.
};

/// A file that neither starts as .npy does nor is named so is read as a table. Either may be
/// gzipped. `truth` is a .npy file, a column of the table, or empty.
Input read_input(const std::string& path, io::CsvOptions options, const std::string& truth);

/// `path` without its extension, and without a .gz after that.
std::string stem_of(const std::string& path);

}  // namespace llec::cluster
