#pragma once

#include <cstddef>
#include <optional>

#include <io/csv_columns.hpp>

namespace llec::io {

/// Removes last rows of sums or means from the sheet, with a note, or else the `told` last rows.
/// Throws DecodeError if a row may be either a summary or a point.
void drop_summary_rows(Sheet& sheet, const ColumnRoles& roles, std::optional<std::size_t> told);

}  // namespace llec::io
