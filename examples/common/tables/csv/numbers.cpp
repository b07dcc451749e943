#include <common/tables/csv/numbers.hpp>

#include <algorithm>
#include <array>
#include <cfloat>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <string>

#include <common/files/bytes.hpp>
#include <common/files/text.hpp>

namespace llec::io {
namespace {

constexpr double no_number = std::numeric_limits<double>::quiet_NaN();
constexpr std::string_view typeset_minus = "\xE2\x88\x92";

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool take(std::string_view& rest, char wanted) {
  if (rest.empty() || rest.front() != wanted) return false;
  rest.remove_prefix(1);
  return true;
}

bool take(std::string_view& rest, std::string_view prefix) {
  if (rest.empty() || rest.front() != prefix.front() || !starts_with(rest, prefix)) return false;
  rest.remove_prefix(prefix.size());
  return true;
}

/// Appends the leading digits of `rest` to `number`, which may wrap around, and counts them.
std::size_t take_digits(std::string_view& rest, std::uint64_t& number) {
  std::size_t count = 0;
  for (; count < rest.size() && is_digit(rest[count]); ++count)
    number = 10 * number + static_cast<std::uint64_t>(rest[count] - '0');
  rest.remove_prefix(count);
  return count;
}

/// Whether it was a minus.
inline bool take_sign(std::string_view& rest) {
  return !take(rest, '+') && (take(rest, '-') || take(rest, typeset_minus));
}

bool take_thousands_space(std::string_view& rest) {
  constexpr std::string_view narrow_space = "\xE2\x80\xAF";
  constexpr std::string_view typeset_apostrophe = "\xE2\x80\x99";
  return take(rest, ' ') || take(rest, '\'') || take(rest, narrow_space) ||
         take(rest, typeset_apostrophe);
}

/// The digits of a number, times a power of ten.
struct Decimal {
  std::uint64_t digits = 0;  ///< Right only for a `count` of up to 19.
  std::size_t count = 0;
  std::int64_t power = 0;
};

bool take_exponent(std::string_view& rest, Decimal& decimal) {
  const bool is_negative = take_sign(rest);
  if (rest.empty() || !is_digit(rest.front())) return false;
  constexpr std::int64_t beyond_any_text = std::int64_t{1} << 56U;
  std::int64_t exponent = 0;
  for (; !rest.empty() && is_digit(rest.front()); rest.remove_prefix(1))
    exponent = std::min(10 * exponent + (rest.front() - '0'), beyond_any_text);
  decimal.power += is_negative ? -exponent : exponent;
  return true;
}

/// Of text that is a number in the C locale, and in range.
std::optional<double> from_plain([[maybe_unused]] std::string_view text) {
#ifdef __cpp_lib_to_chars
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc{} && end == text.data() + text.size()) return value;
#endif
  return std::nullopt;
}

/// The nearest double to a number without a sign, by the standard library. NaN if it overflows.
double round_long_number(std::string_view text, const Decimal& decimal, DecimalMark mark) {
  if (mark == DecimalMark::point) {
    if (const std::optional<double> value = from_plain(text)) return *value;
  }
  std::string plain(decimal.count, '0');
  for (char& digit : plain) {
    while (!is_digit(text.front())) text.remove_prefix(1);
    digit = text.front();
    text.remove_prefix(1);
  }
  (plain += 'e') += std::to_string(decimal.power);
  if (const std::optional<double> value = from_plain(plain)) return *value;
  const double value = std::strtod(plain.c_str(), nullptr);  // It tells underflow from overflow.
  return std::isfinite(value) ? value : no_number;
}

double magnitude_of(std::string_view text, const Decimal& decimal, DecimalMark mark) {
  static constexpr std::array<double, 23> powers{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                 1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  const auto places = static_cast<std::size_t>(std::abs(decimal.power));
  if (FLT_EVAL_METHOD != 0 || decimal.count > 15 || places >= powers.size())
    return round_long_number(text, decimal, mark);
  // Both operands are exact, so the one rounding gives the nearest double (Clinger's rule).
  const auto digits = static_cast<double>(static_cast<std::int64_t>(decimal.digits));
  return decimal.power < 0 ? digits / powers[places] : digits * powers[places];
}

struct BareNumber {
  double value = no_number;
  bool has_mark = false;
};

BareNumber parse_bare(std::string_view cell, DecimalMark mark) {
  const bool is_negative = take_sign(cell);
  const std::string_view text = cell;
  const bool by_point = mark == DecimalMark::point;
  Decimal decimal;
  decimal.count = take_digits(cell, decimal.digits);
  bool has_mark = false;
  const bool may_be_grouped = decimal.count >= 1 && decimal.count <= 3;
  while (!cell.empty()) {
    if (take(cell, by_point ? '.' : ',')) {
      has_mark = true;
      const std::size_t places = take_digits(cell, decimal.digits);
      decimal.count += places;
      decimal.power = -static_cast<std::int64_t>(places);
      break;
    }
    if (!may_be_grouped || text.front() == '0') break;
    if (take(cell, by_point ? ',' : '.')) {
      has_mark = true;
    } else if (!take_thousands_space(cell)) {
      break;
    }
    if (take_digits(cell, decimal.digits) != 3) return {};
    decimal.count += 3;
  }
  if ((take(cell, 'e') || take(cell, 'E')) && !take_exponent(cell, decimal)) return {};
  if (decimal.count == 0 || !cell.empty()) return {};
  const double magnitude = magnitude_of(text, decimal, mark);
  return {is_negative ? -magnitude : magnitude, has_mark};
}

/// `unit` is a part of `cell`.
BareNumber parse_amount(std::string_view cell, std::string_view unit, DecimalMark mark) {
  const auto at = static_cast<std::size_t>(unit.data() - cell.data());
  std::string bare(trimmed(cell.substr(0, at)));
  bare += trimmed(cell.substr(at + unit.size()));
  // Accounts put a negative amount in brackets.
  if (bare.front() == '(' && bare.back() == ')') bare = '-' + bare.substr(1, bare.size() - 2);
  return parse_bare(bare, mark);
}

bool is_unit(std::string_view sign) {
  const auto is_within = [sign](std::string_view first, std::string_view last) {
    return sign.size() == first.size() && sign >= first && sign <= last;
  };
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };  // As in US$.
  const auto country = static_cast<std::size_t>(
      std::find_if_not(sign.begin(), sign.end(), is_capital) - sign.begin());
  return (country <= 2 && sign.substr(country) == "$") || is_within("\u00A2", "\u00A5") ||
         is_within("\u20A0", "\u20BF") || is_one_of(sign, {"%", "\u2030", "\u0E3F", "\uFFE5"}) ||
         is_one_of(sign, {"\x80", "\xA3", "\xA5"});  // Euro, pound and yen in Windows-1252.
}

}  // namespace

std::string_view unit_of(std::string_view cell) {
  if (starts_with(cell, "(") && cell.back() == ')') cell = cell.substr(1, cell.size() - 2);
  take_sign(cell);
  const auto is_numeral = [](char c) { return is_digit(c) || c == '.' || c == ','; };
  std::size_t end = cell.size();
  while (end > 0 && !is_numeral(cell[end - 1]) && cell[end - 1] != ')') --end;
  if (end == 0) return {};
  std::string_view unit = trimmed(cell.substr(end));
  if (unit.empty()) {
    const auto opens_number = [&](char c) {
      return is_numeral(c) || c == '(' || c == '+' || c == '-' || c == ' ';
    };
    const auto start = std::find_if(cell.begin(), cell.end(), opens_number) - cell.begin();
    unit = cell.substr(0, static_cast<std::size_t>(start));
    unit = unit.substr(0, unit.find(typeset_minus));
  }
  return !unit.empty() && is_unit(unit) ? unit : std::string_view();
}

CellNumber read_number(std::string_view cell, DecimalMark mark) {
  BareNumber number = parse_bare(cell, mark);
  const std::string_view unit = std::isnan(number.value) ? unit_of(cell) : std::string_view();
  if (!unit.empty()) number = parse_amount(cell, unit, mark);
  return {number.value, number.has_mark, unit};
}

std::optional<double> parse_cell(std::string_view cell, DecimalMark mark) {
  const double value = read_number(cell, mark).value;
  return std::isnan(value) ? std::nullopt : std::optional(value);
}

std::optional<double> by_either_mark(std::string_view cell) {
  const std::optional<double> value = parse_cell(cell, DecimalMark::point);
  return value ? value : parse_cell(cell, DecimalMark::comma);
}

bool is_number(std::string_view cell) {
  return by_either_mark(cell).has_value();
}

bool is_missing(std::string_view cell) {
  return is_one_of(cell, {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?", "inf", "-inf"});
}

bool is_one_of(std::string_view cell, std::initializer_list<std::string_view> words) {
  const auto is_same = [](char own, char lower) {
    return (own >= 'A' && own <= 'Z' ? own - 'A' + 'a' : own) == lower;
  };
  return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
    return std::equal(cell.begin(), cell.end(), word.begin(), word.end(), is_same);
  });
}

}  // namespace llec::io
