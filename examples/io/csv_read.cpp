#include <algorithm>
#include <utility>

#include <io/csv.hpp>
#include <io/csv_records.hpp>
#include <io/text.hpp>

namespace llec::io {
namespace {

using Cells = std::vector<std::string>;

/// The rows of data, all as wide as the headings.
struct Sheet {
  Cells headings;  ///< Empty texts where there are none.
  bool has_header = false;
  std::vector<CsvRecord> rows;

  [[nodiscard]] std::string title(std::size_t column) const {
    return headings[column].empty() ? "column " + std::to_string(column + 1) : headings[column];
  }

  [[noreturn]] void reject(const CsvRecord& record, std::size_t column,
                           const std::string& rule) const {
    const std::string& cell = record.cells[column];
    throw DecodeError("row " + std::to_string(record.row) + ", column " +
                      std::to_string(column + 1) +
                      (headings[column].empty() ? "" : " (" + excerpt(headings[column]) + ")") +
                      " is " + (cell.empty() ? "empty" : excerpt(cell)) + ", " + rule);
  }
};

bool is_number(const std::string& cell) {
  return parse_cell(cell, DecimalMark::point) || parse_cell(cell, DecimalMark::comma);
}

bool is_one_of(const std::string& cell, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), lower_case(cell)) != words.end();
}

bool is_missing(const std::string& cell) {
  return is_one_of(cell, {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?", "inf", "-inf"});
}

/// Without the empty cells at the end.
std::size_t filled_width(const Cells& cells) {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

/// Whether a first row that has numbers is a header all the same, as over wavelengths.
bool is_numbered_header(const CsvRecord& first, const CsvRecord& second) {
  const std::string& corner = first.cells.front();
  bool counts_up = first.cells.size() > 1;
  for (std::size_t i = 0; i < first.cells.size(); ++i) {
    const std::size_t place = corner.empty() ? i - 1 : i;
    counts_up =
        counts_up && (first.cells[i] == std::to_string(place) || (i == 0 && corner.empty()));
  }
  if (counts_up && corner.empty()) return true;  // As pandas writes unnamed columns.
  const auto has_fraction = [](const std::string& cell) {
    return cell.find_first_of(".,") != std::string::npos;
  };
  if (is_one_of(corner, {"id", "name", "index", "sample"})) return true;
  const bool word_over_numbers =
      !is_missing(corner) && !is_number(corner) && is_number(second.cells.front());
  if (word_over_numbers ||
      (counts_up && std::any_of(second.cells.begin(), second.cells.end(), has_fraction))) {
    throw DecodeError("row " + std::to_string(first.row) + ", which starts with " +
                      excerpt(corner) + ", may be a header or data; say --header or --no-header");
  }
  return false;
}

bool is_comment(const CsvRecord& record, char delimiter) {
  const std::string& first = record.cells.front();
  return starts_with(first, "# ") || (first == "#" && delimiter == ' ');
}

/// Above the data may stand titles, comments, a header and a row of units.
Sheet find_header(std::vector<CsvRecord> records, char delimiter, std::optional<bool> has_header) {
  auto data = std::find_if(records.begin(), records.end(), [&](const CsvRecord& record) {
    return !is_comment(record, delimiter) &&
           std::any_of(record.cells.begin(), record.cells.end(), is_number);
  });
  if (data == records.end()) throw DecodeError("is neither a .npy array nor a table with numbers");
  const std::size_t width = filled_width(data->cells);
  auto header = std::find_if(records.begin(), data, [&](const CsvRecord& record) {
    return filled_width(record.cells) >= width && !is_comment(record, delimiter);
  });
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
  if (header == data && data + 1 != records.end() &&
      (has_header ? *has_header : is_numbered_header(*data, *(data + 1)))) {
    ++data;
  }
  Sheet sheet{{}, header != data, {}};
  if (sheet.has_header) {
    sheet.headings = header->cells;
    if (sheet.headings.size() + 1 == filled_width(data->cells)) {
      sheet.headings.insert(sheet.headings.begin(), "");
    }
  }
  sheet.rows.assign(std::make_move_iterator(data), std::make_move_iterator(records.end()));
  return sheet;
}

void square_up(Sheet& sheet) {
  std::size_t width = filled_width(sheet.headings);
  for (const CsvRecord& record : sheet.rows) {
    const std::size_t own = filled_width(record.cells);
    const std::size_t room = std::max(sheet.headings.size(), sheet.rows.front().cells.size());
    if (own > room) {
      throw DecodeError("row " + std::to_string(record.row) + " has " + std::to_string(own) +
                        " cells, but the rows above have " + std::to_string(room));
    }
    width = std::max(width, own);
  }
  sheet.headings.resize(width);
  for (CsvRecord& record : sheet.rows) {
    // Padding every short row of a malformed file could take the square of its size in memory.
    const std::size_t own = record.cells.size();
    record.cells.resize(width);
    if (2 * own < width) sheet.reject(record, own, "as is most of its row");
  }
}

std::size_t find_column(const Sheet& sheet, const std::string& wanted) {
  const auto named = std::find(sheet.headings.begin(), sheet.headings.end(), wanted);
  if (named != sheet.headings.end())
    return static_cast<std::size_t>(named - sheet.headings.begin());
  for (std::size_t column = 0; column < sheet.headings.size(); ++column) {
    if (wanted == std::to_string(column + 1)) return column;
  }
  throw DecodeError("has no column " + excerpt(wanted) +
                    "; give a heading, or a number from 1 to " +
                    std::to_string(sheet.headings.size()));
}

enum class Role { numbers, text, names, ignored };

/// A column in which words do not outnumber numbers is meant as numbers, so that a slip is named.
Role role_by_content(const Sheet& sheet, std::size_t column) {
  std::size_t numbers = 0;
  std::size_t words = 0;
  for (const CsvRecord& record : sheet.rows) {
    const std::string& cell = record.cells[column];
    if (is_number(cell)) {
      ++numbers;
    } else if (!is_missing(cell)) {
      ++words;
    }
  }
  if (numbers + words == 0 && sheet.headings[column].empty()) return Role::ignored;
  return numbers > 0 && numbers >= words ? Role::numbers : Role::text;
}

std::vector<Role> assign_roles(const Sheet& sheet, const CsvOptions& options) {
  std::vector<Role> roles;
  for (std::size_t column = 0; column < sheet.headings.size(); ++column) {
    const bool is_index =
        column == 0 && sheet.has_header &&
        is_one_of(sheet.headings[0], {"", "#", "id", "index", "name", "unnamed: 0"});
    const Role role = role_by_content(sheet, column);
    roles.push_back(is_index && role == Role::numbers ? Role::text : role);
  }
  for (const std::string& column : options.ignored)
    roles[find_column(sheet, column)] = Role::ignored;
  if (!options.names.empty()) {
    roles[find_column(sheet, options.names)] = Role::names;
  } else if (const auto text = std::find(roles.begin(), roles.end(), Role::text);
             text != roles.end()) {
    *text = Role::names;
  }
  return roles;
}

bool may_be_one_column(const std::vector<CsvRecord>& records) {
  const auto is_split_number = [](const CsvRecord& record) {
    const Cells& cells = record.cells;
    return cells.size() <= 2 && is_number(cells.size() == 1 ? cells[0] : cells[0] + "," + cells[1]);
  };
  const auto is_split = [](const CsvRecord& record) { return record.cells.size() == 2; };
  return records.size() > 1 && records.front().cells.size() == 1 &&
         std::all_of(records.begin() + 1, records.end(), is_split_number) &&
         std::any_of(records.begin() + 1, records.end(), is_split);
}

/// By the first cell that reads one way only. 1,234 reads both ways.
DecimalMark find_decimal_mark(const Sheet& sheet, const std::vector<std::size_t>& columns,
                              char delimiter) {
  std::optional<std::pair<const CsvRecord*, std::size_t>> doubtful;
  for (const CsvRecord& record : sheet.rows) {
    for (const std::size_t column : columns) {
      const std::string& cell = record.cells[column];
      const bool by_point = parse_cell(cell, DecimalMark::point).has_value();
      if (by_point != parse_cell(cell, DecimalMark::comma).has_value()) {
        return by_point ? DecimalMark::point : DecimalMark::comma;
      }
      const char unusual = delimiter == ';' ? '.' : ',';
      if (by_point && !doubtful && cell.find(unusual) != std::string::npos) {
        doubtful.emplace(&record, column);
      }
    }
  }
  if (doubtful) {
    sheet.reject(*doubtful->first, doubtful->second,
                 "which may be a fraction or thousands; say --decimal point or --decimal comma");
  }
  return delimiter == ';' ? DecimalMark::comma : DecimalMark::point;
}

}  // namespace

CsvTable decode_csv(ByteView file, const CsvOptions& options) {
  const std::string text = decode_text(file);
  if (text.find('\0') != std::string::npos) {
    throw DecodeError("is neither a .npy array nor text; save a spreadsheet as CSV first");
  }
  auto [delimiter, records] = split_csv(text);
  if (delimiter == ',' && may_be_one_column(records) && options.decimal != DecimalMark::point) {
    if (!options.decimal) {
      throw DecodeError(
          "has one heading over what may be two columns, or one with decimal commas; "
          "say --decimal point or --decimal comma");
    }
    delimiter = ';';
    records = split_csv("sep=;\n" + text).records;
  }
  Sheet sheet = find_header(std::move(records), delimiter, options.has_header);
  square_up(sheet);
  if (is_one_of(sheet.rows.back().cells.front(),
                {"total", "totals", "grand total", "sum", "average"})) {
    sheet.reject(sheet.rows.back(), 0, "so this row is no point; remove or rename it");
  }

  CsvTable table;
  std::vector<std::size_t> columns;
  const std::vector<Role> roles = assign_roles(sheet, options);
  for (std::size_t column = 0; column < roles.size(); ++column) {
    if (roles[column] == Role::numbers) {
      columns.push_back(column);
      table.headings.push_back(sheet.title(column));
    } else if (roles[column] == Role::text) {
      table.left_out.push_back(sheet.title(column));
    } else if (roles[column] == Role::names) {
      table.names_heading = sheet.headings[column].empty() ? "name" : sheet.headings[column];
      for (const CsvRecord& record : sheet.rows) table.names.push_back(record.cells[column]);
    }
  }
  if (columns.empty()) throw DecodeError("has no column of numbers");

  const DecimalMark mark =
      options.decimal ? *options.decimal : find_decimal_mark(sheet, columns, delimiter);
  for (const CsvRecord& record : sheet.rows) {
    for (const std::size_t column : columns) {
      const std::optional<double> value = parse_cell(record.cells[column], mark);
      if (!value) {
        sheet.reject(record, column,
                     !is_number(record.cells[column]) ? "but must be a finite number"
                     : mark == DecimalMark::point     ? "but this file has decimal points"
                                                      : "but this file has decimal commas");
      }
      table.values.push_back(*value);
    }
  }
  const bool is_marked = starts_with(file, "\xEF\xBB\xBF") || starts_with(file, "\xFF\xFE") ||
                         starts_with(file, "\xFE\xFF");
  table.style = {delimiter == ';' || mark == DecimalMark::comma, mark, is_marked};
  return table;
}

}  // namespace llec::io
