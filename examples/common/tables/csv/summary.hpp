#pragma once

#include <common/tables/csv/columns.hpp>

namespace llec::io {

/// Removes last rows of sums or means from the sheet, with a note, or as many as `options` say.
/// Throws DecodeError if a row may be either a summary or a point.
void drop_summary_rows(Sheet& sheet, const Grid& grid, const ColumnRoles& roles,
                       const CsvOptions& options);

}  // namespace llec::io
