#include <io/csv_records.hpp>

#include <algorithm>
#include <utility>

#include <io/errors.hpp>
#include <io/text.hpp>

namespace llec::io {
namespace {

char find_delimiter(std::string_view text) {
  constexpr std::size_t sample_bytes = std::size_t{1} << 20U;
  std::string unquoted;
  bool quoted = false;
  for (const char c : text.substr(0, sample_bytes)) {
    quoted = quoted != (c == '"');
    if (!quoted) unquoted += c;
  }
  std::vector<Line> lines = filled_lines(unquoted);
  const auto is_comment = [](const Line& line) { return starts_with(line.text, "# "); };
  lines.erase(std::remove_if(lines.begin(), lines.end(), is_comment), lines.end());
  for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
    const auto count = std::count_if(lines.begin(), lines.end(), [delimiter](const Line& line) {
      return line.text.find(delimiter) != std::string_view::npos;
    });
    if (2 * static_cast<std::size_t>(count) > lines.size()) return delimiter;
  }
  return ',';
}

void skip_spaces(std::string_view& rest) {
  rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size()));
}

/// Removes one cell from `rest`, up to its delimiter or the end of its line.
std::string take_cell(std::string_view& rest, char delimiter, std::size_t row) {
  std::string cell;
  skip_spaces(rest);
  for (bool first = true; starts_with(rest, "\""); first = false) {
    const std::size_t close = rest.find('"', 1);
    if (close == std::string_view::npos) {
      throw DecodeError("row " + std::to_string(row) + " opens a quote that is never closed");
    }
    if (!first) cell += '"';
    cell += rest.substr(1, close - 1);
    rest.remove_prefix(close + 1);
  }
  std::size_t length = 0;
  while (length < rest.size() && rest[length] != delimiter && rest[length] != '\n') ++length;
  cell += rest.substr(0, length);
  rest.remove_prefix(length);
  return std::string(trimmed(cell));
}

}  // namespace

CsvRecords split_csv(std::string_view text) {
  CsvRecords csv;
  if (text.size() > 5 && starts_with(text, "sep=") && text[5] == '\n') {
    csv.delimiter = text[4];
    text.remove_prefix(6);
    if (std::string_view("\t;|, ").find(csv.delimiter) == std::string_view::npos) {
      throw DecodeError("the line sep= must name a comma, semicolon, bar, tab or space");
    }
  } else {
    csv.delimiter = find_delimiter(text);
  }
  for (std::size_t row = 1; !text.empty(); ++row) {
    CsvRecord record{row, {}};
    const bool is_quoted = starts_with(text, "\"");
    for (bool ended = false; !ended;) {
      record.cells.push_back(take_cell(text, csv.delimiter, row));
      if (csv.delimiter == ' ') skip_spaces(text);
      ended = text.empty() || text.front() == '\n';
      if (!text.empty() && (ended || csv.delimiter != ' ')) text.remove_prefix(1);
    }
    const auto is_empty = [](const std::string& cell) { return cell.empty(); };
    if (!std::all_of(record.cells.begin(), record.cells.end(), is_empty)) {
      csv.records.push_back(std::move(record));
    } else if (is_quoted || record.cells.size() > 1) {
      csv.empty_rows.push_back(row);
    }
  }
  return csv;
}

std::string csv_cell(std::string_view text, char delimiter) {
  const bool is_formula = text.find_first_of("=+-@") == 0 &&
                          text.find_first_not_of("0123456789.,", 1) != std::string_view::npos;
  std::string cell = is_formula || starts_with(text, "=") ? "'" : "";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  const bool needs_quotes =
      text.find_first_of(std::string("\"\n\t;|") + delimiter) != std::string_view::npos;
  return needs_quotes ? '"' + cell + '"' : cell;
}

}  // namespace llec::io
