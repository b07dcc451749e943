#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <io/csv.hpp>
#include <io/csv_records.hpp>

namespace llec::io {

/// The rows of data, all as wide as the headings.
struct Sheet {
  std::vector<std::string> headings;  ///< Empty texts where there are none.
  bool has_header = false;
  std::vector<CsvRecord> rows;
  std::vector<std::string> notes;

  [[nodiscard]] std::string title(std::size_t column) const;

  /// Throws DecodeError: the cell's place and text, and then `rule`.
  [[noreturn]] void reject(const CsvRecord& record, std::size_t column,
                           const std::string& rule) const;
};

/// Finds the data under any titles, comments, header and row of units. Throws DecodeError.
Sheet lay_out_sheet(CsvRecords csv, const CsvOptions& options);

}  // namespace llec::io
