#include <io/csv_sheet.hpp>

#include <algorithm>
#include <utility>

#include <io/csv_header.hpp>
#include <io/text.hpp>

namespace llec::io {
namespace {

using Cells = std::vector<std::string>;

/// Without the empty cells at the end.
std::size_t filled_width(const Cells& cells) {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

bool is_comment(const CsvRecord& record, char delimiter) {
  const std::string& first = record.cells.front();
  return starts_with(first, "# ") || (first == "#" && delimiter == ' ');
}

/// Headings such as 25% differ from data in that the numbers under them lack the sign.
bool has_values(const Cells& cells, const Cells& below) {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const bool may_be_value = unit_of(cells[i]).empty() || i >= below.size() ||
                              is_missing(below[i]) || !unit_of(below[i]).empty();
    if (may_be_value && is_number(cells[i])) return true;
  }
  return false;
}

/// Whether `cells` has no value wherever `model` has a number.
bool lacks_values(const Cells& cells, const Cells& model) {
  for (std::size_t i = 0; i < model.size(); ++i) {
    if (is_number(model[i]) && (i >= cells.size() || !is_missing(cells[i]))) return false;
  }
  return true;
}

/// Moves the rows of data out of `records`, and leaves those above them.
Sheet take_data(std::vector<CsvRecord>& records, char delimiter, std::optional<bool> has_header) {
  auto data = std::find_if(records.begin(), records.end(), [&](const CsvRecord& record) {
    return !is_comment(record, delimiter) &&
           has_values(record.cells, &record == &records.back() ? Cells() : (&record + 1)->cells);
  });
  if (data == records.end()) throw DecodeError("is neither a .npy array nor a table with numbers");
  const Cells& model = data->cells;
  const std::size_t width = filled_width(model);
  const auto is_full = [&](const CsvRecord& record) {
    return filled_width(record.cells) >= width && !is_comment(record, delimiter);
  };
  const auto follows_gap = [&] {
    return data != records.begin() && lacks_values((data - 1)->cells, model);
  };
  // A row of NA is neither header nor units, but one that ends in empty cells may be a title.
  while (follows_gap() && is_full(*(data - 1))) --data;
  auto header = std::find_if(records.begin(), data, is_full);
  while (data - header > 1 && follows_gap()) --data;
  // numpy.savetxt writes its header as a comment, and R leaves out the heading of the row names.
  if (header == data && data != records.begin() && is_comment(*(data - 1), delimiter)) {
    Cells& cells = (data - 1)->cells;
    cells.front().erase(0, 2);
    if (delimiter == ' ') cells.erase(cells.begin());
  }
  if (header == data && data != records.begin()) {
    const std::size_t above = filled_width((data - 1)->cells);
    if (above == width || (above + 1 == width && above > 1)) header = data - 1;
  }
  Sheet sheet;
  if (header == data && data + 1 != records.end() &&
      (has_header ? *has_header : is_numbered_header(data, records.end(), sheet.notes))) {
    ++data;
  }
  sheet.has_header = header != data;
  if (sheet.has_header) {
    sheet.headings = header->cells;
    if (sheet.headings.size() + 1 == filled_width(data->cells)) {
      sheet.headings.insert(sheet.headings.begin(), "");
    }
  }
  sheet.rows.assign(std::make_move_iterator(data), std::make_move_iterator(records.end()));
  records.erase(data, records.end());
  return sheet;
}

/// A row of empty cells may be a spacer, or a point without values whose loss shifts the labels.
void place_empty_rows(Sheet& sheet, const std::vector<std::size_t>& empty_rows, std::size_t top,
                      bool are_points) {
  const auto first = std::upper_bound(empty_rows.begin(), empty_rows.end(), top);
  const auto last = std::lower_bound(first, empty_rows.end(), sheet.rows.back().row);
  if (first == last) return;
  if (!are_points) {
    sheet.notes.push_back("rows of empty cells, from row " + std::to_string(*first) +
                          ", get no line in the results; --skip-incomplete gives them one");
    return;
  }
  for (auto row = first; row != last; ++row) sheet.rows.push_back({*row, {}});
  std::sort(sheet.rows.begin(), sheet.rows.end(),
            [](const CsvRecord& a, const CsvRecord& b) { return a.row < b.row; });
}

void square_up(Sheet& sheet, std::size_t room) {
  std::size_t width = filled_width(sheet.headings);
  for (const CsvRecord& record : sheet.rows) {
    const std::size_t own = filled_width(record.cells);
    if (own > room) {
      throw DecodeError("row " + std::to_string(record.row) + " has " + std::to_string(own) +
                        " cells, but the rows above have " + std::to_string(room));
    }
    width = std::max(width, own);
  }
  sheet.headings.resize(width);
  // Padding every short row of a malformed file could take the square of its size in memory.
  constexpr std::size_t most_padding = std::size_t{1} << 20U;
  std::size_t padding = 0;
  for (CsvRecord& record : sheet.rows) {
    const std::size_t own = record.cells.size();
    record.cells.resize(width);
    if (2 * own < width) padding += width - own;
    if (padding > most_padding) sheet.reject(record, own, "as is most of its row");
  }
}

}  // namespace

std::string Sheet::title(std::size_t column) const {
  return headings[column].empty() ? "column " + std::to_string(column + 1) : headings[column];
}

void Sheet::reject(const CsvRecord& record, std::size_t column, const std::string& rule) const {
  const std::string& cell = record.cells[column];
  throw DecodeError("row " + std::to_string(record.row) + ", column " + std::to_string(column + 1) +
                    (headings[column].empty() ? "" : " (" + excerpt(headings[column]) + ")") +
                    " is " + (cell.empty() ? "empty" : excerpt(cell)) + ", " + rule);
}

Sheet lay_out_sheet(CsvRecords csv, const CsvOptions& options) {
  Sheet sheet = take_data(csv.records, csv.delimiter, options.has_header);
  const std::size_t room = std::max(sheet.headings.size(), sheet.rows.front().cells.size());
  place_empty_rows(sheet, csv.empty_rows, csv.records.empty() ? 0 : csv.records.back().row,
                   options.allows_incomplete);
  square_up(sheet, room);
  return sheet;
}

}  // namespace llec::io
