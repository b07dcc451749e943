#include <common/tables/npy.hpp>

#include <cmath>
#include <cstring>
#include <limits>
#include <type_traits>
#include <utility>

#include <common/files/file.hpp>
#include <common/tables/npy_header.hpp>
#include <llec/core/errors.hpp>

namespace llec::io {
namespace {

using detail::NpyHeader;
using detail::NumberKind;

constexpr Endian native_order =
    __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? Endian::big : Endian::little;

/// `load_integer` in one load, where the compiler would not unroll its loop.
template <std::size_t Size>
std::uint64_t load_item(const char* item, Endian order) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, item, Size);
  if (order != native_order) bits = __builtin_bswap64(bits);
  return order == Endian::big ? bits >> (64 - 8 * Size) : bits;
}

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
  double magnitude = exponent == 0 ? fraction * 0x1p-24
                                   : (1024 + fraction) * 0x1p-25 * (std::uint32_t{1} << exponent);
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

/// `values` may be the data itself, if that is in C order and of their size.
template <class Scalar, std::size_t Size>
void convert_items(const NpyHeader& header, Scalar* values) {
  const auto value_at = [data = header.data.data(), order = header.byte_order,
                         kind = header.kind](std::size_t i) {
    const double value = to_number<Size>(load_item<Size>(data + i * Size, order), kind);
    if (Size > sizeof(Scalar) && std::abs(value) > double{std::numeric_limits<Scalar>::max()} &&
        std::isfinite(value)) {
      throw DecodeError("the .npy array has a value too large for single precision");
    }
    return static_cast<Scalar>(value);
  };
  const std::size_t count = header.data.size() / Size;
  if (!header.fortran_order) {
    for (std::size_t i = 0; i < count; ++i) values[i] = value_at(i);
    return;
  }
  // In the file, the first index runs fastest.
  const Shape& shape = header.shape;
  Shape strides(shape.size(), 1);
  for (std::size_t axis = 1; axis < shape.size(); ++axis) {
    strides[axis] = strides[axis - 1] * shape[axis - 1];
  }
  Shape index(shape.size(), 0);
  std::size_t from = 0;
  for (std::size_t i = 0; i < count; ++i) {
    values[i] = value_at(from);
    for (std::size_t axis = shape.size(); axis-- > 0;) {
      from += strides[axis];
      if (++index[axis] < shape[axis]) break;
      from -= strides[axis] * shape[axis];
      index[axis] = 0;
    }
  }
}

template <class Scalar>
void convert(const NpyHeader& header, Scalar* values) {
  if (header.item_size == 1) return convert_items<Scalar, 1>(header, values);
  if (header.item_size == 2) return convert_items<Scalar, 2>(header, values);
  if (header.item_size == 4) return convert_items<Scalar, 4>(header, values);
  convert_items<Scalar, 8>(header, values);
}

template <class Scalar>
NpyBlock unpack_as(NpyHeader header, Buffer file) {
  if (header.item_size != sizeof(Scalar) || header.fortran_order) {
    Buffer storage(header.data.size() / header.item_size * sizeof(Scalar));
    auto* const values = reinterpret_cast<Scalar*>(storage.data());
    convert(header, values);
    return {std::move(header.shape), values, std::move(storage)};
  }
  // NumPy pads its header so that the data is aligned, but other writers may not.
  const std::size_t offset = file.size() - header.data.size();
  std::uint8_t* const start = file.data() + offset - offset % alignof(Scalar);
  if (start != file.data() + offset) std::memmove(start, header.data.data(), header.data.size());
  header.data = view_of(start, header.data.size());
  auto* const values = reinterpret_cast<Scalar*>(start);
  if (header.kind != NumberKind::floating || header.byte_order != native_order)
    convert(header, values);
  return {std::move(header.shape), values, std::move(file)};
}

}  // namespace

template <class Scalar>
NpyArray<Scalar> decode_npy(ByteView file) {
  const NpyHeader header = detail::parse_npy_header(file);
  std::vector<Scalar> values(header.data.size() / header.item_size);
  convert(header, values.data());
  return {header.shape, std::move(values)};
}

NpyBlock unpack_npy(Buffer file) {
  const NpyHeader header = detail::parse_npy_header(file.view());
  const bool fits_float = header.item_size <= (header.kind == NumberKind::floating ? 4U : 2U);
  return fits_float ? unpack_as<float>(header, std::move(file))
                    : unpack_as<double>(header, std::move(file));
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
