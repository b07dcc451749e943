#pragma once

#include <array>
#include <cstdint>
#include <cstdio>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>

#include <llec/core/compile_cost.hpp>
#include <llec/core/finite.hpp>

namespace llec {

/// Thrown when the progress callback returns false.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("llec: cancelled by the progress callback") {}
};

namespace detail {

/// As printf's %g gives it in the C locale. A stream would do too, but brings the whole of the
/// standard library's locales into a static program.
LLEC_DETAIL_COLD inline std::string real_text(double value, int digits) {
  std::array<char, 48> printed{};
  std::snprintf(printed.data(), printed.size(), "%.*g", digits, value);
  std::string text = printed.data();
  // Whatever else there is, is the locale's decimal point, which may take several bytes.
  constexpr const char* others = "0123456789+-einfa";
  const std::size_t point = text.find_first_not_of(others);
  if (point != std::string::npos)
    text.replace(point, text.find_first_of(others, point) - point, ".");
  return text;
}

/// A text or a number in a message. Being one type, it lets all messages share one function.
class MessagePart {
 public:
  template <class Value>
  explicit MessagePart(const Value& value) {
    if constexpr (std::is_floating_point_v<Value>) {
      kind_ = Kind::real;
      real_ = static_cast<double>(value);
    } else if constexpr (std::is_integral_v<Value>) {
      kind_ = std::is_signed_v<Value> ? Kind::integer : Kind::natural;
      bits_ = static_cast<std::uint64_t>(value);
    } else {
      text_ = value;
    }
  }

  [[nodiscard]] std::string text() const {
    if (kind_ == Kind::integer) return std::to_string(static_cast<std::int64_t>(bits_));
    if (kind_ == Kind::natural) return std::to_string(bits_);
    return kind_ == Kind::real ? real_text(real_, 6) : std::string(text_);
  }

 private:
  enum class Kind { text, integer, natural, real };

  Kind kind_ = Kind::text;
  std::string_view text_;
  std::uint64_t bits_ = 0;
  double real_ = 0;
};

/// With numbers in the C locale.
LLEC_DETAIL_COLD inline std::string join_parts(std::initializer_list<MessagePart> parts) {
  std::string text;
  for (const MessagePart& part : parts) text += part.text();
  return text;
}

[[noreturn]] LLEC_DETAIL_COLD inline void reject_with(std::initializer_list<MessagePart> parts) {
  throw std::invalid_argument("llec: " + join_parts(parts));
}

template <class... Parts>
std::string text_of(Parts... parts) {
  return join_parts({MessagePart(parts)...});
}

/// "llec: " followed by the parts.
template <class... Parts>
std::string message(Parts... parts) {
  return text_of("llec: ", parts...);
}

/// Throws `std::invalid_argument` with the `message` of the parts.
template <class... Parts>
[[noreturn]] LLEC_DETAIL_COLD void reject(Parts... parts) {
  reject_with({MessagePart(parts)...});
}

/// Unless `holds`, throws "llec: <field> is <value>, but must <rule>". No rule admits a value that
/// is not finite.
template <class Value, class... Rule>
void require(bool holds, const char* field, const Value& value, Rule... rule) {
  if constexpr (std::is_floating_point_v<Value>) holds = holds && is_finite(value);
  if (!holds) reject(field, " is ", value, ", but must ", rule...);
}

template <class Integer>
void require_at_least(const char* field, Integer value, int least) {
  require(value >= least, field, value, "be at least ", least);
}

inline void require_positive(const char* field, const double& value) {
  require(value > 0, field, value, "be finite and above 0");
}

inline void require_non_negative(const char* field, const double& value) {
  require(value >= 0, field, value, "be finite and at least 0");
}

}  // namespace detail
}  // namespace llec
