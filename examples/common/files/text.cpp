#include <common/files/text.hpp>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include <common/files/errors.hpp>
#include <llec/core/errors.hpp>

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

/// Returns the end of what it wrote.
std::uint8_t* store_utf8(std::uint64_t code, std::uint8_t* at) {
  if (code < 0x80) {
    *at++ = static_cast<std::uint8_t>(code);
    return at;
  }
  unsigned following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  *at++ = static_cast<std::uint8_t>(0xFF80U >> following | code >> (6 * following));
  while (following-- > 0)
    *at++ = static_cast<std::uint8_t>(0x80U | (code >> (6 * following) & 0x3FU));
  return at;
}

Buffer from_utf16(ByteView file, Endian order) {
  if (file.size() % 2 != 0) throw DecodeError("the UTF-16 text ends in half a character");
  const auto unit_at = [file, order](std::size_t at) {
    return at < file.size() ? load_integer({file.data() + at, 2}, order) : 0;
  };
  Buffer text(file.size() / 2 * 3);
  std::uint8_t* end = text.data();
  for (std::size_t at = 0; at < file.size(); at += 2) {
    std::uint64_t code = unit_at(at);
    if (code >> 10U == 0x36 && unit_at(at + 2) >> 10U == 0x37) {  // A surrogate pair.
      at += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U | (unit_at(at) & 0x3FFU));
    }
    end = store_utf8(code, end);
  }
  text.truncate(static_cast<std::size_t>(end - text.data()));
  return text;
}

Buffer to_utf8(Buffer file) {
  const ByteView bytes = file.view();
  // Text that starts with an ASCII character shows that it is UTF-16 even without a mark.
  const std::size_t zero = bytes.substr(0, 2).find('\0');
  if (starts_with(bytes, "\xFF\xFE") || zero == 1) return from_utf16(bytes, Endian::little);
  if (starts_with(bytes, "\xFE\xFF") || zero == 0) return from_utf16(bytes, Endian::big);
  return file;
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
  return std::isfinite(value) ? llec::detail::real_text(value, 10) : "null";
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

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& letter : result) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return result;
}

std::string decode_text(ByteView file) {
  return std::string(decode_text(Buffer(file)).view());
}

Buffer decode_text(Buffer file) {
  Buffer text = to_utf8(std::move(file));
  std::size_t size = 0;
  const auto append = [&](std::string_view piece) {  // It never overtakes the reading.
    std::uint8_t* const place = text.data() + size;
    if (place != unsigned_data(piece)) std::memmove(place, piece.data(), piece.size());
    size += piece.size();
  };
  for (std::string_view rest = text.view(); !rest.empty();) {
    const std::size_t plain = find_marked(rest, [](std::uint64_t word) {
      return (word & 0x8080808080808080) | mark_first('\r', word) | mark_first('\x1A', word);
    });
    append(rest.substr(0, plain));
    rest.remove_prefix(plain);
    if (rest.empty()) break;
    const Character c = first_character(rest);
    rest.remove_prefix(starts_with(rest, "\r\n") ? 2 : c.bytes.size());
    // 0x1A is the mark that DOS programs put at the end of a file.
    if (c.code == 0xFEFF || c.code == 0x1A) continue;
    append(c.code == '\r' ? "\n" : c.code == 0xA0 ? " " : c.bytes);
  }
  text.truncate(size);
  return text;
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

bool is_text(ByteView file) {
  // UTF-16 is decoded in pairs of bytes.
  const std::string text = decode_text(file.substr(0, file.size() / 2 * 2));
  return std::none_of(text.begin(), text.end(),
                      [](unsigned char c) { return c < ' ' && c != '\t' && c != '\n'; });
}

}  // namespace llec::io
