#include <algorithm>
#include <cmath>
#include <utility>

#include <io/csv.hpp>
#include <io/csv_columns.hpp>
#include <io/csv_summary.hpp>
#include <io/text.hpp>

namespace llec::io {
namespace {

bool may_be_one_column(const std::vector<CsvRecord>& records) {
  const auto is_split_number = [](const CsvRecord& record) {
    const std::vector<std::string>& cells = record.cells;
    return cells.size() <= 2 && is_number(cells.size() == 1 ? cells[0] : cells[0] + "," + cells[1]);
  };
  const auto is_split = [](const CsvRecord& record) { return record.cells.size() == 2; };
  return records.size() > 1 && records.front().cells.size() == 1 &&
         std::all_of(records.begin() + 1, records.end(), is_split_number) &&
         std::any_of(records.begin() + 1, records.end(), is_split);
}

CsvRecords split_file(ByteView file, std::optional<DecimalMark> decimal) {
  const std::string text = decode_text(file);
  if (text.find('\0') != std::string::npos) {
    throw DecodeError("is neither a .npy array nor text; save a spreadsheet as CSV first");
  }
  CsvRecords csv = split_csv(text);
  if (csv.delimiter != ',' || !may_be_one_column(csv.records) || decimal == DecimalMark::point)
    return csv;
  if (decimal) return split_csv("sep=;\n" + text);
  throw DecodeError(
      "has one heading over what may be two columns, or one with decimal commas; "
      "say --decimal point or --decimal comma");
}

/// Notes the column's unit, and refuses a second one.
void check_unit(Sheet& sheet, const Feature& feature) {
  const auto cell = [&](std::size_t row) -> const std::string& {
    return sheet.rows[row].cells[feature.column];
  };
  std::string_view unit;
  for (std::size_t row = 0; row < sheet.rows.size() && unit.empty(); ++row)
    unit = unit_of(cell(row));
  if (unit.empty()) return;
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    const std::string_view own = unit_of(cell(row));
    // Accounts give the currency only once, but 0.5 among percentages may mean 50%.
    if (own != unit && std::abs(feature.values[row]) > 0 && (!own.empty() || unit == "%")) {
      sheet.reject(
          sheet.rows[row], feature.column,
          "but its column is in " + excerpt(unit) + "; use one unit, or --ignore the column");
    }
  }
  sheet.notes.push_back(excerpt(sheet.title(feature.column)) + " is read as numbers, without its " +
                        excerpt(unit) + "; --ignore leaves it out");
}

/// Throws unless the cell is missing, and may be.
void check_gap(const Sheet& sheet, const CsvRecord& record, std::size_t column, DecimalMark mark,
               const CsvOptions& options) {
  const std::string& cell = record.cells[column];
  if (is_number(cell)) {
    sheet.reject(record, column,
                 mark == DecimalMark::point ? "but this file has decimal points"
                                            : "but this file has decimal commas");
  }
  if (!is_missing(cell)) sheet.reject(record, column, "but must be a finite number");
  if (!options.allows_incomplete) {
    sheet.reject(record, column, "but must be a finite number; --skip-incomplete skips such rows");
  }
}

}  // namespace

CsvTable decode_csv(ByteView file, const CsvOptions& options) {
  CsvRecords csv = split_file(file, options.decimal);
  const char delimiter = csv.delimiter;
  Sheet sheet = lay_out_sheet(std::move(csv), options);
  const ColumnRoles roles = assign_roles(sheet, delimiter, options);
  drop_summary_rows(sheet, roles, options.summary_rows);

  CsvTable table;
  for (const Feature& feature : roles.features) {
    check_unit(sheet, feature);
    table.headings.push_back(sheet.title(feature.column));
  }
  for (const std::size_t column : roles.text) table.left_out.push_back(sheet.title(column));
  if (roles.names) {
    const std::string& heading = sheet.headings[*roles.names];
    table.names_heading = heading.empty() ? "name" : heading;
  }
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    const CsvRecord& record = sheet.rows[row];
    for (const Feature& feature : roles.features) {
      if (std::isnan(feature.values[row]))
        check_gap(sheet, record, feature.column, roles.mark, options);
      table.values.push_back(feature.values[row]);
    }
    if (roles.names) table.names.push_back(record.cells[*roles.names]);
    if (roles.classes) table.classes.push_back(record.cells[*roles.classes]);
  }
  table.notes = std::move(sheet.notes);
  const bool is_marked = starts_with(file, "\xEF\xBB\xBF") || starts_with(file, "\xFF\xFE") ||
                         starts_with(file, "\xFE\xFF");
  table.style = {delimiter == ';' || roles.mark == DecimalMark::comma, roles.mark, is_marked};
  return table;
}

}  // namespace llec::io
