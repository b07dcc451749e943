#include <algorithm>
#include <utility>

#include <common/files/pages.hpp>
#include <common/files/text.hpp>
#include <common/tables/csv.hpp>
#include <common/tables/csv/columns.hpp>
#include <common/tables/csv/summary.hpp>

namespace llec::io {
namespace {

bool may_be_one_column(const std::vector<CsvRecord>& records) {
  const auto is_split_number = [](const CsvRecord& record) {
    if (record.width > 2) return false;
    const std::vector<std::string> cells = cells_of(record, ',');
    return is_number(cells.size() == 1 ? cells[0] : cells[0] + "," + cells[1]);
  };
  const auto is_split = [](const CsvRecord& record) { return record.width == 2; };
  return records.size() > 1 && records.front().width == 1 &&
         std::any_of(records.begin() + 1, records.end(), is_split) &&
         std::all_of(records.begin() + 1, records.end(), is_split_number);
}

CsvRecords split_file(std::string_view text, std::optional<DecimalMark> decimal) {
  if (text.find('\0') != std::string_view::npos) {
    throw DecodeError("is neither a .npy array nor text; save a spreadsheet as CSV first");
  }
  CsvRecords csv = split_csv(text);
  if (csv.delimiter != ',' || !may_be_one_column(csv.records) || decimal == DecimalMark::point)
    return csv;
  if (decimal) return split_csv(text, ';');
  throw DecodeError(
      "has one heading over what may be two columns, or one with decimal commas; "
      "say --decimal point or --decimal comma");
}

/// Notes the column's unit, and refuses a second one.
void check_unit(Sheet& sheet, const ColumnTally& tally, std::size_t column) {
  const auto first =
      std::min_element(tally.units.begin(), tally.units.end(),
                       [](const UnitUse& a, const UnitUse& b) { return a.first < b.first; });
  if (first == tally.units.end() || first->first >= sheet.rows.size()) return;
  const std::string& unit = first->unit;
  // Accounts give the currency only once, but 0.5 among percentages may mean 50%.
  std::size_t stray = unit == "%" ? tally.first_bare_amount : no_row;
  for (const UnitUse& use : tally.units) {
    if (use.unit != unit) stray = std::min(stray, use.first_amount);
  }
  if (stray < sheet.rows.size()) {
    sheet.reject(
        stray, column,
        "but its column is in " + excerpt(unit) + "; use one unit, or --ignore the column");
  }
  sheet.notes.push_back(excerpt(sheet.title(column)) + " is read as numbers, without its " +
                        excerpt(unit) + "; --ignore leaves it out");
}

/// Refuses the first cell of the features that is no number, unless it is missing, and may be.
void check_gaps(const Sheet& sheet, const Grid& grid, const std::vector<std::size_t>& features,
                bool allows_incomplete) {
  std::pair<std::size_t, std::size_t> gap{no_row, 0};
  for (const std::size_t column : features) {
    gap = std::min(gap, {grid.columns[column].first_unread, column});
    if (!allows_incomplete) gap = std::min(gap, {grid.columns[column].first_missing, column});
  }
  const auto [row, column] = gap;
  if (row >= sheet.rows.size()) return;
  const std::string cell = sheet.cell(row, column);
  if (is_number(cell)) {
    sheet.reject(row, column,
                 grid.mark == DecimalMark::point ? "but this file has decimal points"
                                                 : "but this file has decimal commas");
  }
  sheet.reject(row, column,
               is_missing(cell) ? "but must be a finite number; --skip-incomplete skips such rows"
                                : "but must be a finite number");
}

std::vector<std::string> texts_of(const Sheet& sheet, std::size_t column, int threads) {
  std::vector<std::string> texts = with_room_for<std::string>(sheet.rows.size());
  texts.resize(sheet.rows.size());
  sheet.for_row_ranges(threads, [&](std::size_t begin, std::size_t end, std::size_t /*worker*/) {
    for (std::size_t row = begin; row < end; ++row) texts[row] = sheet.cell(row, column);
  });
  return texts;
}

/// The first `rows` of `features`, moved together within the grid's own memory.
std::vector<double> values_of(Grid grid, const std::vector<std::size_t>& features,
                              std::size_t rows) {
  if (features.size() < grid.columns.size()) {
    double* next = grid.values.data();
    for (std::size_t row = 0; row < rows; ++row) {
      for (const std::size_t column : features) *next++ = grid.at(row, column);
    }
  }
  grid.values.resize(rows * features.size());
  return std::move(grid.values);
}

}  // namespace

CsvTable decode_csv(Buffer file, const CsvOptions& options) {
  const ByteView start = file.view();
  const bool is_marked = starts_with(start, "\xEF\xBB\xBF") || starts_with(start, "\xFF\xFE") ||
                         starts_with(start, "\xFE\xFF");
  const Buffer text = decode_text(std::move(file));
  Sheet sheet = lay_out_sheet(split_file(text.view(), options.decimal), options);
  Grid grid =
      read_grid(sheet, options.decimal ? *options.decimal : likely_mark(sheet), options.threads);
  const ColumnRoles roles = assign_roles(sheet, grid, options);
  drop_summary_rows(sheet, grid, roles, options);

  CsvTable table;
  for (const std::size_t column : roles.features) {
    check_unit(sheet, grid.columns[column], column);
    table.headings.push_back(sheet.title(column));
  }
  check_gaps(sheet, grid, roles.features, options.allows_incomplete);
  for (const std::size_t column : roles.text) table.left_out.push_back(sheet.title(column));
  if (roles.names) {
    const std::string& heading = sheet.headings[*roles.names];
    table.names_heading = heading.empty() ? "name" : heading;
    table.names = texts_of(sheet, *roles.names, options.threads);
  }
  if (roles.classes) table.classes = texts_of(sheet, *roles.classes, options.threads);
  table.notes = std::move(sheet.notes);
  table.style = {sheet.delimiter == ';' || grid.mark == DecimalMark::comma, grid.mark, is_marked};
  table.values = values_of(std::move(grid), roles.features, sheet.rows.size());
  return table;
}

CsvTable decode_csv(ByteView file, const CsvOptions& options) {
  return decode_csv(Buffer(file), options);
}

}  // namespace llec::io
