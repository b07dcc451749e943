#include <tools/quantize/webp/encode.hpp>

#include <webp/encode.h>
#include <webp/mux.h>

#include <algorithm>
#include <memory>
#include <new>
#include <stdexcept>

#include <shrink/png/color_profile.hpp>
#include <shrink/png/png_read.hpp>

namespace llec::tool {
namespace {

/// On libwebp's scale from 0 to 9. Up to 7 graphics take little longer, and 8 takes three times as
/// long. Below 2 a file is often larger than the PNG.
int effort_at(int speed) {
  if (speed == 1) return 9;
  return speed <= 7 ? 7 : 2;
}

int append(const std::uint8_t* data, std::size_t size, const WebPPicture* picture) {
  try {
    *static_cast<std::string*>(picture->custom_ptr) += io::view_of(data, size);
    return 1;
  } catch (const std::bad_alloc&) {
    return 0;
  }
}

std::string encode_pixels(const ImageView& image, int effort, bool keeps_clear_colors) {
  WebPConfig config;
  WebPPicture picture;
  if (WebPConfigInit(&config) == 0 || WebPConfigLosslessPreset(&config, effort) == 0 ||
      WebPPictureInit(&picture) == 0) {
    throw std::runtime_error("libwebp is not the release that this program was built with");
  }
  const std::unique_ptr<WebPPicture, decltype(&WebPPictureFree)> owner(&picture, WebPPictureFree);
  config.exact = keeps_clear_colors ? 1 : 0;
  picture.use_argb = 1;
  picture.width = static_cast<int>(image.width);
  picture.height = static_cast<int>(image.height);
  if (WebPPictureAlloc(&picture) == 0) throw std::bad_alloc();
  for (std::ptrdiff_t y = 0; y < image.height; ++y) {
    for (std::ptrdiff_t x = 0; x < image.width; ++x) {
      const Rgba c = image.pixel(x, y);
      picture.argb[y * picture.argb_stride + x] =
          std::uint32_t{c.a} << 24U | std::uint32_t{c.r} << 16U | std::uint32_t{c.g} << 8U | c.b;
    }
  }
  std::string file;
  picture.writer = append;
  picture.custom_ptr = &file;
  // With a valid size and settings, only memory can be lacking.
  if (WebPEncode(&config, &picture) == 0) throw std::bad_alloc();
  return file;
}

std::string with_profile(const std::string& file, const std::string& profile) {
  const WebPData picture{io::unsigned_data(file), file.size()};
  const WebPData chunk{io::unsigned_data(profile), profile.size()};
  const std::unique_ptr<WebPMux, decltype(&WebPMuxDelete)> parts(WebPMuxCreate(&picture, 0),
                                                                 WebPMuxDelete);
  WebPData joined{};
  const std::unique_ptr<WebPData, decltype(&WebPDataClear)> owner(&joined, WebPDataClear);
  if (!parts || WebPMuxSetChunk(parts.get(), "ICCP", &chunk, 0) != WEBP_MUX_OK ||
      WebPMuxAssemble(parts.get(), &joined) != WEBP_MUX_OK) {
    throw std::bad_alloc();
  }
  return std::string(io::view_of(joined.bytes, joined.size));
}

}  // namespace

bool has_webp() {
  return true;
}

Webp webp_of(io::ByteView png, const shrinking::Recipe& recipe, int speed) {
  io::ReadOptions reading = recipe.reading;
  reading.strip = reading.keep_profile = true;
  io::detail::PngLayout layout;
  try {
    layout = io::detail::parse_png(png, reading);
  } catch (const io::AnimationError&) {
    return {{}, "it is animated"};
  }
  if (std::max(layout.header.width, layout.header.height) > WEBP_MAX_DIMENSION)
    return {{}, "a side of a WebP has at most " + std::to_string(WEBP_MAX_DIMENSION) + " pixels"};

  const io::Image image = io::detail::decode_png(io::Buffer(png), reading);
  Webp webp{encode_pixels(image.view(), effort_at(speed), recipe.lossless), {}};
  if (const std::string* profile = io::find_chunk(image.metadata, "iCCP")) {
    webp.bytes = with_profile(webp.bytes, io::detail::unpack_profile(*profile));
  } else if (!layout.foreign_profile.empty()) {
    webp.obstacle = "a WebP can hold only an RGB profile";
  } else if (!io::detail::is_like_srgb(image.metadata)) {
    webp.obstacle = "its colours are not sRGB's, and a WebP can say so only by an ICC profile";
  }
  if (recipe.lossless && layout.header.depth > 8) webp.obstacle = "a WebP has only 8 bits a sample";
  return webp;
}

}  // namespace llec::tool
