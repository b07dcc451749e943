#include <io/csv_numbers.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>

#include <io/bytes.hpp>
#include <io/text.hpp>

namespace llec::io {
namespace {

bool take(std::string_view& rest, std::string_view prefix) {
  if (!starts_with(rest, prefix)) return false;
  rest.remove_prefix(prefix.size());
  return true;
}

/// Moves the leading digits of `rest` to `plain`, and counts them.
std::size_t take_digits(std::string_view& rest, std::string& plain) {
  std::size_t count = 0;
  while (count < rest.size() && rest[count] >= '0' && rest[count] <= '9') ++count;
  plain += rest.substr(0, count);
  rest.remove_prefix(count);
  return count;
}

void take_sign(std::string_view& rest, std::string& plain) {
  constexpr std::string_view typeset_minus = "\xE2\x88\x92";
  if (!take(rest, "+") && (take(rest, "-") || take(rest, typeset_minus))) plain += '-';
}

bool take_thousands_mark(std::string_view& rest, DecimalMark mark) {
  constexpr std::string_view narrow_space = "\xE2\x80\xAF";
  constexpr std::string_view typeset_apostrophe = "\xE2\x80\x99";
  return take(rest, mark == DecimalMark::point ? "," : ".") || take(rest, " ") || take(rest, "'") ||
         take(rest, narrow_space) || take(rest, typeset_apostrophe);
}

std::optional<double> parse_bare(std::string_view cell, DecimalMark mark) {
  std::string plain;
  take_sign(cell, plain);
  const bool starts_with_zero = starts_with(cell, "0");
  std::size_t digits = take_digits(cell, plain);
  while (digits >= 1 && digits <= 3 && !starts_with_zero && take_thousands_mark(cell, mark)) {
    if (take_digits(cell, plain) != 3) return std::nullopt;
  }
  if (take(cell, mark == DecimalMark::point ? "." : ",")) {
    plain += '.';
    digits += take_digits(cell, plain);
  }
  if (take(cell, "e") || take(cell, "E")) {
    plain += 'e';
    take_sign(cell, plain);
    if (take_digits(cell, plain) == 0) return std::nullopt;
  }
  if (digits == 0 || !cell.empty()) return std::nullopt;
  const double value = std::strtod(plain.c_str(), nullptr);  // The programs keep the C locale.
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

bool is_unit(std::string_view sign) {
  const auto is_within = [sign](std::string_view first, std::string_view last) {
    return sign.size() == first.size() && sign >= first && sign <= last;
  };
  const std::size_t country = sign.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ");  // As in US$.
  return (country <= 2 && sign.substr(country) == "$") || is_within("\u00A2", "\u00A5") ||
         is_within("\u20A0", "\u20BF") || is_one_of(sign, {"%", "\u2030", "\u0E3F", "\uFFE5"}) ||
         is_one_of(sign, {"\x80", "\xA3", "\xA5"});  // Euro, pound and yen in Windows-1252.
}

}  // namespace

std::string_view unit_of(std::string_view cell) {
  if (starts_with(cell, "(") && cell.back() == ')') cell = cell.substr(1, cell.size() - 2);
  std::string sign;
  take_sign(cell, sign);
  const std::size_t last_digit = cell.find_last_of("0123456789.,)");
  if (last_digit == std::string_view::npos) return {};
  std::string_view unit = trimmed(cell.substr(last_digit + 1));
  if (unit.empty()) {
    unit = cell.substr(0, std::min(cell.find_first_of("0123456789.,(+- "), cell.find("\u2212")));
  }
  return !unit.empty() && is_unit(unit) ? unit : std::string_view();
}

std::optional<double> parse_cell(std::string_view cell, DecimalMark mark) {
  if (const std::optional<double> value = parse_bare(cell, mark)) return value;
  const std::string_view unit = unit_of(cell);
  if (unit.empty()) return std::nullopt;
  const auto at = static_cast<std::size_t>(unit.data() - cell.data());
  std::string bare(trimmed(cell.substr(0, at)));
  bare += trimmed(cell.substr(at + unit.size()));
  // Accounts put a negative amount in brackets.
  if (bare.front() == '(' && bare.back() == ')') bare = '-' + bare.substr(1, bare.size() - 2);
  return parse_bare(bare, mark);
}

bool is_number(std::string_view cell) {
  return parse_cell(cell, DecimalMark::point) || parse_cell(cell, DecimalMark::comma);
}

bool is_missing(std::string_view cell) {
  return is_one_of(cell, {"", "na", "n/a", "#n/a", "nan", "null", "none", "-", "?", "inf", "-inf"});
}

bool is_one_of(std::string_view cell, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), lower_case(cell)) != words.end();
}

}  // namespace llec::io
