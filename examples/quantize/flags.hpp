#pragma once

#include <functional>
#include <limits>
#include <locale>
#include <sstream>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <CLI/CLI.hpp>

#include <io/text.hpp>
#include <llec/core/errors.hpp>

namespace llec::tool {

[[noreturn]] inline void reject(const std::string& name, const std::string& text,
                                const std::string& rule) {
  throw std::invalid_argument(name + " is " + io::excerpt(text) + ", but must be " + rule);
}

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

/// Declares the flags under one heading of --help. They take effect in the order of declaration,
/// whatever their order on the command line, and the last of a repeated flag counts.
class Flags {
 public:
  Flags(CLI::App& app, std::string heading) : app_(app), heading_(std::move(heading)) {}

  CLI::Option* toggle(const std::string& names, bool& target, const std::string& help) {
    return app_.add_flag(names, target, help)->group(heading_);
  }

  CLI::Option* action(const std::string& names, std::function<void()> act,
                      const std::string& help) {
    return app_.add_flag_callback(names, std::move(act), help)->group(heading_);
  }

  CLI::Option* value(const std::string& names, const std::string& placeholder,
                     const std::function<void(const std::string&)>& take, const std::string& help) {
    const auto take_each = [take](const CLI::results_t& texts) {
      for (const std::string& text : texts) take(text);
      return true;
    };
    return app_.add_option(names, CLI::callback_t(take_each), help)
        ->type_name(placeholder)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
        ->group(heading_);
  }

  CLI::Option* text(const std::string& names, const std::string& placeholder, std::string& target,
                    const std::string& help) {
    const auto take = [&target, name = long_name(names)](const std::string& text) {
      if (text.empty()) throw std::invalid_argument(name + " needs a value that is not empty");
      target = text;
    };
    return value(names, placeholder, take, help);
  }

  template <class Number>
  CLI::Option* number(const std::string& names, Number& target, const std::string& help,
                      Number least = 0, Number most = std::numeric_limits<Number>::max()) {
    const auto take = [&target, least, most, name = long_name(names)](const std::string& text) {
      target = parse_number(name, text, least, most);
    };
    return value(names, std::is_integral_v<Number> ? "N" : "X", take, help);
  }

  template <class Enum>
  CLI::Option* choice(const std::string& name, Enum& target,
                      const std::vector<std::pair<std::string, Enum>>& choices,
                      const std::string& help) {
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

  CLI::App& app_;
  std::string heading_;
};

}  // namespace llec::tool
