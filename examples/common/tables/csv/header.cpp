#include <common/tables/csv/header.hpp>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include <common/files/errors.hpp>
#include <common/files/text.hpp>
#include <common/tables/csv/numbers.hpp>

namespace llec::io {
namespace {

using Row = std::vector<std::string>;

std::vector<double> numbers_in(const Row& cells) {
  std::vector<double> numbers;
  for (const std::string& cell : cells) {
    if (const std::optional<double> value = by_either_mark(cell)) numbers.push_back(*value);
  }
  return numbers;
}

bool has_mark(std::string_view cell) {
  return std::any_of(cell.begin(), cell.end(), [](char c) { return c == '.' || c == ','; });
}

bool is_year(double value) {
  return value >= 1900 && value <= 2100 && value == std::floor(value);
}

/// Three or more numbers in nearly equal steps, or two years at most a decade apart.
bool is_series(const std::vector<double>& numbers) {
  if (numbers.size() < 2) return false;
  std::vector<double> steps(numbers.size());
  std::adjacent_difference(numbers.begin(), numbers.end(), steps.begin());
  const auto [least, most] = std::minmax_element(steps.begin() + 1, steps.end());
  if (*least * *most <= 0 || *most - *least > 0.1 * std::abs(*most)) return false;
  return numbers.size() > 2 ||
         (is_year(numbers[0]) && is_year(numbers[1]) && std::abs(*most) <= 10);
}

/// What holds for every number of the first row, against the column under it.
struct Contrast {
  bool is_far = true;
  bool is_only_year = true;
  bool is_only_whole = true;
};

/// The numbers of a column, under the first row.
struct Below {
  std::size_t count = 0;
  std::size_t years = 0;
  std::size_t fractions = 0;
  double least = HUGE_VAL;
  double most = -HUGE_VAL;

  void add(std::string_view cell) {
    const std::optional<double> value = by_either_mark(cell);
    if (!value) return;
    ++count;
    years += is_year(*value) ? 1U : 0U;
    fractions += has_mark(cell) ? 1U : 0U;
    least = std::min(least, *value);
    most = std::max(most, *value);
  }
};

std::vector<Below> sample_below(RecordIterator first, RecordIterator end, char delimiter) {
  constexpr std::ptrdiff_t sample_rows = 1000;
  end = first + std::min(end - first, sample_rows);
  std::vector<Below> columns(first->width);
  for (auto row = first + 1; row != end; ++row) {
    CellReader cells(*row, delimiter);
    for (std::size_t i = 0; i < columns.size() && cells.has_next(); ++i)
      columns[i].add(cells.next());
  }
  return columns;
}

Contrast contrast_with_columns(const Row& first, const std::vector<Below>& columns) {
  Contrast all;
  for (std::size_t column = 0; column < first.size(); ++column) {
    const std::optional<double> top = by_either_mark(first[column]);
    const Below& below = columns[column];
    if (!top || below.count == 0) continue;
    const double gap = std::max(below.least - *top, *top - below.most);
    all.is_far &= below.count >= 4 && gap > 3 * (below.most - below.least);
    all.is_only_year &= is_year(*top) && 4 * below.years < below.count;
    all.is_only_whole &= !has_mark(first[column]) && 4 * below.fractions > 3 * below.count;
  }
  return all;
}

/// Whether the cells from `start` on are 0, 1, 2 and so on.
bool counts_from_zero(const Row& cells, std::size_t start) {
  for (std::size_t i = start; i < cells.size(); ++i) {
    if (cells[i] != std::to_string(i - start)) return false;
  }
  return cells.size() > 1;
}

}  // namespace

bool is_numbered_header(RecordIterator first, RecordIterator end, char delimiter,
                        std::vector<std::string>& notes) {
  const Row top = cells_of(*first, delimiter);
  const std::string& corner = top.front();
  const Row second = cells_of(*(first + 1), delimiter);
  // As pandas writes unnamed columns.
  if (corner.empty() && counts_from_zero(top, 1)) return true;
  // No values could tell "name,1,2" from the row "a,3,4" under it.
  if (is_one_of(corner, {"id", "name", "index", "sample"})) return true;
  const std::vector<double> numbers = numbers_in(top);
  if (numbers.empty()) return false;

  const Contrast contrast = contrast_with_columns(top, sample_below(first, end, delimiter));
  const bool word_over_number =
      !is_missing(corner) && !is_number(corner) && is_number(second.front());
  const bool is_only_series = is_series(numbers) && !is_series(numbers_in(second));
  const std::string row =
      "row " + std::to_string(first->row) + ", which starts with " + excerpt(corner);
  if (is_only_series &&
      (contrast.is_far || (contrast.is_only_year &&
                           (numbers.size() > 2 || contrast.is_only_whole || word_over_number)))) {
    notes.push_back(row + ", is read as the header; --no-header makes it a point");
    return true;
  }

  // Small numbers, such as ranks and ratings, fall into a series by chance.
  const bool is_long = numbers.size() > 3 && std::min(numbers.front(), numbers.back()) > 10;
  const bool rises =
      numbers.size() > 1 &&
      std::adjacent_find(numbers.begin(), numbers.end(), std::greater_equal<>()) == numbers.end();
  const bool may_be_series =
      is_only_series && (is_long || contrast.is_only_year || contrast.is_only_whole);
  const bool may_be_bands =
      contrast.is_far && rises && (contrast.is_only_whole || numbers.size() > 3);
  const bool may_be_years = contrast.is_only_year && (contrast.is_far || contrast.is_only_whole);
  const bool may_be_places =
      counts_from_zero(top, 0) && std::any_of(second.begin(), second.end(), has_mark);
  if (word_over_number || may_be_series || may_be_bands || may_be_years || may_be_places) {
    throw DecodeError(row + ", may be a header or data; say --header or --no-header");
  }
  return false;
}

}  // namespace llec::io
