#include <common/tables/csv/keys.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace llec::io {
namespace {

/// The first `most` of a column's values, without gaps, and without the last two, which may be sums
/// and means.
std::vector<double> sure_values(const Grid& grid, std::size_t column, std::size_t most) {
  std::vector<double> values;
  const std::size_t rows = grid.rows();
  values.reserve(std::min(rows, most + 2));
  for (std::size_t row = 0; row < rows && values.size() < most + 2; ++row) {
    if (!std::isnan(grid.at(row, column))) values.push_back(grid.at(row, column));
  }
  values.resize(values.size() - std::min<std::size_t>(values.size(), 2));
  return values;
}

/// 20240115, perhaps with the time of day in four or six more digits.
bool is_packed_date(double value) {
  if (value != std::floor(value)) return false;
  const double date = std::floor(value / (value > 1e13 ? 1e6 : value > 1e11 ? 1e4 : 1));
  if (date < 19000101 || date > 21001231) return false;
  const int month = static_cast<int>(date) / 100 % 100;
  const int day = static_cast<int>(date) % 100;
  return month >= 1 && month <= 12 && day >= 1 && day <= 31;
}

/// What the values of a column are.
enum class Pattern { measures, dates, numbering, shuffled_numbering };

/// Numbering is different whole numbers, of which most have their successor among them. Nothing if
/// `values` are only the column's first, and leave it open.
std::optional<Pattern> pattern_of(std::vector<double> values, bool are_all) {
  const auto if_all = [are_all](Pattern pattern) {
    return are_all ? std::optional(pattern) : std::nullopt;
  };
  if (values.size() >= 3 && std::all_of(values.begin(), values.end(), is_packed_date))
    return if_all(Pattern::dates);
  const auto is_whole = [](double value) { return value == std::floor(value); };
  if (values.size() < 6 || !std::all_of(values.begin(), values.end(), is_whole))
    return Pattern::measures;
  if (values.front() > values.back()) std::reverse(values.begin(), values.end());
  const bool is_in_order = std::is_sorted(values.begin(), values.end());
  if (!is_in_order) std::sort(values.begin(), values.end());
  std::size_t gaps = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] == values[i - 1]) return Pattern::measures;
    if (values[i] != values[i - 1] + 1) ++gaps;
  }
  if (4 * gaps >= values.size()) return if_all(Pattern::measures);
  return if_all(is_in_order ? Pattern::numbering : Pattern::shuffled_numbering);
}

/// From ever more rows, as a fraction or a repeat among the first settles most columns.
Pattern pattern_of(const Grid& grid, std::size_t column) {
  for (std::size_t most = 64;; most *= 8) {
    std::vector<double> values = sure_values(grid, column, most);
    const bool are_all = values.size() < most;
    if (const std::optional<Pattern> pattern = pattern_of(std::move(values), are_all))
      return *pattern;
  }
}

/// Whether some step from a row to the next crosses over half of the range.
bool has_jump(const std::vector<double>& values) {
  const auto range = std::minmax_element(values.begin(), values.end());
  return std::adjacent_find(values.begin(), values.end(), [&range](double a, double b) {
           return 2 * std::abs(a - b) > *range.second - *range.first;
         }) != values.end();
}

}  // namespace

std::vector<Key> find_keys(const Grid& grid, const std::vector<std::size_t>& features) {
  std::vector<Key> keys(features.size(), Key::none);
  std::vector<std::size_t> shuffled;
  std::vector<std::size_t> measured;
  for (std::size_t i = 0; i < features.size(); ++i) {
    const Pattern pattern = pattern_of(grid, features[i]);
    if (pattern == Pattern::dates) keys[i] = Key::dates;
    if (pattern == Pattern::numbering) keys[i] = Key::running_numbers;
    if (pattern == Pattern::shuffled_numbering) shuffled.push_back(features[i]);
    if (pattern == Pattern::measures) measured.push_back(features[i]);
  }
  const std::size_t measures = measured.size() + shuffled.size();
  if (measures == 0) return std::vector<Key>(features.size(), Key::none);
  const auto is_curve = [&] {
    return shuffled.empty() &&
           std::none_of(measured.begin(), measured.end(), [&](std::size_t column) {
             return has_jump(sure_values(grid, column, grid.rows()));
           });
  };
  const bool counts_rows = std::find(keys.begin(), keys.end(), Key::running_numbers) != keys.end();
  if (counts_rows && (measures == 1 || is_curve())) {
    std::replace(keys.begin(), keys.end(), Key::running_numbers, Key::axis);
  }
  // Sorting by another column shuffles the first. Elsewhere, or in a few rows, it may be ranks.
  if (measures > 2 && shuffled == std::vector<std::size_t>{0} && grid.rows() >= 20) {
    keys[0] = Key::running_numbers;
  }
  return keys;
}

}  // namespace llec::io
