#include <common/command_line/spelling.hpp>

#include <algorithm>
#include <iterator>
#include <stdexcept>
#include <string_view>
#include <utility>

#include <common/files/bytes.hpp>

namespace llec::support {
namespace {

std::string either_of(const std::vector<std::string>& flags) {
  std::string list;
  for (const std::string& flag : flags) {
    if (!list.empty()) list += &flag == &flags.back() ? " or " : ", ";
    list += flag;
  }
  return list;
}

bool is_whole_number(std::string_view word) {
  return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Whether `word` was meant as a value from 0 to 1. A higher whole number is a count.
bool looks_like_level(std::string_view word) {
  if (is_whole_number(word)) {
    const std::size_t first_digit = word.find_first_not_of('0');
    return first_digit == std::string_view::npos || word.substr(first_digit) == "1";
  }
  return word.find_first_not_of("0123456789.,%") == std::string_view::npos &&
         word.find_first_of("0123456789") != std::string_view::npos;
}

class Speller {
 public:
  Speller(const FlagNames& names, const Dialect& dialect) : names_(names), dialect_(dialect) {}

  /// `name` is an argument up to its equals sign. One that is unknown comes back as it is.
  [[nodiscard]] std::string full_name(const std::string& name, const std::string& next) const {
    if (names_.count(name) != 0) return name;
    if (io::starts_with(name, "--")) return expand(name, next);
    if (const auto old = dialect_.old_names.find(name); old != dialect_.old_names.end())
      return old->second;
    if (names_.count('-' + name) != 0) return '-' + name;
    // -fo is a common pair of letters, but -for is a slip that would write a file named r.
    const std::vector<std::string> begun = flags_starting_with('-' + name);
    if (name.size() > 3 && !begun.empty()) {
      throw std::invalid_argument(name + " is ambiguous: write " + either_of(begun) +
                                  ", or give one-letter flags and their values apart");
    }
    return name;
  }

  /// What the flag takes from the next argument. In a run of letters, such as -fo, the first that
  /// needs a value takes the rest of the run, if there is any.
  [[nodiscard]] Takes takes_next(const std::string& argument) const {
    if (io::starts_with(argument, "--")) return takes(argument);
    for (std::size_t at = 1; at < argument.size(); ++at) {
      if (takes({'-', argument[at]}) != Takes::value) continue;
      return at + 1 == argument.size() ? Takes::value : Takes::nothing;
    }
    return Takes::nothing;
  }

  /// Whether `argument` ends in a flag that can have no value.
  [[nodiscard]] bool is_switch(const std::string& argument) const {
    if (io::starts_with(argument, "--")) return argument.find('=') == std::string::npos;
    return std::none_of(argument.begin() + 1, argument.end(), [this](char letter) {
      return takes({'-', letter}) == Takes::value;
    });
  }

 private:
  [[nodiscard]] Takes takes(const std::string& name) const {
    const auto found = names_.find(name);
    return found == names_.end() ? Takes::nothing : found->second;
  }

  [[nodiscard]] std::vector<std::string> flags_starting_with(const std::string& start) const {
    std::vector<std::string> flags;
    for (const auto& entry : names_) {
      if (io::starts_with(entry.first, start)) flags.push_back(entry.first);
    }
    return flags;
  }

  [[nodiscard]] std::string expand(const std::string& start, const std::string& next) const {
    const std::vector<std::string> flags = flags_starting_with(start);
    if (flags.size() < 2) return flags.empty() ? start : flags.front();
    // A flag that extends another, as --palette-only does, leaves it its abbreviations.
    if (io::starts_with(flags.back(), flags.front())) return flags.front();
    std::vector<std::string> familiar;
    std::copy_if(dialect_.flags.begin(), dialect_.flags.end(), std::back_inserter(familiar),
                 [&start](const std::string& flag) { return io::starts_with(flag, start); });
    // A number after a switch may be the value of one of the others, as in --t 4 for --threads.
    if (familiar.size() == 1 && (takes(familiar[0]) == Takes::value || !is_whole_number(next))) {
      return familiar.front();
    }
    throw std::invalid_argument(start + " is ambiguous: write " + either_of(flags));
  }

  const FlagNames& names_;
  const Dialect& dialect_;
};

}  // namespace

Spelled spell_out(const std::vector<std::string>& arguments, const FlagNames& names,
                  const Dialect& dialect) {
  const Speller speller(names, dialect);
  Spelled spelled;
  bool had_word = false;
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    const std::string& argument = arguments[at];
    if (argument.size() < 2 || argument[0] != '-') {
      spelled.arguments.push_back(argument);
      had_word = true;
      continue;
    }
    const bool has_next = at + 1 < arguments.size();
    const std::string next = has_next ? arguments[at + 1] : "";
    const std::size_t equals = std::min(argument.find('='), argument.size());
    std::string flag =
        speller.full_name(argument.substr(0, equals), next) + argument.substr(equals);
    if (io::starts_with(flag, "--") && equals + 1 == argument.size()) {
      // CLI11 would take the next word, perhaps an input, as the value.
      throw std::invalid_argument(argument + " lacks its value");
    }
    const Takes takes = speller.takes_next(flag);
    if (takes == Takes::value && names.count(next) != 0) {
      const std::string cause = " lacks its value: " + next + " is a flag";
      throw std::invalid_argument(argument + cause);
    }
    const bool joins_next = takes == Takes::optional_value && looks_like_level(next);
    if (joins_next) flag += '=' + arguments[++at];
    if (!had_word) {
      const bool is_switch = takes != Takes::value && speller.is_switch(flag);
      spelled.switch_before_words = is_switch ? argument : "";
    }
    spelled.arguments.push_back(std::move(flag));
    if (takes == Takes::value && has_next) spelled.arguments.push_back(arguments[++at]);
  }
  return spelled;
}

}  // namespace llec::support
