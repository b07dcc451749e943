#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <common/files/bytes.hpp>

namespace llec::io {

/// `text` as a JSON string, quotes included, that is also safe inside an HTML script element.
/// Bytes that are not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);

/// Ten significant digits; null for NaN and infinity, which JSON lacks.
std::string json_number(double value);

/// `text` with each byte that is not UTF-8 replaced by U+FFFD.
std::string valid_utf8(std::string_view text);

/// `text` for a terminal: control characters and bytes that are not UTF-8 are spelled \xNN.
std::string printable(std::string_view text);

/// The start of `text` in quotes, for an error message.
std::string excerpt(std::string_view text);

/// "1 colour", "2 colours".
std::string counted(std::size_t count, const std::string& noun);

/// ASCII letters only.
std::string lower_case(std::string_view text);

/// Without leading and trailing white space.
inline std::string_view trimmed(std::string_view text) {
  const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

/// A text file without its byte-order mark, converted from UTF-16 if need be, with every kind of
/// line end as \n and no-break spaces as plain ones.
std::string decode_text(ByteView file);

/// The same in the file's own memory, unless it is UTF-16.
Buffer decode_text(Buffer file);

/// Removes the text up to the first of `separators`, and that separator, and returns the text.
std::string_view take_until(std::string_view& rest, std::string_view separators);

struct Line {
  std::size_t number;
  std::string_view text;

  /// Throws DecodeError: this line must `rule`.
  [[noreturn]] void reject(const std::string& rule) const;
};

/// The lines that are not blank, trimmed.
std::vector<Line> filled_lines(std::string_view text);

/// Whether a file, or its start, has no control characters but tabs and line ends.
bool is_text(ByteView file);

}  // namespace llec::io
