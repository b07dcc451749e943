#include <io/csv_summary.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

#include <io/text.hpp>

namespace llec::io {
namespace {

// A row is judged by the chance that a point would fit the rows above it as well as it does.
constexpr double clear_chance = 1e-4;
constexpr double doubtful_chance = 1e-3;

struct Fit {
  double chance = 1;
  bool is_sum = false;
};

/// The place of the last digit that is not 0, within seven: 0.01 for 2.25, and 10 for 50.
double grain_of(double value) {
  if (value == 0) return HUGE_VAL;
  double grain = std::pow(10, std::floor(std::log10(std::abs(value))));
  for (int digit = 1; digit < 7 && std::abs(std::remainder(value, grain)) > 1e-7 * grain; ++digit)
    grain /= 10;
  return grain;
}

/// Nothing if `value` is neither the sum nor the mean of `above`.
std::optional<Fit> fit_of_cell(double value, const std::vector<double>& above) {
  const auto count = static_cast<double>(above.size());
  const double sum = std::accumulate(above.begin(), above.end(), 0.0);
  const double mean = sum / count;
  const double rounding =
      std::max(std::min(grain_of(value), 1.0) / 2, 1e-6 * std::abs(value)) * 1.001;
  double grain = HUGE_VAL;
  double deviation = 0;
  double alike = 0;
  for (const double other : above) {
    grain = std::min(grain, grain_of(other));
    deviation += std::abs(other - mean) / count;
    if (std::abs(other - value) <= rounding) ++alike;
  }
  // Fractions may have been rounded after they were added.
  const double drift = grain < 1 ? grain * std::sqrt(count) : 0;
  const auto [least, most] = std::minmax_element(above.begin(), above.end());
  const bool is_sum = std::abs(value - sum) <= rounding + drift;
  if (is_sum && (value < *least || value > *most)) {
    return Fit{std::min(1.0, std::max(grain, 2 * (rounding + drift)) /
                                 (2 * std::abs(value - mean) * count)),
               true};
  }
  if (!is_sum && std::abs(value - mean) > rounding + drift / count) return std::nullopt;
  const double window =
      std::max(grain_of(value), 2 * (rounding + (is_sum ? drift : drift / count)));
  const double chance = deviation > 0 ? std::max(window / (2 * deviation), alike / count) : 1;
  // A mean betrays itself by more decimals than any point has.
  if (grain_of(value) < std::min(grain, 1.0) / 2) return Fit{std::min(chance, 1.0) / count, false};
  // Middling values go together, as in a row of ratings that are all 3, so they do not add up.
  return Fit{chance < 0.1 ? chance : 1, false};
}

/// Whether the row has no name, or a word under running numbers, unlike all of the first `body`.
bool is_named_apart(const Sheet& sheet, std::size_t names, std::size_t row, std::size_t body) {
  const auto kind = [names](const CsvRecord& record) {
    return std::pair(record.cells[names].empty(), is_number(record.cells[names]));
  };
  return std::none_of(sheet.rows.begin(), sheet.rows.begin() + static_cast<std::ptrdiff_t>(body),
                      [&](const CsvRecord& other) { return kind(other) == kind(sheet.rows[row]); });
}

/// Against the first `body` rows. Nothing if the row is no summary of them.
std::optional<Fit> fit_of_row(const Sheet& sheet, const ColumnRoles& roles, std::size_t row,
                              std::size_t body) {
  double chance = 1;
  std::size_t fits = 0;
  std::size_t sums = 0;
  std::size_t misfits = 0;
  for (const Feature& feature : roles.features) {
    std::vector<double> above;
    std::copy_if(feature.values.begin(), feature.values.begin() + static_cast<std::ptrdiff_t>(body),
                 std::back_inserter(above), [](double value) { return !std::isnan(value); });
    if (std::isnan(feature.values[row]) || above.size() < 2) continue;
    const std::optional<Fit> fit = fit_of_cell(feature.values[row], above);
    ++(fit ? fits : misfits);
    if (fit) chance *= fit->chance;
    if (fit && fit->is_sum) ++sums;
  }
  if (fits == 0 || misfits > sums) return std::nullopt;
  if (sums == 0 && body < 8) chance *= 100;  // Small tables are often made up, and symmetric.
  if (roles.names && is_named_apart(sheet, *roles.names, row, body))
    chance = std::min(chance, 1.0) * doubtful_chance;
  // Beside sums may stand a ratio, which fits neither.
  return Fit{misfits > 0 ? std::max(chance, doubtful_chance) : chance, sums > 0};
}

/// The first row of the summary that ends before the row `end`, and its chance.
std::pair<std::size_t, double> find_summary(const Sheet& sheet, const ColumnRoles& roles,
                                            std::size_t end) {
  if (end > 3) {
    const std::optional<Fit> upper = fit_of_row(sheet, roles, end - 2, end - 2);
    const std::optional<Fit> lower = upper ? fit_of_row(sheet, roles, end - 1, end - 2) : upper;
    // A point of zeros adds nothing to the sums under it, and may be near the means.
    if (upper && lower && upper->chance < 1 && upper->is_sum != lower->is_sum) {
      return {end - 2, std::min(upper->chance, 1.0) * std::min(lower->chance, 1.0)};
    }
  }
  return {end - 1, fit_of_row(sheet, roles, end - 1, end - 1).value_or(Fit()).chance};
}

}  // namespace

void drop_summary_rows(Sheet& sheet, const ColumnRoles& roles, std::optional<std::size_t> told) {
  if (told) {
    if (*told >= sheet.rows.size()) throw DecodeError("has no rows but the --summary-rows");
    sheet.rows.resize(sheet.rows.size() - *told);
    return;
  }
  std::size_t end = sheet.rows.size();
  const auto has_value = [&end](const Feature& feature) {
    return !std::isnan(feature.values[end - 1]);
  };
  while (end > 1 && std::none_of(roles.features.begin(), roles.features.end(), has_value)) --end;
  const auto [first, chance] = find_summary(sheet, roles, end);
  const CsvRecord& record = sheet.rows[first];
  const std::size_t names = roles.names.value_or(0);
  if (chance < clear_chance) {
    sheet.notes.push_back("the summary from row " + std::to_string(record.row) + " (" +
                          excerpt(record.cells[names]) +
                          ") on holds sums or means, and is left out; --summary-rows 0 keeps it");
    sheet.rows.resize(first);
    return;
  }
  // The values cannot show a total of other rows than these.
  const bool is_called_total =
      is_one_of(record.cells.front(), {"total", "totals", "grand total", "sum", "average"});
  if (chance <= doubtful_chance || is_called_total) {
    sheet.reject(record, is_called_total ? 0 : names,
                 "and its row may hold sums or means; say --summary-rows " +
                     std::to_string(sheet.rows.size() - first) +
                     " to leave it out, or --summary-rows 0");
  }
}

}  // namespace llec::io
