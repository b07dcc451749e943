#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include <common/tables/csv/cells.hpp>

namespace llec::io {

struct CsvRecords {
  char delimiter = ',';                 ///< A space stands for any run of spaces.
  std::vector<CsvRecord> records;       ///< Without the blank ones.
  std::vector<std::size_t> empty_rows;  ///< The blank ones that have delimiters or quotes.
};

/// Cuts decoded text into rows, which are views of it. Throws DecodeError.
CsvRecords split_csv(std::string_view text, char delimiter);

/// The delimiter is that of a first line `sep=X`, or the first of tab, semicolon, bar, comma and
/// space that most lines have.
CsvRecords split_csv(std::string_view text);

}  // namespace llec::io
