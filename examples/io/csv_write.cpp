#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include <io/csv.hpp>
#include <io/csv_records.hpp>

namespace llec::io {
namespace {

std::string shortest_text(double value, DecimalMark mark) {
  if (std::isnan(value)) return "";
  std::array<char, 32> digits{};
  std::string text(digits.data(),
                   std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr);
  if (mark == DecimalMark::comma) std::replace(text.begin(), text.end(), '.', ',');
  return text;
}

}  // namespace

std::string encode_csv(const CsvTable& table) {
  const char delimiter = table.style.semicolons ? ';' : ',';
  const std::size_t width = table.headings.size();
  std::string text = table.style.byte_order_mark ? "\xEF\xBB\xBF" : "";
  if (!table.names.empty()) text += csv_cell(table.names_heading, delimiter) + delimiter;
  for (const std::string& heading : table.headings)
    text += csv_cell(heading, delimiter) + delimiter;
  text.back() = '\n';
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (!table.names.empty()) text += csv_cell(table.names[row], delimiter) + delimiter;
    for (std::size_t column = 0; column < width; ++column) {
      text += shortest_text(table.values[row * width + column], table.style.decimal) + delimiter;
    }
    text.pop_back();
    text += text.back() == '\n' ? "\"\"\n" : "\n";  // Readers skip a line with nothing on it.
  }
  return text;
}

}  // namespace llec::io
