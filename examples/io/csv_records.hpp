#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace llec::io {

struct CsvRecord {
  std::size_t row;  ///< From 1, as a spreadsheet shows it.
  std::vector<std::string> cells;
};

struct CsvRecords {
  char delimiter = ',';                 ///< A space stands for any run of spaces.
  std::vector<CsvRecord> records;       ///< Without the blank ones.
  std::vector<std::size_t> empty_rows;  ///< The blank ones that have delimiters or quotes.
};

/// Cuts decoded text into trimmed cells, with quotes as in RFC 4180. The delimiter is that of a
/// first line `sep=X`, or the first of tab, semicolon, bar, comma and space that most lines have.
/// Throws DecodeError.
CsvRecords split_csv(std::string_view text);

/// `text` as a cell, quoted if need be. What a spreadsheet would run as a formula gets an
/// apostrophe in front.
std::string csv_cell(std::string_view text, char delimiter);

}  // namespace llec::io
