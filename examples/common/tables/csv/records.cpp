#include <common/tables/csv/records.hpp>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <string>

#include <common/files/errors.hpp>
#include <common/files/pages.hpp>
#include <common/files/text.hpp>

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

/// In blocks of a fixed size, which compilers turn into vector instructions.
std::size_t count_of(char wanted, std::string_view text) {
  constexpr std::size_t block = 32;
  std::size_t count = 0;
  for (; text.size() >= block; text.remove_prefix(block)) {
    std::uint8_t within = 0;
    for (std::size_t i = 0; i < block; ++i)
      within = static_cast<std::uint8_t>(within + (text[i] == wanted ? 1 : 0));
    count += within;
  }
  return count + static_cast<std::size_t>(std::count(text.begin(), text.end(), wanted));
}

struct Widths {
  std::size_t all = 0;
  std::size_t filled = 0;

  void add_cell(std::string_view cell) {
    ++all;
    if (!cell.empty()) filled = all;
  }

  /// Without quotes, every delimiter but the space ends a cell, so they need not be cut.
  void add_unquoted(std::string_view cells, char delimiter) {
    all += count_of(delimiter, cells) + 1;
    std::size_t empty = 0;
    for (; !cells.empty(); cells.remove_suffix(1)) {
      if (cells.back() == delimiter) {
        ++empty;
      } else if (!trimmed(cells.substr(cells.size() - 1)).empty()) {
        filled = all - empty;
        return;
      }
    }
  }
};

/// The row that `text` starts with.
CsvRecord first_record(std::string_view text, char delimiter, std::size_t row) {
  CellReader cells(text, delimiter, row);
  Widths widths;
  std::size_t at = 0;
  std::size_t line_end = 0;
  for (std::size_t quote = 0; cells.has_next(); at = text.size() - cells.rest().size()) {
    if (at >= line_end) line_end = std::min(text.find('\n', at), text.size());
    if (at >= quote && !starts_with(cells.rest(), "\""))
      quote = text.substr(0, line_end).find('"', at);
    if (quote == std::string_view::npos && delimiter != ' ') {
      widths.add_unquoted(text.substr(at, line_end - at), delimiter);
      at = line_end;
      break;
    }
    widths.add_cell(cells.next());
  }
  if (widths.all > std::numeric_limits<std::uint32_t>::max())
    throw DecodeError("row " + std::to_string(row) + " has too many cells");
  return {text.substr(0, at), row, static_cast<std::uint32_t>(widths.all),
          static_cast<std::uint32_t>(widths.filled)};
}

}  // namespace

CsvRecords split_csv(std::string_view text, char delimiter) {
  constexpr std::size_t most_reserved = std::size_t{1} << 24U;  // The lines may all be blank.
  const std::size_t lines = std::min(count_of('\n', text) + 1, most_reserved);
  CsvRecords csv{delimiter, with_room_for<CsvRecord>(lines), {}};
  for (std::size_t row = 1; !text.empty(); ++row) {
    const CsvRecord record = first_record(text, delimiter, row);
    if (record.filled_width > 0) {
      csv.records.push_back(record);
    } else if (starts_with(text, "\"") || record.width > 1) {
      csv.empty_rows.push_back(row);
    }
    text.remove_prefix(std::min(record.text.size() + 1, text.size()));
  }
  return csv;
}

CsvRecords split_csv(std::string_view text) {
  if (text.size() <= 5 || !starts_with(text, "sep=") || text[5] != '\n')
    return split_csv(text, find_delimiter(text));
  if (std::string_view("\t;|, ").find(text[4]) == std::string_view::npos) {
    throw DecodeError("the line sep= must name a comma, semicolon, bar, tab or space");
  }
  return split_csv(text.substr(6), text[4]);
}

}  // namespace llec::io
