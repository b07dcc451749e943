#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include <common/files/bytes.hpp>
#include <common/files/errors.hpp>

namespace llec::io {

using Shape = std::vector<std::size_t>;

/// Always in C order: the last index runs fastest. So the values of a points x features array are
/// those of the library's features x points matrix.
template <class Scalar>
struct NpyArray {
  Shape shape;  ///< Empty for a single number.
  std::vector<Scalar> values;
};

/// NumPy's .npy format, versions 1 to 3, converted to float or double: bool, integers of 1 to 8
/// bytes and floats of 2 to 8, in either order and endianness. Throws DecodeError.
template <class Scalar>
NpyArray<Scalar> decode_npy(ByteView file);

/// An array in C order, in the narrower of float and double that holds its type.
struct NpyBlock {
  Shape shape;
  std::variant<float*, double*> values;  ///< Within `storage`.
  Buffer storage;
};

/// As `decode_npy`, to float for float32, float16, bool and integers of up to 2 bytes. The values
/// stay in the file's memory unless they must be widened or are in Fortran order.
NpyBlock unpack_npy(Buffer file);

/// Throws ReadError or DecodeError, with a message that starts with the path.
template <class Scalar>
NpyArray<Scalar> read_npy(const std::string& path);

/// For std::int32_t, float and double. `values` has the product of `shape` elements, in C order.
template <class Value>
std::string encode_npy(const Shape& shape, const Value* values);

/// `encode_npy`, then `write_file`.
template <class Value>
void write_npy(const std::string& path, const Shape& shape, const Value* values);

}  // namespace llec::io
