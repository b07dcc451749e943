#pragma once

#include <initializer_list>
#include <optional>
#include <string_view>

namespace llec::io {

enum class DecimalMark { point, comma };

/// A finite decimal number, perhaps with an exponent, with thousands set off by the other mark, a
/// space or an apostrophe, and with a unit. Nothing for any other text.
std::optional<double> parse_cell(std::string_view cell, DecimalMark mark);

struct CellNumber {
  double value;           ///< `parse_cell`, or NaN.
  bool has_mark;          ///< Whether that number has a point or a comma.
  std::string_view unit;  ///< `unit_of`.
};

CellNumber read_number(std::string_view cell, DecimalMark mark);

/// For where the file's decimal mark is not known yet. The point is tried first.
std::optional<double> by_either_mark(std::string_view cell);

/// By either mark.
bool is_number(std::string_view cell);

/// The per cent or currency sign in a cell, or an empty text.
std::string_view unit_of(std::string_view cell);

/// Empty, or what programs write for no value.
bool is_missing(std::string_view cell);

/// `words` are in lower case; the cell may be in any.
bool is_one_of(std::string_view cell, std::initializer_list<std::string_view> words);

}  // namespace llec::io
