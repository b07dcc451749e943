#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <io/csv_sheet.hpp>

namespace llec::io {

struct Feature {
  std::size_t column;
  std::vector<double> values;  ///< One per row; NaN where the cell is no number.
};

/// What each column of a sheet is for.
struct ColumnRoles {
  std::vector<Feature> features;
  std::optional<std::size_t> names;
  std::optional<std::size_t> classes;
  std::vector<std::size_t> text;  ///< Left out.
  DecimalMark mark = DecimalMark::point;
};

/// Adds a note to the sheet for each guess. Throws DecodeError.
ColumnRoles assign_roles(Sheet& sheet, char delimiter, const CsvOptions& options);

}  // namespace llec::io
