#pragma once

#include <common/tables/npy.hpp>

namespace llec::io::detail {

inline constexpr ByteView npy_magic = "\x93NUMPY";

enum class NumberKind { boolean, signed_integer, unsigned_integer, floating };

struct NpyHeader {
  NumberKind kind = NumberKind::floating;
  std::size_t item_size = 0;
  Endian byte_order = Endian::little;
  bool fortran_order = false;
  Shape shape;
  ByteView data;  ///< Exactly as long as the shape and the type require.
};

/// Throws DecodeError.
NpyHeader parse_npy_header(ByteView file);

}  // namespace llec::io::detail
