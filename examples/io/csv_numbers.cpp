#include <io/csv_numbers.hpp>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>

#include <io/bytes.hpp>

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

}  // namespace

std::optional<double> parse_cell(std::string_view cell, DecimalMark mark) {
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

}  // namespace llec::io
