// JSON palettes: a list of colours as text, or as numbers on a scale that the whole list decides.

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <numeric>
#include <set>

#include <nlohmann/json.hpp>

#include <common/files/text.hpp>
#include <common/palettes/formats.hpp>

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

struct Number {
  double value;
  bool decimal;  ///< Written as 1.0, not as 1.
};

/// 17, 17.0 or "17", from 0 to 255.
std::optional<Number> to_number(const Json& given) {
  const Json value =
      given.is_string() ? Json::parse(given.get<std::string>(), nullptr, /*allow_exceptions=*/false)
                        : Json(given);
  const double number = value.is_number() ? value.get<double>() : -1;
  if (number < 0 || number > 255) return std::nullopt;
  return Number{number, !value.is_number_integer()};
}

/// `value` on 0..255, given that `top` stands for 255.
std::uint8_t to_byte(double value, double top) {
  return static_cast<std::uint8_t>(std::lround(value * 255 / top));
}

/// rgb(255, 0, 0), rgba(255, 0, 0, 0.5) or rgb(100% 0% 0% / 50%).
std::optional<Rgba> parse_css_color(std::string_view text) {
  const std::string lower = lower_case(trimmed(text));
  std::string_view rest = lower;
  const std::string_view function = take_until(rest, "(");
  if ((function != "rgb" && function != "rgba") || rest.empty() || rest.back() != ')')
    return std::nullopt;
  rest.remove_suffix(1);
  std::vector<std::uint8_t> values;
  while (!rest.empty()) {
    std::string word(take_until(rest, " \t,/"));
    if (word.empty()) continue;
    const bool percent = word.back() == '%';
    if (percent) word.pop_back();
    const double top = percent ? 100 : values.size() < 3 ? 255 : 1;
    const std::optional<Number> number = to_number(starts_with(word, ".") ? '0' + word : word);
    if (!number || number->value > top) return std::nullopt;
    values.push_back(to_byte(number->value, top));
  }
  if (values.size() == 3) values.push_back(255);
  if (values.size() != 4) return std::nullopt;
  return Rgba{values[0], values[1], values[2], values[3]};
}

/// One item of the list. It may spell its colour in several ways, which must then agree.
class Entry {
 public:
  Entry(const Json& json, std::size_t position)
      : subject_("colour " + std::to_string(position) + " is " +
                 printable(json.dump().substr(0, 80))) {
    const std::vector<const Json*> named = members(json, {"color", "colour", "hex", "rgb", "rgba"});
    for (const Json* spelling : named) add(*spelling);
    if (named.empty() || !members(json, {"r", "g", "b", "red", "green", "blue"}).empty()) {
      add(json);
    } else {
      add_alpha_members(json);
    }
  }

  [[noreturn]] void reject(const std::string& cause) const {
    throw DecodeError(subject_ + ", " + cause);
  }

  std::vector<Rgba> texts;  ///< The spellings that carry their own scale.
  std::vector<std::array<Number, 3>> triples;
  std::vector<Number> alphas;

 private:
  [[noreturn]] void reject_form() const {
    reject("but must be \"#rrggbb\", \"#rrggbbaa\", \"rgb(...)\", or 3 or 4 numbers from 0 to 255");
  }

  [[nodiscard]] Number number(const Json& json) const {
    const std::optional<Number> value = to_number(json);
    if (!value) reject_form();
    return *value;
  }

  [[nodiscard]] Number channel(const Json& object, const char* letter, const char* word) const {
    const std::vector<const Json*> found = members(object, {letter, word});
    if (found.size() != 1) reject_form();
    return number(*found[0]);
  }

  void add_alpha_members(const Json& object) {
    for (const Json* alpha : members(object, {"a", "alpha", "opacity"}))
      alphas.push_back(number(*alpha));
  }

  void add(const Json& spelling) {
    if (spelling.is_string()) {
      const auto text = spelling.get<std::string>();
      std::optional<Rgba> color = parse_color(text);
      if (!color) color = parse_css_color(text);
      if (!color) reject_form();
      texts.push_back(*color);
    } else if (spelling.is_array()) {
      if (spelling.size() != 3 && spelling.size() != 4) reject_form();
      triples.push_back({number(spelling[0]), number(spelling[1]), number(spelling[2])});
      if (spelling.size() == 4) alphas.push_back(number(spelling[3]));
    } else {
      triples.push_back({channel(spelling, "r", "red"), channel(spelling, "g", "green"),
                         channel(spelling, "b", "blue")});
      add_alpha_members(spelling);
    }
  }

  std::string subject_;
};

/// The highest value, and whether any is a decimal.
Number extent(Number a, Number b) {
  return {std::max(a.value, b.value), a.decimal || b.decimal};
}

/// Numbers run from 0 to 1 if none in the list is higher, else to 255. Alpha is judged apart from
/// the other channels, since CSS has it on 0..1 beside colours on 0..255.
class Scales {
 public:
  explicit Scales(const std::vector<Entry>& entries) {
    for (const Entry& entry : entries) {
      for (const auto& triple : entry.triples)
        color_ = std::accumulate(triple.begin(), triple.end(), color_, extent);
      alpha_ = std::accumulate(entry.alphas.begin(), entry.alphas.end(), alpha_, extent);
    }
  }

  [[nodiscard]] Rgba color(const std::array<Number, 3>& triple, const Entry& entry) const {
    const Number own = extent(extent(triple[0], triple[1]), triple[2]);
    if (own.value == 1 && color_.value == 1 && !color_.decimal) {
      entry.reject("where 1 may be full or almost black; write 1.0, or use \"#rrggbb\"");
    }
    const double top = top_for(own, color_, entry);
    return {to_byte(triple[0].value, top), to_byte(triple[1].value, top),
            to_byte(triple[2].value, top)};
  }

  [[nodiscard]] std::uint8_t alpha(Number own, const Entry& entry) const {
    return to_byte(own.value, top_for(own, alpha_, entry));
  }

 private:
  static double top_for(Number own, Number all, const Entry& entry) {
    if (all.value <= 1) return 1;
    // Up to 2, since computed values on 0..1 often overshoot.
    if (own.decimal && own.value > 0 && own.value < 2) {
      entry.reject("which seems to be on a scale of 0 to 1, but the list goes up to " +
                   json_number(all.value));
    }
    return 255;
  }

  Number color_{0, false};
  Number alpha_{0, false};
};

/// A spelling without alpha takes it from the others.
Rgba resolve(const Entry& entry, const Scales& scales) {
  std::vector<Rgba> colors = entry.texts;
  for (const auto& triple : entry.triples) colors.push_back(scales.color(triple, entry));
  std::set<std::uint8_t> alphas;
  for (const Number alpha : entry.alphas) alphas.insert(scales.alpha(alpha, entry));
  for (Rgba& color : colors) {
    if (color.a != 255) alphas.insert(color.a);
    color.a = 255;
  }
  const bool colors_agree = std::equal(colors.begin() + 1, colors.end(), colors.begin());
  if (!colors_agree || alphas.size() > 1) entry.reject("whose values disagree");
  if (!alphas.empty()) colors[0].a = *alphas.begin();
  return colors[0];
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
  std::vector<Entry> entries;
  for (const Json& item : *list) entries.emplace_back(item, entries.size() + 1);
  const Scales scales(entries);
  Palette palette;
  for (const Entry& entry : entries) palette.push_back(resolve(entry, scales));
  return palette;
}

std::string encode_json_palette(const Palette& palette, const std::vector<std::uint64_t>& counts) {
  llec::detail::require(counts.size() == palette.size(), "counts.size()", counts.size(),
                        "equal the number of colours, ", palette.size());
  const double total = std::max(
      1.0, std::accumulate(counts.begin(), counts.end(), 0.0, [](double sum, std::uint64_t count) {
        return sum + static_cast<double>(count);
      }));
  std::string text = "{\n  \"colors\": [";
  for (std::size_t i = 0; i < palette.size(); ++i) {
    text += i == 0 ? "\n" : ",\n";
    text += "    {\"color\": " + json_string(format_color(palette[i])) +
            ", \"share\": " + json_number(static_cast<double>(counts[i]) / total) + "}";
  }
  return text + "\n  ]\n}\n";
}

}  // namespace llec::io::detail
