#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include <common/tables/csv.hpp>
#include <common/tables/csv/records.hpp>

namespace llec::io {

/// The rows of data, as views of the text. None has a filled cell beyond the headings.
struct Sheet {
  using RangeTask = std::function<void(std::size_t begin, std::size_t end, std::size_t worker)>;

  char delimiter = ',';
  std::vector<std::string> headings;  ///< Empty texts where there are none.
  bool has_header = false;
  std::vector<CsvRecord> rows;
  std::vector<std::string> notes;

  [[nodiscard]] std::string title(std::size_t column) const;

  [[nodiscard]] std::string cell(std::size_t row, std::size_t column) const {
    return cell_of(rows[row], column, delimiter);
  }

  /// The one that goes with the delimiter.
  [[nodiscard]] DecimalMark usual_mark() const {
    return delimiter == ';' ? DecimalMark::comma : DecimalMark::point;
  }

  /// Shares the rows out among up to `worker_count(threads)` threads.
  void for_row_ranges(int threads, const RangeTask& task) const;
  [[nodiscard]] std::size_t worker_count(int threads) const;

  /// Throws DecodeError: the cell's place and text, and then `rule`.
  [[noreturn]] void reject(std::size_t row, std::size_t column, const std::string& rule) const;
};

/// Finds the data under any titles, comments, header and row of units. Throws DecodeError.
Sheet lay_out_sheet(CsvRecords csv, const CsvOptions& options);

}  // namespace llec::io
