#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <common/files/bytes.hpp>
#include <common/files/errors.hpp>
#include <common/tables/csv/numbers.hpp>

namespace llec::io {

/// What a file may not show. Columns are given by their heading, or their number from 1.
struct CsvOptions {
  std::optional<bool> has_header;
  std::optional<DecimalMark> decimal;
  std::string names;  ///< The column that names the rows.
  std::vector<std::string> ignored;
  std::vector<std::string> kept{};            ///< Features, whatever they look like.
  std::string classes{};                      ///< The column of known classes.
  std::optional<std::size_t> summary_rows{};  ///< How many of the last rows are no points.
  bool allows_incomplete = false;
  int threads = 1;  ///< 0: one per core. The result is the same for any number.
};

/// How to write for the program that saved a file.
struct CsvStyle {
  bool semicolons = false;
  DecimalMark decimal = DecimalMark::point;
  bool byte_order_mark = false;
};

/// Rows of numbers, perhaps with a name each.
struct CsvTable {
  std::vector<std::string> headings;  ///< One per column of numbers.
  std::vector<double> values;         ///< Row by row; NaN where one is missing.
  std::string names_heading;
  std::vector<std::string> names;     ///< One per row, or none.
  std::vector<std::string> left_out;  ///< The headings of further columns of text.
  std::vector<std::string> classes;   ///< One per row, or none.
  std::vector<std::string> notes;     ///< What was guessed, for the user.
  CsvStyle style;

  [[nodiscard]] std::size_t rows() const { return values.size() / headings.size(); }
};

/// CSV or TSV as people save it; docs/llec-cluster.md has the rules. Throws DecodeError, which
/// names the row and column of a cell that is empty or no number.
CsvTable decode_csv(Buffer file, const CsvOptions& options = {});

/// The same, of a copy.
CsvTable decode_csv(ByteView file, const CsvOptions& options = {});

/// The columns to write, as in a `CsvTable`.
struct CsvColumns {
  const std::string& names_heading;
  const std::vector<std::string>& names;
  const std::vector<std::string>& headings;
  const std::vector<double>& values;
};

/// With a header, and numbers that read back exactly. NaN is an empty cell. What a spreadsheet
/// would run as a formula gets an apostrophe in front.
std::string encode_csv(const CsvColumns& columns, const CsvStyle& style);
std::string encode_csv(const CsvTable& table);

}  // namespace llec::io
