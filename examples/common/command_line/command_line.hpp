#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <common/command_line/flags.hpp>
#include <common/command_line/spelling.hpp>

namespace llec::support {

/// A program's flags, its --help and --version, and the words that are left.
class CommandLine {
 public:
  /// `usage` opens --help and `footer` closes it.
  CommandLine(const std::string& program, std::string usage, const std::string& footer = {});
  ~CommandLine();
  CommandLine(const CommandLine&) = delete;
  CommandLine& operator=(const CommandLine&) = delete;

  Flags flags(const std::string& heading = "Options") { return {*app_, heading}; }
  void remove(const std::string& flag);

  /// Returns false after answering --help or --version. Throws std::invalid_argument.
  bool parse(const std::vector<std::string>& arguments, const Dialect& dialect = {});

  [[nodiscard]] bool has(const std::string& flag) const;
  /// The flags under `heading` that were used, in the order of the command line.
  [[nodiscard]] std::vector<std::string> given(const std::string& heading) const;

  /// The arguments that are not flags, those after `--` included.
  [[nodiscard]] const std::vector<std::string>& words() const { return words_; }
  /// How many of `words` came before `--`; nothing if there was none.
  [[nodiscard]] std::optional<std::size_t> separator() const { return separator_; }
  /// The flag without a value that stands right before the first of `words`, or nothing.
  [[nodiscard]] const std::string& switch_before_words() const { return switch_before_words_; }

 private:
  std::unique_ptr<CLI::App> app_;
  std::vector<std::string> words_;
  std::optional<std::size_t> separator_;
  std::string switch_before_words_;
};

}  // namespace llec::support
