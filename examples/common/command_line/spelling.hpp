#pragma once

#include <map>
#include <string>
#include <vector>

namespace llec::support {

enum class Takes { nothing, optional_value, value };

/// Every name of every flag, with its dashes.
using FlagNames = std::map<std::string, Takes>;

/// The habits that users bring from another program.
struct Dialect {
  /// Its flags. They win an abbreviation that they share only with others.
  std::vector<std::string> flags;
  /// Its old one-dash words, each with the flag that it stands for.
  std::map<std::string, std::string> old_names;
};

struct Spelled {
  std::vector<std::string> arguments;
  /// The flag without a value that stands right before the first plain word, if one does.
  std::string switch_before_words;
};

/// Writes abbreviations and one-dash words as the flags that they mean, and joins a level to the
/// flag before it (`--floyd 0.5`). Throws std::invalid_argument for what could mean two things.
Spelled spell_out(const std::vector<std::string>& arguments, const FlagNames& names,
                  const Dialect& dialect);

}  // namespace llec::support
