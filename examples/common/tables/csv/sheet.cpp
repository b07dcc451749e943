#include <common/tables/csv/sheet.hpp>

#include <algorithm>
#include <utility>

#include <common/files/text.hpp>
#include <common/tables/csv/header.hpp>
#include <llec/core/parallel.hpp>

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
  const std::string first = cell_of(record, 0, delimiter);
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

/// Sets the headings, and returns the first row of data.
RecordIterator find_data(const std::vector<CsvRecord>& records, std::optional<bool> has_header,
                         Sheet& sheet) {
  const char delimiter = sheet.delimiter;
  const auto cells = [delimiter](const CsvRecord& record) { return cells_of(record, delimiter); };
  auto data = std::find_if(records.begin(), records.end(), [&](const CsvRecord& record) {
    return !is_comment(record, delimiter) &&
           has_values(cells(record), &record == &records.back() ? Cells() : cells(*(&record + 1)));
  });
  if (data == records.end()) throw DecodeError("is neither a .npy array nor a table with numbers");
  const Cells model = cells(*data);
  const std::size_t width = data->filled_width;
  const auto is_full = [&](const CsvRecord& record) {
    return record.filled_width >= width && !is_comment(record, delimiter);
  };
  const auto follows_gap = [&] {
    return data != records.begin() && lacks_values(cells(*(data - 1)), model);
  };
  // A row of NA is neither header nor units, but one that ends in empty cells may be a title.
  while (follows_gap() && is_full(*(data - 1))) --data;
  const auto header = std::find_if(records.begin(), data, is_full);
  while (data - header > 1 && follows_gap()) --data;

  std::optional<Cells> headings;
  if (header != data) {
    headings = cells(*header);
  } else if (data != records.begin()) {
    // numpy.savetxt writes its header as a comment, and R leaves out the heading of the row names.
    Cells above = cells(*(data - 1));
    if (is_comment(*(data - 1), delimiter)) {
      above.front().erase(0, 2);
      if (delimiter == ' ') above.erase(above.begin());
    }
    const std::size_t filled = filled_width(above);
    if (filled == width || (filled + 1 == width && filled > 1)) headings = std::move(above);
  }
  if (!headings && data + 1 != records.end() &&
      (has_header ? *has_header
                  : is_numbered_header(data, records.end(), delimiter, sheet.notes))) {
    headings = cells(*data++);
  }
  if (headings) {
    sheet.has_header = true;
    sheet.headings = std::move(*headings);
    if (sheet.headings.size() + 1 == data->filled_width) {
      sheet.headings.insert(sheet.headings.begin(), "");
    }
  }
  return data;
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
  for (auto row = first; row != last; ++row) sheet.rows.push_back({{}, *row});
  std::inplace_merge(sheet.rows.begin(), sheet.rows.end() - (last - first), sheet.rows.end(),
                     [](const CsvRecord& a, const CsvRecord& b) { return a.row < b.row; });
}

void square_up(Sheet& sheet, std::size_t room) {
  std::size_t width = filled_width(sheet.headings);
  for (const CsvRecord& record : sheet.rows) {
    const std::size_t own = record.filled_width;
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
  for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
    const std::size_t own = sheet.rows[row].width;
    if (2 * own < width) padding += width - own;
    if (padding > most_padding) sheet.reject(row, own, "as is most of its row");
  }
}

/// Enough cells to be worth a thread, and enough rows to outweigh what it keeps for each column.
std::ptrdiff_t rows_per_task(const Sheet& sheet) {
  return static_cast<std::ptrdiff_t>(std::max<std::size_t>(32768 / sheet.headings.size(), 32));
}

}  // namespace

std::string Sheet::title(std::size_t column) const {
  return headings[column].empty() ? "column " + std::to_string(column + 1) : headings[column];
}

void Sheet::for_row_ranges(int threads, const RangeTask& task) const {
  llec::detail::parallel_ranges(
      static_cast<std::ptrdiff_t>(rows.size()), rows_per_task(*this), {threads},
      [&](std::ptrdiff_t begin, std::ptrdiff_t end, int worker) {
        task(static_cast<std::size_t>(begin), static_cast<std::size_t>(end),
             static_cast<std::size_t>(worker));
      });
}

std::size_t Sheet::worker_count(int threads) const {
  const std::ptrdiff_t tasks =
      llec::detail::ceil_div(static_cast<std::ptrdiff_t>(rows.size()), rows_per_task(*this));
  return static_cast<std::size_t>(llec::worker_count(tasks, threads));
}

void Sheet::reject(std::size_t row, std::size_t column, const std::string& rule) const {
  const std::string text = cell(row, column);
  throw DecodeError("row " + std::to_string(rows[row].row) + ", column " +
                    std::to_string(column + 1) +
                    (headings[column].empty() ? "" : " (" + excerpt(headings[column]) + ")") +
                    " is " + (text.empty() ? "empty" : excerpt(text)) + ", " + rule);
}

Sheet lay_out_sheet(CsvRecords csv, const CsvOptions& options) {
  Sheet sheet;
  sheet.delimiter = csv.delimiter;
  const auto data = find_data(csv.records, options.has_header, sheet);
  const std::size_t top = data == csv.records.begin() ? 0 : (data - 1)->row;
  const std::size_t room = std::max<std::size_t>(sheet.headings.size(), data->width);
  csv.records.erase(csv.records.begin(), data);
  sheet.rows = std::move(csv.records);
  place_empty_rows(sheet, csv.empty_rows, top, options.allows_incomplete);
  square_up(sheet, room);
  return sheet;
}

}  // namespace llec::io
