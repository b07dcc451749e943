#include <png.h>
#include <iostream>
#include <llec/llec.hpp>

int fail(const char* why) {
  std::cerr << why << '\n';
  return 1;
}

int main(int argc, char** argv) {
  if (argc != 3) return fail("usage: llec-minimal IN.png OUT.png");
  png_image png{};
  png.version = PNG_IMAGE_VERSION;
  if (!png_image_begin_read_from_file(&png, argv[1])) return fail(png.message);
  png.format = PNG_FORMAT_RGBA;
  std::vector<std::uint8_t> rgba(std::size_t{4} * png.width * png.height);
  if (!png_image_finish_read(&png, nullptr, rgba.data(), 0, nullptr)) return fail(png.message);

  llec::Options options = llec::Options::for_png();
  options.clusters = 16;
  const llec::Pipeline<float> pipeline(options);
  const llec::IndexedImage out = pipeline.quantize({rgba.data(), png.width, png.height, 4});
  std::cout << out.palette.size() << " colours, distortion " << out.distortion << '\n';

  png.format = PNG_FORMAT_RGBA_COLORMAP;
  png.colormap_entries = static_cast<png_uint_32>(out.palette.size());
  if (!png_image_write_to_file(&png, argv[2], 0, out.indices.data(), 0, out.palette.data())) {
    return fail(png.message);
  }
}
