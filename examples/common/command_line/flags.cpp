#include <common/command_line/flags.hpp>

#include <stdexcept>

#include <CLI/CLI.hpp>

#include <common/files/text.hpp>

namespace llec::support {

void reject(const std::string& name, const std::string& text, const std::string& rule) {
  throw std::invalid_argument(name + " is " + io::excerpt(text) + ", but must be " + rule);
}

void Flag::excludes(std::initializer_list<Flag> others) const {
  for (const Flag other : others) option_->excludes(other.option_);
}

void Flag::needs(Flag other) const {
  option_->needs(other.option_);
}

Flag Flags::toggle(const std::string& names, bool& target, const std::string& help) {
  return Flag(app_.add_flag(names, target, help)->group(heading_));
}

Flag Flags::action(const std::string& names, std::function<void()> act, const std::string& help) {
  return Flag(app_.add_flag_callback(names, std::move(act), help)->group(heading_));
}

Flag Flags::value(const std::string& names, const std::string& placeholder, const Take& take,
                  const std::string& help) {
  return Flag(add_option(names, placeholder, take, help));
}

Flag Flags::optional_value(const std::string& names, const std::string& placeholder,
                           const std::string& implied, const Take& take, const std::string& help) {
  // CLI11 passes "true" for a flag without a value.
  const auto take_or_imply = [take, implied](const std::string& text) {
    take(text == "true" ? implied : text);
  };
  return Flag(add_option(names, placeholder, take_or_imply, help)->expected(0));
}

Flag Flags::list(const std::string& names, const std::string& placeholder, const Take& take,
                 const std::string& help) {
  return Flag(add_option(names, placeholder, take, help)
                  ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)
                  ->delimiter(','));
}

Flag Flags::text(const std::string& names, const std::string& placeholder, std::string& target,
                 const std::string& help) {
  const auto take = [&target, name = long_name(names)](const std::string& text) {
    if (text.empty()) throw std::invalid_argument(name + " needs a value that is not empty");
    target = text;
  };
  return value(names, placeholder, take, help);
}

CLI::Option* Flags::add_option(const std::string& names, const std::string& placeholder,
                               const Take& take, const std::string& help) {
  const auto take_each = [take](const CLI::results_t& texts) {
    for (const std::string& text : texts) take(text);
    return true;
  };
  return app_.add_option(names, CLI::callback_t(take_each), help)
      ->type_name(placeholder)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast)
      ->group(heading_);
}

}  // namespace llec::support
