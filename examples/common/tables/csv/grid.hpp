#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <vector>

#include <common/tables/csv/numbers.hpp>
#include <common/tables/csv/sheet.hpp>

namespace llec::io {

/// The first row of a kind that a column lacks. It comes after all others.
inline constexpr std::size_t no_row = std::numeric_limits<std::size_t>::max();

struct UnitUse {
  std::string unit;
  std::size_t first = no_row;
  std::size_t first_amount = no_row;  ///< The first number other than 0.
};

/// What the rules need to know of a column's text, so that they need not read it again. Rows are
/// indices into the sheet's. Aligned, so that the tallies of two threads share no cache line.
struct alignas(64) ColumnTally {
  std::size_t numbers = 0;  ///< By either mark.
  std::size_t words = 0;    ///< Neither numbers nor missing.
  std::size_t first_missing = no_row;
  std::size_t first_unread = no_row;       ///< A word, or a number by the other mark only.
  std::size_t first_one_way = no_row;      ///< A number by just one of the marks.
  std::size_t first_doubtful = no_row;     ///< Before that, one like 1,234 with an unusual mark.
  std::size_t first_bare_amount = no_row;  ///< A number other than 0, without a unit.
  std::vector<UnitUse> units;
};

/// Every cell of a sheet as a number.
struct Grid {
  DecimalMark mark = DecimalMark::point;
  std::vector<double> values;  ///< Row by row; NaN where the cell is no number by `mark`.
  std::vector<ColumnTally> columns;

  [[nodiscard]] std::size_t rows() const { return values.size() / columns.size(); }
  [[nodiscard]] double at(std::size_t row, std::size_t column) const {
    return values[row * columns.size() + column];
  }
};

/// The one pass over all the cells. The result does not depend on `threads`.
Grid read_grid(const Sheet& sheet, DecimalMark mark, int threads);

}  // namespace llec::io
