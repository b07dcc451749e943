#include <tools/paper/report.hpp>

#include <algorithm>
#include <numeric>

#include <common/files/text.hpp>

namespace llec::paper {
namespace {

/// A file name must not end a cell or start markup.
std::string cell_text(const std::string& text) {
  std::string safe;
  for (const char letter : io::printable(text)) {
    if (std::string_view("\\|<>&[]*_`~$").find(letter) != std::string_view::npos) safe += '\\';
    safe += letter;
  }
  return safe;
}

}  // namespace

std::string markdown(const std::string& heading, const std::string& text, const Table& table) {
  std::vector<std::size_t> widths(table.front().size());
  for (const Row& row : table) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], cell_text(row[i]).size());
    }
  }
  std::string out = "## " + heading + "\n\n" + text + "\n\n";
  for (const Row& row : table) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string cell = cell_text(row[i]);
      out += "| " + cell + std::string(widths[i] - cell.size() + 1, ' ');
    }
    out += "|\n";
    if (&row != &table.front()) continue;
    for (const std::size_t width : widths) out += "|" + std::string(width + 2, '-');
    out += "|\n";
  }
  return out + "\n";
}

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double median(std::vector<double> values) {
  std::sort(values.begin(), values.end());
  return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

std::string range(const std::vector<double>& values) {
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  return plot::fixed(*least, 0) + "-" + plot::fixed(*most, 0);
}

}  // namespace llec::paper
