#pragma once

#include <optional>
#include <string_view>

namespace llec::io {

enum class DecimalMark { point, comma };

/// A finite decimal number, perhaps with an exponent, and with thousands set off by the other mark,
/// a space or an apostrophe. Nothing for any other text.
std::optional<double> parse_cell(std::string_view cell, DecimalMark mark);

}  // namespace llec::io
