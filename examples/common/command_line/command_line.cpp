#include <common/command_line/command_line.hpp>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include <CLI/CLI.hpp>

#include <common/files/file.hpp>
#include <llec/core/version.hpp>

namespace llec::support {
namespace {

Takes takes_of(const CLI::Option& option) {
  if (option.get_type_name().empty()) return Takes::nothing;
  return option.get_items_expected_min() == 0 ? Takes::optional_value : Takes::value;
}

class Help : public CLI::Formatter {
 public:
  explicit Help(std::string usage) : usage_(std::move(usage)) { column_width(28); }

  std::string make_usage(const CLI::App* /*app*/, std::string /*name*/) const override {
    return usage_;
  }
  std::string make_option_name(const CLI::Option* option, bool /*positional*/) const override {
    const std::string name = "--" + option->get_lnames().front();
    return option->get_snames().empty() ? name : "-" + option->get_snames().front() + ", " + name;
  }
  std::string make_option_opts(const CLI::Option* option) const override {
    const std::string placeholder = option->get_type_name();
    if (takes_of(*option) == Takes::optional_value) return "[=" + placeholder + "]";
    return placeholder.empty() ? "" : " " + placeholder;
  }

 private:
  std::string usage_;
};

FlagNames names_in(const CLI::App& app) {
  FlagNames names;
  for (const CLI::Option* option : app.get_options()) {
    const Takes takes = takes_of(*option);
    for (const std::string& name : option->get_snames()) names["-" + name] = takes;
    for (const std::string& name : option->get_lnames()) names["--" + name] = takes;
  }
  return names;
}

}  // namespace

CommandLine::CommandLine(const std::string& program, std::string usage, const std::string& footer)
    : app_(std::make_unique<CLI::App>("", program)) {
  // As a declared positional, a name such as [a,b] would be split into a list.
  app_->formatter(std::make_shared<Help>(std::move(usage)))->footer(footer)->allow_extras();
  app_->set_version_flag("-V,--version", std::string(version_string), "Print the version and exit");
}

CommandLine::~CommandLine() = default;

void CommandLine::remove(const std::string& flag) {
  app_->remove_option(app_->get_option(flag));
}

bool CommandLine::parse(const std::vector<std::string>& arguments, const Dialect& dialect) {
  const auto separator = std::find(arguments.begin(), arguments.end(), "--");
  const Spelled spelled = spell_out({arguments.begin(), separator}, names_in(*app_), dialect);
  switch_before_words_ = spelled.switch_before_words;
  try {
    app_->parse(std::vector<std::string>(spelled.arguments.rbegin(), spelled.arguments.rend()));
  } catch (const CLI::CallForHelp&) {
    io::write_standard_output(app_->help());
    return false;
  } catch (const CLI::CallForVersion&) {
    io::write_standard_output(app_->get_name() + " " + version_string + "\n");
    return false;
  } catch (const CLI::ParseError& error) {
    throw std::invalid_argument(error.what());
  }
  words_ = app_->remaining();
  for (const std::string& word : words_) {
    if (word.size() > 1 && word[0] == '-') {
      throw std::invalid_argument("unknown option " + word + "; see --help");
    }
  }
  if (separator != arguments.end()) {
    separator_ = words_.size();
    words_.insert(words_.end(), separator + 1, arguments.end());
  }
  return true;
}

bool CommandLine::has(const std::string& flag) const {
  return app_->count(flag) > 0;
}

std::vector<std::string> CommandLine::given(const std::string& heading) const {
  std::vector<std::string> names;
  for (const CLI::Option* option : app_->parse_order()) {
    if (option->get_group() == heading) names.push_back(option->get_name());
  }
  return names;
}

}  // namespace llec::support
