// JPEG with its markers, EXIF, and PPM/PGM. What is accepted must survive being saved as a PNG.

#include <fuzz/harness.hpp>
#include <shrink/png/orientation.hpp>
#include <shrink/png/png_write.hpp>

namespace llec::fuzz {

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const io::ByteView input = io::view_of(data, size);
  const int orientation = io::detail::exif_orientation(input);
  expect(orientation >= 1 && orientation <= 8, "the orientation is from 1 to 8");

  const auto image = unless_refused([&] { return decode_image(io::Buffer(input), small_images); });
  if (!image) return 0;
  const io::Buffer saved(io::encode_png(image->view(), {0, {1}, image->metadata}));
  expect(same_pixels(*image, decode_image(io::Buffer(saved.view()))),
         "the PNG has the same pixels");
  return 0;
}

}  // namespace llec::fuzz
