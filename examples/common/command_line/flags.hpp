#pragma once

#include <algorithm>
#include <functional>
#include <initializer_list>
#include <limits>
#include <locale>
#include <sstream>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

// CLI11 is slow to compile, so only this folder's sources include it.
namespace CLI {  // NOLINT(readability-identifier-naming)
class App;
class Option;
}  // namespace CLI

namespace llec::support {

/// Throws std::invalid_argument: `name` is `text`, but must be `rule`.
[[noreturn]] void reject(const std::string& name, const std::string& text, const std::string& rule);

/// Decimal only. CLI11's own conversion would read 010 as 8, and -1 as a large unsigned number.
template <class Number>
Number parse_number(const std::string& name, const std::string& text, Number least, Number most) {
  std::istringstream stream(text);
  stream.imbue(std::locale::classic());
  Number value{};
  const bool negative = text.find('-') < text.find_first_of("0123456789");
  if (!negative && stream >> value && stream.eof() && value >= least && value <= most) return value;
  std::ostringstream rule;
  rule << (std::is_integral_v<Number> ? "a whole number" : "a number") << " from " << least;
  if (most != std::numeric_limits<Number>::max()) rule << " to " << most;
  reject(name, text, rule.str() + (most == std::numeric_limits<Number>::max() ? " up" : ""));
}

/// A declared flag. Valid while its command line lives.
class Flag {
 public:
  explicit Flag(CLI::Option* option) : option_(option) {}

  void excludes(std::initializer_list<Flag> others) const;
  void needs(Flag other) const;

 private:
  CLI::Option* option_;
};

/// Declares the flags under one heading of --help. They take effect in the order of declaration,
/// whatever their order on the command line, and the last of a repeated flag counts.
class Flags {
 public:
  using Take = std::function<void(const std::string&)>;

  Flags(CLI::App& app, std::string heading) : app_(app), heading_(std::move(heading)) {}

  /// A name that starts with ! turns the flag off again.
  Flag toggle(const std::string& names, bool& target, const std::string& help);
  Flag action(const std::string& names, std::function<void()> act, const std::string& help);
  Flag value(const std::string& names, const std::string& placeholder, const Take& take,
             const std::string& help);
  /// For a level from 0 to 1. It may be left out, and is then `implied`.
  Flag optional_value(const std::string& names, const std::string& placeholder,
                      const std::string& implied, const Take& take, const std::string& help);
  /// Takes every value, whether the flag is repeated or they are separated by commas.
  Flag list(const std::string& names, const std::string& placeholder, const Take& take,
            const std::string& help);
  Flag text(const std::string& names, const std::string& placeholder, std::string& target,
            const std::string& help);

  template <class Number>
  Flag number(const std::string& names, Number& target, const std::string& help, Number least = 0,
              Number most = std::numeric_limits<Number>::max()) {
    const auto take = [&target, least, most, name = long_name(names)](const std::string& text) {
      target = parse_number(name, text, least, most);
    };
    return value(names, std::is_integral_v<Number> ? "N" : "X", take, help);
  }

  template <class Enum>
  Flag choice(const std::string& name, Enum& target,
              const std::vector<std::pair<std::string, Enum>>& choices, const std::string& help) {
    std::string words;
    for (const auto& entry : choices) words += (words.empty() ? "" : ", ") + entry.first;
    const auto take = [&target, name, choices, words](const std::string& text) {
      const auto found = std::find_if(choices.begin(), choices.end(),
                                      [&text](const auto& entry) { return entry.first == text; });
      if (found == choices.end()) reject(name, text, "one of " + words);
      target = found->second;
    };
    return value(name, "WORD", take, help + ":\n" + words);
  }

 private:
  static std::string long_name(const std::string& names) { return names.substr(names.rfind("--")); }

  CLI::Option* add_option(const std::string& names, const std::string& placeholder,
                          const Take& take, const std::string& help);

  CLI::App& app_;
  std::string heading_;
};

}  // namespace llec::support
