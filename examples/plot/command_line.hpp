#pragma once

#include <algorithm>
#include <initializer_list>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <io/file.hpp>
#include <quantize/method_flags.hpp>

namespace llec::tool {

/// The flags that the three programs have in common.
class CommandLine {
 public:
  /// `usage` opens --help.
  CommandLine(const std::string& program, std::string usage) : app_("", program) {
    app_.formatter(std::make_shared<Usage>(std::move(usage)))->allow_extras();
    app_.get_formatter()->column_width(28);
  }

  Flags flags(const std::string& heading = "Options") { return {app_, heading}; }

  void add_output(const std::string& placeholder, const std::string& help) {
    flags().text("-o,--output", placeholder, output, help);
    flags().action(
        "-f,--force", [this] { if_exists = io::IfExists::replace; },
        "Replace existing files, but never an input");
  }

  /// llec-quantize's flags for the method, but for those in `left_out`.
  void add_method(const std::string& heading, Options& options,
                  std::initializer_list<const char*> left_out = {}) {
    flags().number("--threads", options.threads, "0, the default, uses every core", 0, 1024);
    add_method_flags(flags(heading), options);
    for (const char* name : left_out) app_.remove_option(app_.get_option(name));
  }

  /// Returns false after answering --help.
  bool parse(const std::vector<std::string>& arguments) {
    const auto separator = std::find(arguments.begin(), arguments.end(), "--");
    std::vector<std::string> reversed(std::make_reverse_iterator(separator), arguments.rend());
    for (const std::string& word : reversed) {
      // CLI11 would take the next word, perhaps an input, as the value.
      const bool bare = io::starts_with(word, "--") && word.find('=') + 1 == word.size();
      if (bare) throw std::invalid_argument(word + " lacks its value");
    }
    try {
      app_.parse(reversed);
    } catch (const CLI::CallForHelp&) {
      io::write_standard_output(app_.help());
      return false;
    } catch (const CLI::ParseError& error) {
      throw std::invalid_argument(error.what());
    }
    words = app_.remaining();
    const auto unknown = std::find_if(words.begin(), words.end(), [](const std::string& word) {
      return io::starts_with(word, "-");
    });
    if (unknown != words.end()) {
      throw std::invalid_argument("unknown option " + *unknown + "; see --help");
    }
    if (separator != arguments.end()) words.insert(words.end(), separator + 1, arguments.end());
    return true;
  }

  /// The flags under `heading` that were used.
  [[nodiscard]] std::vector<std::string> given(const std::string& heading) const {
    std::vector<std::string> names;
    for (const CLI::Option* option : app_.parse_order()) {
      if (option->get_group() == heading) names.push_back(option->get_name());
    }
    return names;
  }

  [[nodiscard]] const std::string& only_input() const {
    if (words.size() == 1) return words.front();
    throw std::invalid_argument("takes one input file, not " + std::to_string(words.size()) +
                                "; see --help");
  }

  std::vector<std::string> words;  ///< The arguments that are not flags.
  std::string output;
  io::IfExists if_exists = io::IfExists::refuse;

 private:
  class Usage : public CLI::Formatter {
   public:
    explicit Usage(std::string text) : text_(std::move(text)) {}
    std::string make_usage(const CLI::App* /*app*/, std::string /*name*/) const override {
      return text_;
    }
    std::string make_option_opts(const CLI::Option* option) const override {
      return option->get_type_name().empty() ? "" : " " + option->get_type_name();
    }

   private:
    std::string text_;
  };

  CLI::App app_;
};

}  // namespace llec::tool
