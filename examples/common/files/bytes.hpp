#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include <llec/core/blocks.hpp>

namespace llec::io {

/// Bytes that someone else owns.
using ByteView = std::string_view;

inline const std::uint8_t* unsigned_data(ByteView bytes) {
  return reinterpret_cast<const std::uint8_t*>(bytes.data());
}

inline ByteView view_of(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

inline bool starts_with(ByteView bytes, ByteView prefix) {
  return bytes.substr(0, prefix.size()) == prefix;
}

/// Shorter, or empty, where `bytes` end too soon.
inline ByteView bytes_at(ByteView bytes, std::uint64_t at, std::uint64_t size) {
  if (at >= bytes.size()) return {};
  return bytes.substr(static_cast<std::size_t>(at),
                      static_cast<std::size_t>(std::min(size, bytes.size() - at)));
}

enum class Endian { little, big };

/// The unsigned integer that all of `bytes` (at most 8) spell.
inline std::uint64_t load_integer(ByteView bytes, Endian order) {
  std::uint64_t value = 0;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    value = value << 8U | unsigned_data(bytes)[order == Endian::big ? i : bytes.size() - 1 - i];
  }
  return value;
}

inline void append_big_endian(std::string& bytes, std::uint32_t value) {
  for (const unsigned shift : {24U, 16U, 8U, 0U}) bytes += static_cast<char>(value >> shift);
}

/// Eight bytes, the first lowest. Compilers make this one load, and the next one store.
inline std::uint64_t load_word(const std::uint8_t* at) {
  const auto byte = [at](unsigned i) { return std::uint64_t{at[i]} << 8 * i; };
  return byte(0) | byte(1) | byte(2) | byte(3) | byte(4) | byte(5) | byte(6) | byte(7);
}

inline void store_word(std::uint64_t word, std::uint8_t* at) {
  const auto byte = [word](unsigned i) { return static_cast<std::uint8_t>(word >> 8 * i); };
  const std::array<std::uint8_t, 8> bytes{byte(0), byte(1), byte(2), byte(3),
                                          byte(4), byte(5), byte(6), byte(7)};
  std::copy(bytes.begin(), bytes.end(), at);
}

/// Sets the top bit of the first byte of `word` that is `wanted`, and perhaps of later bytes.
inline std::uint64_t mark_first(char wanted, std::uint64_t word) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  const std::uint64_t difference = word ^ ones * static_cast<std::uint8_t>(wanted);
  return (difference - ones) & ~difference & ones << 7U;
}

/// The place of the first byte in which `marks(word)` sets a bit, or the size. A word at a time,
/// short runs of varying length cost neither a call nor a mispredicted branch.
template <class Marks>
std::size_t find_marked(ByteView bytes, const Marks& marks) {
  std::size_t at = 0;
  for (; at + 8 <= bytes.size(); at += 8) {
    const std::uint64_t found = marks(load_word(unsigned_data(bytes) + at));
    if (found != 0) return at + static_cast<std::size_t>(__builtin_ctzll(found)) / 8;
  }
  while (at < bytes.size() && (marks(std::uint64_t{unsigned_data(bytes)[at]}) & 0xFFU) == 0) ++at;
  return at;
}

/// A block for files and pixels. Unlike a vector it starts uninitialized, so pages that are never
/// written cost nothing.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::size_t size)
      : data_(llec::detail::allocate_block(size), Release{size}), size_(size) {}
  /// `size` bytes that start with `contents`.
  Buffer(std::size_t size, ByteView contents) : Buffer(size) {
    std::copy_n(unsigned_data(contents), contents.size(), data());
  }
  explicit Buffer(ByteView contents) : Buffer(contents.size(), contents) {}

  [[nodiscard]] std::uint8_t* data() { return reinterpret_cast<std::uint8_t*>(data_.get()); }
  [[nodiscard]] const std::uint8_t* data() const {
    return reinterpret_cast<const std::uint8_t*>(data_.get());
  }
  [[nodiscard]] std::size_t size() const { return data_ ? size_ : 0; }
  [[nodiscard]] ByteView view() const { return view_of(data(), size()); }

  /// Forgets the bytes past `size`.
  void truncate(std::size_t size) { size_ = size < size_ ? size : size_; }

 private:
  struct Release {
    std::size_t size;
    void operator()(std::byte* block) const { llec::detail::release_block(block, size); }
  };
  std::unique_ptr<std::byte, Release> data_;
  std::size_t size_ = 0;
};

}  // namespace llec::io
