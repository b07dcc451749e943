// The JSON reader has a file to itself because its library is slow to compile.

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <set>

#include <nlohmann/json.hpp>

#include <io/palette_file.hpp>
#include <io/text.hpp>

namespace llec::io::detail {
namespace {

using Json = nlohmann::json;

/// A key given twice would otherwise lose one of its values without a word.
Json parse_without_repeats(const std::string& text) {
  std::vector<std::set<std::string>> keys;
  const auto check = [&keys](int depth, Json::parse_event_t event, const Json& value) {
    if (depth > 64) throw DecodeError("the JSON is nested too deeply for a palette");
    if (event == Json::parse_event_t::object_start) keys.emplace_back();
    if (event == Json::parse_event_t::object_end) keys.pop_back();
    if (event == Json::parse_event_t::key && !keys.back().insert(value.get<std::string>()).second) {
      throw DecodeError("the key " + excerpt(value.get<std::string>()) + " is given twice");
    }
    return true;
  };
  // The library would take a zero byte for the end of the text.
  if (text.find('\0') != std::string::npos) throw DecodeError("invalid JSON: it has a zero byte");
  // Bytes of another encoding can only be in names, which are not used.
  const std::string unicode = valid_utf8(text);
  try {
    return Json::parse(unicode, check, /*allow_exceptions=*/true, /*ignore_comments=*/true);
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();  // Starts with a bracketed code.
    throw DecodeError((unicode == text ? "invalid JSON:" : "invalid JSON, and not UTF-8:") +
                      printable(message.substr(message.find(']') + 1, 200)));
  }
}

/// The members whose key, in any case, is one of `names`.
std::vector<const Json*> members(const Json& object, std::initializer_list<const char*> names) {
  std::vector<const Json*> found;
  if (!object.is_object()) return found;
  for (const char* name : names) {
    for (auto member = object.begin(); member != object.end(); ++member) {
      if (lower_case(trimmed(member.key())) == name) found.push_back(&member.value());
    }
  }
  return found;
}

/// 17, 17.0 or "17".
std::optional<std::uint8_t> from_channel(const Json& given) {
  const Json value =
      given.is_string() ? Json::parse(given.get<std::string>(), nullptr, /*allow_exceptions=*/false)
                        : Json(given);
  const double number = value.is_number() ? value.get<double>() : -1;
  if (number < 0 || number > 255 || number != std::floor(number)) return std::nullopt;
  return static_cast<std::uint8_t>(number);
}

std::optional<Rgba> from_channels(const std::vector<const Json*>& channels) {
  if (channels.size() != 3 && channels.size() != 4) return std::nullopt;
  std::array<std::uint8_t, 4> values{0, 0, 0, 255};
  for (std::size_t i = 0; i < channels.size(); ++i) {
    const std::optional<std::uint8_t> value = from_channel(*channels[i]);
    if (!value) return std::nullopt;
    values[i] = *value;
  }
  // 1.0 may be the top of a scale from 0 to 1: as alpha, or where no channel is higher.
  const bool could_be_unit_scale = std::max({values[0], values[1], values[2]}) <= 1;
  for (std::size_t i = could_be_unit_scale ? 0 : 3; i < channels.size(); ++i) {
    if (values[i] == 1 && !channels[i]->is_number_integer()) return std::nullopt;
  }
  return Rgba{values[0], values[1], values[2], values[3]};
}

std::optional<Rgba> from_value(const Json& value) {
  if (value.is_string()) return parse_color(value.get<std::string>());
  std::vector<const Json*> channels;
  if (value.is_array()) {
    for (const Json& channel : value) channels.push_back(&channel);
    return from_channels(channels);
  }
  for (const auto& [letter, word] : {std::pair{"r", "red"}, {"g", "green"}, {"b", "blue"}}) {
    const std::vector<const Json*> found = members(value, {letter, word});
    if (found.size() != 1) return std::nullopt;
    channels.push_back(found[0]);
  }
  for (const Json* alpha : members(value, {"a", "alpha"})) channels.push_back(alpha);
  return from_channels(channels);
}

/// An entry may spell its colour in several ways, which must then agree.
Rgba from_entry(const Json& entry, std::size_t number) {
  const std::string subject =
      "colour " + std::to_string(number) + " is " + printable(entry.dump().substr(0, 80));
  std::vector<const Json*> spellings = members(entry, {"color", "colour", "hex", "rgb", "rgba"});
  if (spellings.empty() ||
      !members(entry, {"r", "g", "b", "a", "red", "green", "blue", "alpha"}).empty()) {
    spellings.push_back(&entry);
  }
  std::optional<Rgba> agreed;
  for (const Json* spelling : spellings) {
    const std::optional<Rgba> color = from_value(*spelling);
    if (!color) {
      throw DecodeError(subject + R"(, but must be "#rrggbb", "#rrggbbaa", or 3 or 4 whole )"
                                  "numbers from 0 to 255");
    }
    if (agreed && *agreed != *color) throw DecodeError(subject + ", whose values disagree");
    agreed = color;
  }
  return agreed.value();
}

}  // namespace

Palette parse_json_palette(const std::string& text) {
  const Json document = parse_without_repeats(text);
  const std::vector<const Json*> lists = document.is_array()
                                             ? std::vector{&document}
                                             : members(document, {"colors", "colours", "palette"});
  const Json* list = nullptr;
  int list_count = 0;
  for (const Json* candidate : lists) {
    if (!candidate->is_array()) continue;
    list = candidate;
    ++list_count;
  }
  if (list_count != 1) {
    throw DecodeError(R"(the JSON must be a list of colours, or have one such list as "colors")");
  }
  Palette palette;
  for (const Json& entry : *list) palette.push_back(from_entry(entry, palette.size() + 1));
  return palette;
}

}  // namespace llec::io::detail
