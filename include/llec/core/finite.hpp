#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>

#include <llec/core/compile_cost.hpp>

// -ffast-math turns std::isfinite into `true`, so these read the bits. For the same reason the
// library never uses infinity as a sentinel.
namespace llec::detail {

template <class Scalar>
using BitsOf = std::conditional_t<sizeof(Scalar) == 4, std::uint32_t, std::uint64_t>;

/// Without the sign bit, so -0 gives 0.
template <class Scalar>
BitsOf<Scalar> magnitude_bits(const Scalar& value) {
  static_assert(sizeof(BitsOf<Scalar>) == sizeof(Scalar), "llec works in float or double");
  BitsOf<Scalar> bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return bits << 1U >> 1U;
}

/// The lowest bit of the exponent. Added to `magnitude_bits`, it carries into the sign bit exactly
/// if the value is infinite or NaN.
template <class Scalar>
inline constexpr BitsOf<Scalar> exponent_unit =
    BitsOf<Scalar>{1} << (std::numeric_limits<Scalar>::digits - 1);

template <class Scalar>
LLEC_DETAIL_SHARED bool all_finite(const Scalar* values, std::ptrdiff_t count) {
  constexpr std::ptrdiff_t run = 64;  // A fixed length vectorizes at -O2.
  BitsOf<Scalar> sums = 0;
  for (; count >= run; count -= run, values += run) {
    for (std::ptrdiff_t i = 0; i < run; ++i)
      sums |= magnitude_bits(values[i]) + exponent_unit<Scalar>;
  }
  for (std::ptrdiff_t i = 0; i < count; ++i)
    sums |= magnitude_bits(values[i]) + exponent_unit<Scalar>;
  const volatile BitsOf<Scalar> unforeseen = sums;  // Or the optimizer may assume the answer.
  return unforeseen >> (8 * sizeof(Scalar) - 1) == 0;
}

template <class Scalar>
bool is_finite(const Scalar& value) {
  return all_finite(&value, 1);
}

/// What to call a value that is not finite.
template <class Scalar>
const char* non_finite_name(const Scalar& value) {
  const volatile BitsOf<Scalar> fraction = magnitude_bits(value) % exponent_unit<Scalar>;
  return fraction != 0 ? "NaN" : "infinite";
}

}  // namespace llec::detail
