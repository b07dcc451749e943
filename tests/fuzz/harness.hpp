#pragma once

#include <cstdio>
#include <cstdlib>
#include <optional>

#include <common/images/read.hpp>

namespace llec::fuzz {

/// Small images reach the same code and keep the runs quick.
inline const io::ReadOptions small_images{1U << 14U};

inline void expect(bool holds, const char* property) {
  if (holds) return;
  std::fprintf(stderr, "does not hold: %s\n", property);
  std::abort();
}

/// Nothing if the input is refused. Any exception but DecodeError is a finding.
template <class Decode>
auto unless_refused(const Decode& decode) -> std::optional<decltype(decode())> {
  try {
    return decode();
  } catch (const io::DecodeError&) {
    return std::nullopt;
  }
}

inline bool same_pixels(const io::Image& first, const io::Image& second) {
  const ImageView a = first.view();
  const ImageView b = second.view();
  if (a.width != b.width || a.height != b.height || a.channels != b.channels) return false;
  const std::size_t size = first.width * first.channels;
  for (std::ptrdiff_t y = 0; y < a.height; ++y) {
    if (io::view_of(a.row(y), size) != io::view_of(b.row(y), size)) return false;
  }
  return true;
}

}  // namespace llec::fuzz
