#include <io/text.hpp>

#include <algorithm>
#include <cmath>
#include <locale>
#include <sstream>

#include <io/errors.hpp>

namespace llec::io {
namespace {

constexpr std::string_view replacement = "\xEF\xBF\xBD";

std::string hex(unsigned byte) {
  constexpr std::string_view digits = "0123456789abcdef";
  return {digits[byte >> 4U & 15U], digits[byte & 15U]};
}

struct Character {
  std::string_view bytes;
  char32_t code;  ///< The byte itself where not valid.
  bool valid;
};

Character first_character(std::string_view text) {
  const char32_t lead = unsigned_data(text)[0];
  const Character single{text.substr(0, 1), lead, lead < 0x80};
  const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < length) return single;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const char32_t next = unsigned_data(text)[i];
    if ((next & 0xC0U) != 0x80) return single;
    code = code << 6U | (next & 0x3FU);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  if (overlong || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return single;
  return {text.substr(0, length), code, true};
}

/// Joins `spell(character)` over the text.
template <class Spell>
std::string respell(std::string_view text, const Spell& spell) {
  std::string result;
  while (!text.empty()) {
    const Character character = first_character(text);
    result += spell(character);
    text.remove_prefix(character.bytes.size());
  }
  return result;
}

void append_utf8(std::string& text, std::uint64_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  unsigned following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(0xFF80U >> following | code >> (6 * following));
  while (following-- > 0) text += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
}

std::string from_utf16(ByteView file, Endian order) {
  if (file.size() % 2 != 0) throw DecodeError("the UTF-16 text ends in half a character");
  std::string text;
  for (std::size_t at = 0; at < file.size(); at += 2) {
    std::uint64_t code = load_integer(file.substr(at, 2), order);
    const std::uint64_t next = load_integer(file.substr(at + 2, 2), order);
    if (code >> 10U == 0x36 && next >> 10U == 0x37) {  // A surrogate pair.
      code = 0x10000 + ((code & 0x3FFU) << 10U | (next & 0x3FFU));
      at += 2;
    }
    append_utf8(text, code);
  }
  return text;
}

std::string to_utf8(ByteView file) {
  // Text that starts with an ASCII character shows that it is UTF-16 even without a mark.
  const std::size_t zero = file.substr(0, 2).find('\0');
  if (starts_with(file, "\xFF\xFE") || zero == 1) return from_utf16(file, Endian::little);
  if (starts_with(file, "\xFE\xFF") || zero == 0) return from_utf16(file, Endian::big);
  return std::string(file);
}

}  // namespace

std::string json_string(std::string_view text) {
  const auto escape = [](const Character& c) {
    if (!c.valid) return std::string(replacement);
    if (c.code == '"' || c.code == '\\') return "\\" + std::string(c.bytes);
    return c.code < 0x20 || c.code == '<' ? "\\u00" + hex(c.code) : std::string(c.bytes);
  };
  return '"' + respell(text, escape) + '"';
}

std::string json_number(double value) {
  if (!std::isfinite(value)) return "null";
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(10);
  text << value;
  return text.str();
}

std::string valid_utf8(std::string_view text) {
  return respell(text, [](const Character& c) { return c.valid ? c.bytes : replacement; });
}

std::string printable(std::string_view text) {
  return respell(text, [](const Character& c) {
    const bool control = c.code < 0x20 || (c.code >= 0x7F && c.code < 0xA0);
    return c.valid && !control ? std::string(c.bytes) : "\\x" + hex(c.code);
  });
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 40;
  return '"' + printable(text.substr(0, longest)) + (text.size() > longest ? "...\"" : "\"");
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string_view trimmed(std::string_view text) {
  constexpr std::string_view space = " \t\n\v\f\r";
  const std::size_t first = text.find_first_not_of(space);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(space) + 1 - first);
}

std::string decode_text(ByteView file) {
  char32_t previous = 0;
  return respell(to_utf8(file), [&previous](const Character& c) -> std::string_view {
    const bool after_return = previous == '\r';
    previous = c.code;
    // 0x1A is the mark that DOS programs put at the end of a file.
    if (c.code == 0xFEFF || c.code == 0x1A || (c.code == '\n' && after_return)) return "";
    if (c.code == '\r') return "\n";
    return c.code == 0xA0 ? " " : c.bytes;
  });
}

std::string_view take_until(std::string_view& rest, std::string_view separators) {
  const std::string_view taken = rest.substr(0, rest.find_first_of(separators));
  rest.remove_prefix(std::min(taken.size() + 1, rest.size()));
  return taken;
}

void Line::reject(const std::string& rule) const {
  throw DecodeError("line " + std::to_string(number) + " is " + excerpt(text) + ", but must " +
                    rule);
}

std::vector<Line> filled_lines(std::string_view text) {
  std::vector<Line> lines;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = trimmed(take_until(text, "\n"));
    if (!line.empty()) lines.push_back({number, line});
  }
  return lines;
}

}  // namespace llec::io
