#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include <llec/options.hpp>
#include <llec/shrink.hpp>
#include <shrink/png/image.hpp>

// The arguments of the running call, in the library's types. An option that was left out keeps the
// library's default.
namespace llec::web {

/// The default of `maxPixels`, and its ceiling: a photograph of this size takes a third of the
/// module's 2 GB.
inline constexpr std::uint64_t most_pixels = 64'000'000;

/// A PNG file, or else pixels.
struct Picture {
  io::Buffer file;
  std::optional<io::Image> pixels;

  /// The pixels as they are displayed.
  io::Image decode() &&;
};

Picture given_picture();
std::optional<Picture> given_examples();
std::optional<Palette> given_palette();

ShrinkOptions shrink_options();
Options quantize_options();
Options palette_options();
Options segment_options();

}  // namespace llec::web
