#pragma once

// The PNG compressor. Unlike the rest of llec it is compiled: link the target llec::shrink. This
// header needs no Eigen.

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <llec/core/execution.hpp>
#include <llec/image/image_options.hpp>
#include <llec/image/image_view.hpp>

#if defined(_WIN32)
#define LLEC_DETAIL_SHRINK_API
#else
#define LLEC_DETAIL_SHRINK_API __attribute__((visibility("default")))
#endif

namespace llec {

/// A PNG file's bytes, which the caller owns.
struct PngBytes {
  const std::uint8_t* data = nullptr;
  std::size_t size = 0;

  PngBytes(const std::uint8_t* bytes, std::size_t count) : data(bytes), size(count) {}

  /// Of a string, a vector or any other contiguous container of bytes.
  template <class Bytes,
            class = std::enable_if_t<sizeof(*std::data(std::declval<const Bytes&>())) == 1>>
  PngBytes(const Bytes& bytes)
      : data(reinterpret_cast<const std::uint8_t*>(std::data(bytes))), size(std::size(bytes)) {}
};

/// The defaults are those of `llec-quantize --optimize`.
struct ShrinkOptions {
  /// The palette's exact size, from 1 to 256. 0: up to 256, less those that nobody would miss.
  int colors = 0;
  /// Below 100, the palette has only as many colours as reach this `palette_quality`.
  int quality = 100;
  /// A palette of a lower quality is not used.
  int least_quality = 0;
  /// The best picture that takes at most so many bytes. 0: no limit.
  std::size_t max_bytes = 0;

  /// Error accepted for a smaller file, from 0 to 100. Unset: what hardly shows at this `quality`.
  std::optional<double> lossy = std::nullopt;
  /// The strength of dithering, from 0 to 1. Unset: 1, unless `max_bytes` is better met without.
  std::optional<double> dither = std::nullopt;
  DitherPattern pattern = DitherPattern::diffusion;

  /// The file never grows, and keeps its pixels where quantizing does not pay. If false, the result
  /// is always quantized and indexed, and takes a third to a half of the time.
  bool optimize = true;
  /// No pixel changes. It implies `optimize`, and the settings of the picture have no effect.
  /// It excludes `background` and `alpha_threshold`.
  bool lossless = false;
  /// Drops all metadata. If that changes the colours, there is a warning; see `keep_profile`.
  bool strip = false;

  int speed = 4;  ///< From 1, the most thorough, to 11, the fastest.
  /// A PNG with more pixels is refused before they are allocated.
  std::uint64_t max_pixels = 500'000'000;
  int threads = 0;  ///< 0: one per usable core. The bytes do not depend on it.
  ProgressCallback progress = nullptr;

  /// `strip` spares the colour profile, and whatever else describes the colours.
  bool keep_profile = false;
  /// As in `ImageOptions`. A file whose pixels these two change is written anew, even if it grows.
  std::optional<Rgba> background = std::nullopt;
  int alpha_threshold = 0;
};

enum class ShrinkAction {
  quantized,     ///< Reduced to a palette, which changed pixels.
  recompressed,  ///< The same pixels in new bytes.
  unchanged,     ///< The input's own bytes.
};

/// What `shrink` returns.
struct Shrunk {
  std::vector<std::uint8_t> bytes;  ///< A PNG file.
  ShrinkAction action = ShrinkAction::unchanged;
  int colors = 0;                     ///< Of the new palette; 0 if none was made.
  std::vector<std::string> warnings;  ///< About flaws of the input, and what is lost of it.
};

/// No file meets `max_bytes` and `least_quality`.
class LLEC_DETAIL_SHRINK_API LimitNotMet : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Makes a PNG smaller. Shrinking the result again with the same options gives the same bytes.
/// Several threads may call this at once.
///
/// \throws std::invalid_argument For a bad option, or bytes that are no whole PNG. An animated one
///                               comes back unchanged, and is refused only without `optimize`.
/// \throws LimitNotMet           With `optimize`, only if `max_bytes` is set.
/// \throws Cancelled             If the progress callback says so.
[[nodiscard]] LLEC_DETAIL_SHRINK_API Shrunk shrink(PngBytes png, const ShrinkOptions& options = {});

/// The same for pixels, which are taken to be sRGB.
[[nodiscard]] LLEC_DETAIL_SHRINK_API Shrunk shrink(const ImageView& pixels,
                                                   const ShrinkOptions& options = {});

}  // namespace llec
