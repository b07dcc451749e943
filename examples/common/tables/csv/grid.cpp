#include <common/tables/csv/grid.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include <common/files/pages.hpp>

namespace llec::io {
namespace {

void keep_first(std::size_t& first, std::size_t row) {
  first = std::min(first, row);
}

UnitUse& use_of(std::string_view unit, ColumnTally& tally) {
  for (UnitUse& use : tally.units) {
    if (use.unit == unit) return use;
  }
  return tally.units.emplace_back(UnitUse{std::string(unit)});
}

void merge(ColumnTally& all, const ColumnTally& part) {
  all.numbers += part.numbers;
  all.words += part.words;
  keep_first(all.first_missing, part.first_missing);
  keep_first(all.first_unread, part.first_unread);
  keep_first(all.first_one_way, part.first_one_way);
  keep_first(all.first_doubtful, part.first_doubtful);
  keep_first(all.first_bare_amount, part.first_bare_amount);
  for (const UnitUse& use : part.units) {
    UnitUse& joint = use_of(use.unit, all);
    keep_first(joint.first, use.first);
    keep_first(joint.first_amount, use.first_amount);
  }
}

/// Reads the cells of a sheet, and tallies them.
class Tallier {
 public:
  Tallier(const Sheet& sheet, DecimalMark mark)
      : mark_(mark),
        other_mark_(mark == DecimalMark::point ? DecimalMark::comma : DecimalMark::point),
        unusual_mark_(sheet.usual_mark() == DecimalMark::point ? ',' : '.') {}

  double read(std::string_view cell, std::size_t row, ColumnTally& tally) const {
    const CellNumber number = read_number(cell, mark_);
    if (!number.unit.empty()) {
      UnitUse& use = use_of(number.unit, tally);
      keep_first(use.first, row);
      if (std::abs(number.value) > 0) keep_first(use.first_amount, row);
    } else if (row < tally.first_bare_amount && std::abs(number.value) > 0) {
      tally.first_bare_amount = row;
    }
    if (std::isnan(number.value)) {
      count_unread(cell, row, tally);
    } else {
      ++tally.numbers;
      if (row < tally.first_one_way && number.has_mark) try_other_mark(cell, row, tally);
    }
    return number.value;
  }

 private:
  void count_unread(std::string_view cell, std::size_t row, ColumnTally& tally) const {
    if (is_missing(cell)) return keep_first(tally.first_missing, row);
    keep_first(tally.first_unread, row);
    const bool is_one_way = parse_cell(cell, other_mark_).has_value();
    ++(is_one_way ? tally.numbers : tally.words);
    if (is_one_way) keep_first(tally.first_one_way, row);
  }

  void try_other_mark(std::string_view cell, std::size_t row, ColumnTally& tally) const {
    if (!parse_cell(cell, other_mark_)) {
      tally.first_one_way = row;
    } else if (cell.find(unusual_mark_) != std::string_view::npos) {
      keep_first(tally.first_doubtful, row);
    }
  }

  DecimalMark mark_;
  DecimalMark other_mark_;
  char unusual_mark_;
};

}  // namespace

Grid read_grid(const Sheet& sheet, DecimalMark mark, int threads) {
  const std::size_t width = sheet.headings.size();
  std::vector<double> values = with_room_for<double>(sheet.rows.size() * width);
  values.resize(sheet.rows.size() * width);
  const Tallier tallier(sheet, mark);
  std::vector<std::vector<ColumnTally>> tallies(sheet.worker_count(threads));
  sheet.for_row_ranges(threads, [&](std::size_t begin, std::size_t end, std::size_t worker) {
    tallies[worker].resize(width);
    double* value = &values[begin * width];
    for (std::size_t row = begin; row < end; ++row) {
      CellReader cells(sheet.rows[row], sheet.delimiter);
      for (ColumnTally& tally : tallies[worker]) *value++ = tallier.read(cells.next(), row, tally);
    }
  });
  Grid grid{mark, std::move(values), std::vector<ColumnTally>(width)};
  for (const std::vector<ColumnTally>& own : tallies) {
    for (std::size_t i = 0; i < own.size(); ++i) merge(grid.columns[i], own[i]);
  }
  return grid;
}

}  // namespace llec::io
