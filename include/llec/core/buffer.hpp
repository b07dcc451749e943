#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <new>
#include <type_traits>
#include <utility>

#include <llec/core/blocks.hpp>
#include <llec/core/compile_cost.hpp>

namespace llec::detail {

/// Owns a block from `allocate_block`.
class LineStorage {
 public:
  LineStorage() = default;
  LineStorage(const LineStorage&) = delete;
  LineStorage& operator=(const LineStorage&) = delete;
  ~LineStorage() { release_block(bytes_, static_cast<std::size_t>(capacity_)); }

  [[nodiscard]] std::byte* bytes() const { return bytes_; }

  [[nodiscard]] bool holds(std::ptrdiff_t size) const { return size <= capacity_; }

  void swap(LineStorage& other) noexcept {
    std::swap(bytes_, other.bytes_);
    std::swap(capacity_, other.capacity_);
  }

  /// Makes room for `count` values of `size` bytes, and keeps the first `kept` of them.
  LLEC_DETAIL_SHARED void reserve(std::ptrdiff_t count, std::ptrdiff_t size, std::ptrdiff_t kept) {
    if (count < 0 || count > PTRDIFF_MAX / size) throw std::bad_alloc();
    if (count * size <= capacity_) return;
    std::byte* larger = allocate_block(static_cast<std::size_t>(count * size));
    if (kept > 0) std::memcpy(larger, bytes_, static_cast<std::size_t>(kept * size));
    release_block(std::exchange(bytes_, larger), static_cast<std::size_t>(capacity_));
    capacity_ = count * size;
  }

 private:
  std::byte* bytes_ = nullptr;
  std::ptrdiff_t capacity_ = 0;
};

/// An aligned array with signed indices. All its kinds share one piece of code for their memory,
/// where each `std::vector` would compile its own.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(std::ptrdiff_t size) { resize(size); }
  Buffer(std::ptrdiff_t size, const T& value) { resize(size, value); }
  Buffer(const Buffer& other) : size_(other.size_) {
    storage_.reserve(size_, sizeof(T), 0);
    std::uninitialized_copy_n(other.data(), size_, data());
  }
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer other) noexcept {
    swap(other);
    return *this;
  }
  ~Buffer() = default;

  void swap(Buffer& other) noexcept {
    storage_.swap(other.storage_);
    std::swap(size_, other.size_);
  }

  [[nodiscard]] std::ptrdiff_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }

  /// New values are value-initialized.
  LLEC_DETAIL_SHARED void resize(std::ptrdiff_t size) {
    storage_.reserve(size, sizeof(T), size_);
    if (size > size_) std::uninitialized_value_construct_n(end(), size - size_);
    size_ = size;
  }

  LLEC_DETAIL_SHARED void resize(std::ptrdiff_t size, T value) {
    storage_.reserve(size, sizeof(T), size_);
    if (size > size_) std::uninitialized_fill_n(end(), size - size_, value);
    size_ = size;
  }

  /// For an array that will be written before it is read. It loses its values.
  void resize_for_overwrite(std::ptrdiff_t size) {
    storage_.reserve(size, sizeof(T), 0);
    size_ = size;
  }

  void push_back(T value) {
    if (!storage_.holds((size_ + 1) * std::ptrdiff_t{sizeof(T)})) {
      storage_.reserve(2 * size_ + 1, sizeof(T), size_);
    }
    new (data() + size_++) T(value);
  }

  T* data() { return reinterpret_cast<T*>(storage_.bytes()); }
  [[nodiscard]] const T* data() const { return reinterpret_cast<const T*>(storage_.bytes()); }
  T* begin() { return data(); }
  T* end() { return data() + size_; }
  [[nodiscard]] const T* begin() const { return data(); }
  [[nodiscard]] const T* end() const { return data() + size_; }

  T& operator[](std::ptrdiff_t i) {
    assert(i >= 0 && i < size_);
    return data()[i];
  }
  const T& operator[](std::ptrdiff_t i) const {
    assert(i >= 0 && i < size_);
    return data()[i];
  }

 private:
  LineStorage storage_;
  std::ptrdiff_t size_ = 0;
};

}  // namespace llec::detail
