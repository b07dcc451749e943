#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <common/tables/csv/grid.hpp>
#include <common/tables/csv/sheet.hpp>

namespace llec::io {

/// What each column of a sheet is for.
struct ColumnRoles {
  std::vector<std::size_t> features;
  std::optional<std::size_t> names;
  std::optional<std::size_t> classes;
  std::vector<std::size_t> text;  ///< Left out.
};

/// The mark that the first rows suggest. Only the roles of the columns settle it.
DecimalMark likely_mark(const Sheet& sheet);

/// Adds a note to the sheet for each guess, and reads the grid again if its mark proves wrong.
/// Throws DecodeError.
ColumnRoles assign_roles(Sheet& sheet, Grid& grid, const CsvOptions& options);

}  // namespace llec::io
