#pragma once

#include <optional>
#include <string_view>

#include <common/files/bytes.hpp>

namespace llec::io::detail {

inline bool is_jpeg(ByteView file) {
  return starts_with(file, "\xFF\xD8\xFF");
}

/// The name of a well-known image or palette format that is not read, by the file's signature.
std::optional<std::string_view> foreign_format(ByteView file);

}  // namespace llec::io::detail
