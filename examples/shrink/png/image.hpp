#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <common/files/bytes.hpp>
#include <common/files/errors.hpp>
#include <llec/core/execution.hpp>
#include <llec/image/image_view.hpp>

namespace llec::io {

/// An ancillary PNG chunk, byte for byte.
struct Chunk {
  std::string type;
  std::string data;
  bool after_pixels = false;
};

/// What a PNG must carry to display as the input did, and its text.
using Metadata = std::vector<Chunk>;

/// The data of the first chunk of this type, or null.
const std::string* find_chunk(const Metadata& metadata, ByteView type);

/// 8-bit samples as stored. No gamma or profile is applied, but for a grey profile.
struct Image {
  Image() = default;

  /// Packed, uninitialized pixels.
  Image(std::size_t columns, std::size_t rows, std::size_t channel_count)
      : width(columns),
        height(rows),
        channels(channel_count),
        stride(columns * channel_count),
        storage(stride * rows) {}

  [[nodiscard]] std::uint8_t* row(std::size_t y) { return storage.data() + offset + y * stride; }

  /// Valid while this image lives.
  [[nodiscard]] ImageView view() const& {
    return {storage.data() + offset, width, height, channels, stride};
  }
  [[nodiscard]] ImageView view() const&& = delete;

  std::size_t width = 0;
  std::size_t height = 0;
  std::size_t channels = 0;
  std::size_t stride = 0;  ///< Rows are not always packed.
  std::size_t offset = 0;  ///< Of the first pixel in `storage`.
  Buffer storage;
  Palette palette;  ///< Of an indexed PNG, whose pixels are expanded all the same.
  Metadata metadata;
  std::vector<std::string> warnings;
};

struct ReadOptions {
  /// A larger image is refused before its pixels are allocated.
  std::uint64_t max_pixels = 500'000'000;
  /// Drops the metadata. A PNG whose eXIf chunk turns it is then turned, as a JPEG always is.
  bool strip = false;
  Execution execution = {1};   ///< For a large PNG.
  bool keep_profile = false;   ///< `strip` then spares what describes the colours.
  bool keeps_samples = false;  ///< Even those of a grey profile, which are otherwise made sRGB.
};

namespace detail {

/// Android's compiled nine-patches have their marks in these chunks, which are thus never stripped.
inline bool is_nine_patch_chunk(const std::string& type) {
  return type == "npTc" || type == "npLb" || type == "npOl";
}

/// Throws unless the image has pixels, and no more than the limit.
void check_size(std::uint64_t width, std::uint64_t height, const ReadOptions& options);

}  // namespace detail
}  // namespace llec::io
