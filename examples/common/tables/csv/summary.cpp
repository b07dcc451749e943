#include <common/tables/csv/summary.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include <common/files/text.hpp>
#include <llec/core/parallel.hpp>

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

/// Spares nearly all calls of the slow `grain_of`: a multiple of `grain` has no finer digit, and
/// a million times `grain` none within seven.
bool may_be_finer(double value, double grain) {
  const double size = std::abs(value);
  const double steps = size / grain;
  if (!(steps < 1e6)) return false;
  const auto whole = static_cast<double>(static_cast<std::int32_t>(steps + 0.25));
  return !(std::abs(size - whole * grain) <= 1e-14 * size);
}

/// Of a feature's values in the rows above a possible summary.
struct Totals {
  double count = 0;
  double sum = 0;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;
  double grain = HUGE_VAL;  ///< The finest.

  void add(double value) {
    if (std::isnan(value)) return;
    ++count;
    sum += value;
    least = std::min(least, value);
    most = std::max(most, value);
    if (may_be_finer(value, grain)) grain = std::min(grain, grain_of(value));
  }

  [[nodiscard]] double mean() const { return sum / count; }

  /// Fractions may have been rounded after they were added.
  [[nodiscard]] double drift() const { return grain < 1 ? grain * std::sqrt(count) : 0; }
};

/// The first rows of the features.
struct Body {
  std::size_t rows = 0;
  std::vector<Totals> totals;  ///< One per feature.

  /// Threads share out the columns, so that each sum is added in order.
  void extend(const Grid& grid, const std::vector<std::size_t>& features, std::size_t end,
              int threads) {
    constexpr std::size_t cells_per_thread = 1U << 16U;
    const std::size_t worth =
        std::min(features.size(), (end - rows) * features.size() / cells_per_thread);
    const int parts = worker_count(static_cast<std::ptrdiff_t>(worth), threads);
    const auto width = static_cast<std::ptrdiff_t>(features.size());
    totals.resize(features.size());
    parallel_for(parts, threads, [&](std::ptrdiff_t part, int /*worker*/) {
      const std::ptrdiff_t first = part * width / parts;
      std::vector<Totals> own(totals.begin() + first, totals.begin() + (part + 1) * width / parts);
      for (std::size_t row = rows; row < end; ++row) {
        const double* const values = &grid.values[row * grid.columns.size()];
        auto column = features.begin() + first;
        for (Totals& feature : own) feature.add(values[*column++]);
      }
      std::copy(own.begin(), own.end(), totals.begin() + first);
    });
    rows = end;
  }
};

double rounding_of(double value) {
  return std::max(std::min(grain_of(value), 1.0) / 2, 1e-6 * std::abs(value)) * 1.001;
}

enum class Match { none, mean, sum_among_values, sum };

Match match_of(double value, const Totals& above) {
  const double rounding = rounding_of(value);
  if (std::abs(value - above.sum) <= rounding + above.drift())
    return value < above.least || value > above.most ? Match::sum : Match::sum_among_values;
  const bool is_off = std::abs(value - above.mean()) > rounding + above.drift() / above.count;
  return is_off ? Match::none : Match::mean;
}

/// Of a `value` that matches the first `body` rows of its column.
double chance_of_match(double value, const Totals& above, const Grid& grid, std::size_t column,
                       std::size_t body) {
  const Match match = match_of(value, above);
  const double count = above.count;
  const double mean = above.mean();
  const double rounding = rounding_of(value);
  const double drift = match == Match::mean ? above.drift() / count : above.drift();
  if (match == Match::sum) {
    return std::min(
        1.0, std::max(above.grain, 2 * (rounding + drift)) / (2 * std::abs(value - mean) * count));
  }
  double deviation = 0;
  double alike = 0;
  for (std::size_t row = 0; row < body; ++row) {
    const double other = grid.at(row, column);
    if (std::isnan(other)) continue;
    deviation += std::abs(other - mean) / count;
    if (std::abs(other - value) <= rounding) ++alike;
  }
  const double window = std::max(grain_of(value), 2 * (rounding + drift));
  const double chance = deviation > 0 ? std::max(window / (2 * deviation), alike / count) : 1;
  // A mean betrays itself by more decimals than any point has.
  if (grain_of(value) < std::min(above.grain, 1.0) / 2) return std::min(chance, 1.0) / count;
  // Middling values go together, as in a row of ratings that are all 3, so they do not add up.
  return chance < 0.1 ? chance : 1;
}

/// Whether the row has no name, or a word under running numbers, unlike all of the first `body`.
bool is_named_apart(const Sheet& sheet, std::size_t names, std::size_t row, std::size_t body) {
  const auto kind = [&](std::size_t of) {
    const std::string name = sheet.cell(of, names);
    return std::pair(name.empty(), is_number(name));
  };
  const std::pair<bool, bool> own = kind(row);
  for (std::size_t other = 0; other < body; ++other) {
    if (kind(other) == own) return false;
  }
  return true;
}

/// Nothing if the row is no summary of `body`.
std::optional<Fit> fit_of_row(const Sheet& sheet, const Grid& grid, const ColumnRoles& roles,
                              std::size_t row, const Body& body) {
  std::vector<std::size_t> fitting;
  std::size_t sums = 0;
  std::size_t misfits = 0;
  for (std::size_t i = 0; i < roles.features.size(); ++i) {
    const double value = grid.at(row, roles.features[i]);
    if (std::isnan(value) || body.totals[i].count < 2) continue;
    const Match match = match_of(value, body.totals[i]);
    if (match == Match::sum) ++sums;
    if (match == Match::none) {
      ++misfits;
    } else {
      fitting.push_back(i);
    }
  }
  if (fitting.empty() || misfits > sums) return std::nullopt;
  double chance = 1;
  for (const std::size_t i : fitting) {
    const std::size_t column = roles.features[i];
    chance *= chance_of_match(grid.at(row, column), body.totals[i], grid, column, body.rows);
  }
  if (sums == 0 && body.rows < 8) chance *= 100;  // Small tables are often made up, and symmetric.
  if (roles.names && is_named_apart(sheet, *roles.names, row, body.rows))
    chance = std::min(chance, 1.0) * doubtful_chance;
  // Beside sums may stand a ratio, which fits neither.
  return Fit{misfits > 0 ? std::max(chance, doubtful_chance) : chance, sums > 0};
}

/// The first row of the summary that ends before the row `end`, and its chance.
std::pair<std::size_t, double> find_summary(const Sheet& sheet, const Grid& grid,
                                            const ColumnRoles& roles, std::size_t end,
                                            int threads) {
  Body body;
  const auto fit = [&](std::size_t row) { return fit_of_row(sheet, grid, roles, row, body); };
  if (end > 3) {
    body.extend(grid, roles.features, end - 2, threads);
    const std::optional<Fit> upper = fit(end - 2);
    const std::optional<Fit> lower = upper ? fit(end - 1) : upper;
    // A point of zeros adds nothing to the sums under it, and may be near the means.
    if (upper && lower && upper->chance < 1 && upper->is_sum != lower->is_sum) {
      return {end - 2, std::min(upper->chance, 1.0) * std::min(lower->chance, 1.0)};
    }
  }
  body.extend(grid, roles.features, end - 1, threads);
  return {end - 1, fit(end - 1).value_or(Fit()).chance};
}

}  // namespace

void drop_summary_rows(Sheet& sheet, const Grid& grid, const ColumnRoles& roles,
                       const CsvOptions& options) {
  if (const std::optional<std::size_t> told = options.summary_rows) {
    if (*told >= sheet.rows.size()) throw DecodeError("has no rows but the --summary-rows");
    sheet.rows.resize(sheet.rows.size() - *told);
    return;
  }
  std::size_t end = sheet.rows.size();
  const auto has_value = [&](std::size_t column) { return !std::isnan(grid.at(end - 1, column)); };
  while (end > 1 && std::none_of(roles.features.begin(), roles.features.end(), has_value)) --end;
  const auto [first, chance] = find_summary(sheet, grid, roles, end, options.threads);
  const std::size_t names = roles.names.value_or(0);
  if (chance < clear_chance) {
    sheet.notes.push_back("the summary from row " + std::to_string(sheet.rows[first].row) + " (" +
                          excerpt(sheet.cell(first, names)) +
                          ") on holds sums or means, and is left out; --summary-rows 0 keeps it");
    sheet.rows.resize(first);
    return;
  }
  // The values cannot show a total of other rows than these.
  const bool is_called_total =
      is_one_of(sheet.cell(first, 0), {"total", "totals", "grand total", "sum", "average"});
  if (chance <= doubtful_chance || is_called_total) {
    sheet.reject(first, is_called_total ? 0 : names,
                 "and its row may hold sums or means; say --summary-rows " +
                     std::to_string(sheet.rows.size() - first) +
                     " to leave it out, or --summary-rows 0");
  }
}

}  // namespace llec::io
