#pragma once

#include <cmath>
#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>

namespace llec {

/// Thrown when the progress callback returns false.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("llec: cancelled by the progress callback") {}
};

namespace detail {

/// "llec: " followed by the parts, with numbers in the C locale.
template <class... Parts>
std::string message(const Parts&... parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << "llec: ";
  (text << ... << parts);
  return text.str();
}

/// Unless `holds`, throws "llec: <field> is <value>, but must <rule>".
template <class Value, class... Rule>
void require(bool holds, const char* field, const Value& value, const Rule&... rule) {
  if (!holds) {
    throw std::invalid_argument(message(field, " is ", value, ", but must ", rule...));
  }
}

template <class Integer>
void require_at_least(const char* field, Integer value, int least) {
  require(value >= least, field, value, "be at least ", least);
}

inline void require_positive(const char* field, double value) {
  require(std::isfinite(value) && value > 0, field, value, "be finite and above 0");
}

inline void require_non_negative(const char* field, double value) {
  require(std::isfinite(value) && value >= 0, field, value, "be finite and at least 0");
}

}  // namespace detail
}  // namespace llec
