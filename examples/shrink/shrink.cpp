#include <llec/shrink.hpp>

#include <utility>

#include <shrink/compress.hpp>
#include <shrink/png/png_read.hpp>

namespace llec {
namespace {

Shrunk published(shrinking::Compressed result, const shrinking::Recipe& recipe) {
  if (const auto miss = shrinking::missed_limit(result, recipe))
    throw LimitNotMet("llec: the image misses a limit: " + miss->reason);
  const std::size_t colors = result.rendering ? result.rendering->image.palette.size() : 0;
  return {{result.png.begin(), result.png.end()},
          result.action,
          static_cast<int>(colors),
          std::move(result.warnings)};
}

}  // namespace

Shrunk shrink(PngBytes png, const ShrinkOptions& options) {
  const shrinking::Recipe recipe = shrinking::with_running_threads(shrinking::resolve(options));
  detail::require(png.data != nullptr || png.size == 0, "png.data", "null", "point to the bytes");
  const io::ByteView file = io::view_of(png.data, png.size);
  io::detail::check_is_png(file);
  try {
    return published(shrinking::compress_file(io::Buffer(file), io::detail::decode_png, recipe),
                     recipe);
  } catch (const io::DecodeError& error) {
    detail::reject(error.what());
  }
}

Shrunk shrink(const ImageView& pixels, const ShrinkOptions& options) {
  const shrinking::Recipe recipe = shrinking::with_running_threads(shrinking::resolve(options));
  return published(shrinking::compress_pixels(pixels, recipe), recipe);
}

}  // namespace llec
