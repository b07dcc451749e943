#include <io/csv_keys.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>

namespace llec::io {
namespace {

/// Without gaps, and without the last two, which may be sums and means.
std::vector<double> sure_values(const Feature& feature) {
  std::vector<double> values;
  std::copy_if(feature.values.begin(), feature.values.end(), std::back_inserter(values),
               [](double value) { return !std::isnan(value); });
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

/// Different whole numbers, of which most have their successor among them.
bool is_numbering(std::vector<double> values) {
  const auto is_whole = [](double value) { return value == std::floor(value); };
  if (values.size() < 6 || !std::all_of(values.begin(), values.end(), is_whole)) return false;
  std::sort(values.begin(), values.end());
  std::size_t gaps = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (values[i] == values[i - 1]) return false;
    if (values[i] != values[i - 1] + 1) ++gaps;
  }
  return 4 * gaps < values.size();
}

/// Whether some step from a row to the next crosses over half of the range.
bool has_jump(const std::vector<double>& values) {
  const auto range = std::minmax_element(values.begin(), values.end());
  return std::adjacent_find(values.begin(), values.end(), [&range](double a, double b) {
           return 2 * std::abs(a - b) > *range.second - *range.first;
         }) != values.end();
}

}  // namespace

std::vector<Key> find_keys(const std::vector<Feature>& features) {
  std::vector<Key> keys(features.size(), Key::none);
  std::vector<std::size_t> shuffled;
  bool is_curve = true;
  for (std::size_t i = 0; i < features.size(); ++i) {
    const std::vector<double> values = sure_values(features[i]);
    if (values.size() >= 3 && std::all_of(values.begin(), values.end(), is_packed_date)) {
      keys[i] = Key::dates;
    } else if (!is_numbering(values)) {
      is_curve = is_curve && !has_jump(values);
    } else if (std::is_sorted(values.begin(), values.end()) ||
               std::is_sorted(values.rbegin(), values.rend())) {
      keys[i] = Key::running_numbers;
    } else {
      shuffled.push_back(i);
    }
  }
  const auto measures = std::count(keys.begin(), keys.end(), Key::none);
  if (measures == 0) return std::vector<Key>(features.size(), Key::none);
  if (measures == 1 || (is_curve && shuffled.empty())) {
    std::replace(keys.begin(), keys.end(), Key::running_numbers, Key::axis);
  }
  // Sorting by another column shuffles the first. Elsewhere, or in a few rows, it may be ranks.
  if (measures > 2 && shuffled == std::vector<std::size_t>{0} && features[0].column == 0 &&
      features[0].values.size() >= 20) {
    keys[0] = Key::running_numbers;
  }
  return keys;
}

}  // namespace llec::io
