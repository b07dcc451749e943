#include <io/npy.hpp>

#include <cmath>
#include <cstring>
#include <limits>
#include <type_traits>

#include <io/file.hpp>
#include <io/npy_header.hpp>
#include <llec/core/errors.hpp>

namespace llec::io {
namespace {

using detail::NpyHeader;
using detail::NumberKind;

template <class To, class From>
To bit_cast(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  std::memcpy(&to, &from, sizeof to);
  return to;
}

/// IEEE binary16: a sign, 5 bits of exponent biased by 15, and 10 of fraction.
double from_half(std::uint64_t bits) {
  const auto exponent = static_cast<int>(bits >> 10U & 31U);
  const auto fraction = static_cast<double>(bits & 1023U);
  double magnitude =
      exponent == 0 ? fraction * 0x1p-24 : std::ldexp(1024 + fraction, exponent - 25);
  if (exponent == 31) {
    magnitude = fraction == 0 ? std::numeric_limits<double>::infinity()
                              : std::numeric_limits<double>::quiet_NaN();
  }
  return (bits & 0x8000U) != 0 ? -magnitude : magnitude;
}

template <std::size_t Size>
double to_number(std::uint64_t bits, NumberKind kind) {
  if (kind == NumberKind::boolean) return bits != 0 ? 1 : 0;
  if (kind == NumberKind::unsigned_integer) return static_cast<double>(bits);
  if (kind == NumberKind::signed_integer) {
    constexpr std::uint64_t sign = std::uint64_t{1} << (8 * Size - 1);
    return static_cast<double>(bit_cast<std::int64_t>((bits ^ sign) - sign));
  }
  if (Size == 2) return from_half(bits);
  return Size == 4 ? double{bit_cast<float>(static_cast<std::uint32_t>(bits))}
                   : bit_cast<double>(bits);
}

template <class Scalar, std::size_t Size>
std::vector<Scalar> convert(const NpyHeader& header) {
  std::vector<Scalar> values(header.data.size() / Size);
  for (std::size_t i = 0; i < values.size(); ++i) {
    const ByteView item(header.data.data() + i * Size, Size);
    const double value = to_number<Size>(load_integer(item, header.byte_order), header.kind);
    if (std::abs(value) > double{std::numeric_limits<Scalar>::max()} && std::isfinite(value)) {
      throw DecodeError("the .npy array has a value too large for single precision");
    }
    values[i] = static_cast<Scalar>(value);
  }
  return values;
}

/// From Fortran order, where the first index runs fastest.
template <class Scalar>
std::vector<Scalar> to_c_order(const std::vector<Scalar>& stored, const Shape& shape) {
  Shape strides(shape.size(), 1);
  for (std::size_t axis = 1; axis < shape.size(); ++axis) {
    strides[axis] = strides[axis - 1] * shape[axis - 1];
  }
  std::vector<Scalar> values(stored.size());
  Shape index(shape.size(), 0);
  std::size_t from = 0;
  for (Scalar& value : values) {
    value = stored[from];
    for (std::size_t axis = shape.size(); axis-- > 0;) {
      from += strides[axis];
      if (++index[axis] < shape[axis]) break;
      from -= strides[axis] * shape[axis];
      index[axis] = 0;
    }
  }
  return values;
}

}  // namespace

template <class Scalar>
NpyArray<Scalar> decode_npy(ByteView file) {
  const NpyHeader header = detail::parse_npy_header(file);
  std::vector<Scalar> values = header.item_size == 1   ? convert<Scalar, 1>(header)
                               : header.item_size == 2 ? convert<Scalar, 2>(header)
                               : header.item_size == 4 ? convert<Scalar, 4>(header)
                                                       : convert<Scalar, 8>(header);
  if (header.fortran_order) values = to_c_order(values, header.shape);
  return {header.shape, std::move(values)};
}

template <class Scalar>
NpyArray<Scalar> read_npy(const std::string& path) {
  return naming_errors(path, [&] { return decode_npy<Scalar>(read_file(path).view()); });
}

template <class Value>
std::string encode_npy(const Shape& shape, const Value* values) {
  llec::detail::require(shape.size() <= 64, "shape.size()", shape.size(), "be at most 64");
  std::string text = std::string("{'descr': '<") + (std::is_integral_v<Value> ? 'i' : 'f') +
                     std::to_string(sizeof(Value)) + "', 'fortran_order': False, 'shape': (";
  std::size_t count = 1;
  for (const std::size_t length : shape) {
    text += std::to_string(length) + ", ";
    count *= length;
  }
  text += "), }";
  // The data starts at a multiple of 64 bytes, after 10 of magic, version and length.
  text.append(63 - (10 + text.size()) % 64, ' ') += '\n';

  std::string file(detail::npy_magic);
  file += {1, 0, static_cast<char>(text.size() & 255U), static_cast<char>(text.size() >> 8U)};
  file += text;
  file.reserve(file.size() + count * sizeof(Value));
  using Bits = std::conditional_t<sizeof(Value) == 4, std::uint32_t, std::uint64_t>;
  for (std::size_t i = 0; i < count; ++i) {
    const auto bits = bit_cast<Bits>(values[i]);
    for (std::size_t byte = 0; byte < sizeof bits; ++byte)
      file += static_cast<char>(bits >> 8 * byte);
  }
  return file;
}

template <class Value>
void write_npy(const std::string& path, const Shape& shape, const Value* values) {
  write_file(path, encode_npy(shape, values));
}

template NpyArray<float> decode_npy(ByteView);
template NpyArray<double> decode_npy(ByteView);
template NpyArray<float> read_npy(const std::string&);
template NpyArray<double> read_npy(const std::string&);
template std::string encode_npy(const Shape&, const std::int32_t*);
template std::string encode_npy(const Shape&, const float*);
template std::string encode_npy(const Shape&, const double*);
template void write_npy(const std::string&, const Shape&, const std::int32_t*);
template void write_npy(const std::string&, const Shape&, const float*);
template void write_npy(const std::string&, const Shape&, const double*);

}  // namespace llec::io
