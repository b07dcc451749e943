#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string_view>

#include <common/tables/csv.hpp>

namespace llec::io {
namespace {

void append_number(std::string& text, double value, DecimalMark mark) {
  if (std::isnan(value)) return;
  std::array<char, 32> digits{};
  char* const end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
  if (mark == DecimalMark::comma) std::replace(digits.data(), end, '.', ',');
  text.append(digits.data(), static_cast<std::size_t>(end - digits.data()));
}

bool is_formula(std::string_view cell) {
  const char first = cell.empty() ? ' ' : cell.front();
  return first == '=' || ((first == '+' || first == '-' || first == '@') &&
                          cell.find_first_not_of("0123456789.,", 1) != std::string_view::npos);
}

/// With the delimiter after it.
void append_cell(std::string& text, std::string_view cell, char delimiter) {
  const bool needs_quotes = std::any_of(cell.begin(), cell.end(), [delimiter](char c) {
    return c == '"' || c == '\n' || c == '\t' || c == ';' || c == '|' || c == delimiter;
  });
  if (needs_quotes) text += '"';
  if (is_formula(cell)) text += '\'';
  for (const char c : cell) {
    if (c == '"') text += c;
    text += c;
  }
  if (needs_quotes) text += '"';
  text += delimiter;
}

}  // namespace

std::string encode_csv(const CsvColumns& columns, const CsvStyle& style) {
  const char delimiter = style.semicolons ? ';' : ',';
  const std::size_t width = columns.headings.size();
  std::string text = style.byte_order_mark ? "\xEF\xBB\xBF" : "";
  if (!columns.names.empty()) append_cell(text, columns.names_heading, delimiter);
  for (const std::string& heading : columns.headings) append_cell(text, heading, delimiter);
  text.back() = '\n';
  const std::size_t rows = columns.values.size() / width;
  for (std::size_t row = 0; row < rows; ++row) {
    if (!columns.names.empty()) append_cell(text, columns.names[row], delimiter);
    for (std::size_t column = 0; column < width; ++column) {
      if (column > 0) text += delimiter;
      append_number(text, columns.values[row * width + column], style.decimal);
    }
    if (text.back() == '\n') text += "\"\"";  // Readers skip a line with nothing on it.
    text += '\n';
  }
  return text;
}

std::string encode_csv(const CsvTable& table) {
  return encode_csv({table.names_heading, table.names, table.headings, table.values}, table.style);
}

}  // namespace llec::io
