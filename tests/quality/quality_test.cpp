// Guards the error on a photograph and on graphics. The recorded figures are the library's own; a
// change that lowers one should record it, and one that raises it by 3% fails.
#include <string>

#include <common/images/image.hpp>
#include <llec/pipeline.hpp>
#include <support/catch.hpp>
#include <support/graphics.hpp>
#include <support/seen_error.hpp>

namespace {

using images::Image;

Image picture_named(const std::string& name) {
  if (name == "icon") return graphics::icon();
  if (name == "screenshot") return graphics::screenshot();
  if (name == "sprites") return graphics::sprites();
  const llec::io::Image file = llec::io::read_image(LLEC_SAMPLE);
  const llec::ImageView view = file.view();
  return images::paint(view.width, view.height, [&](auto x, auto y) { return view.pixel(x, y); });
}

/// Over several seeds, so that the luck of one local minimum does not decide.
template <class Measure>
double mean_error(const Image& image, llec::Options options, const Measure& measure) {
  constexpr int seeds = 12;
  double sum = 0;
  for (options.seed = 0; options.seed < seeds; ++options.seed) {
    sum += measure(images::shown(llec::Pipeline<float>(options).quantize(image.view())));
  }
  return sum / seeds;
}

struct Record {
  const char* picture;
  int colors;
  double rgb;       ///< Root mean square, with `ColorSpace::rgb`.
  double pixels;    ///< In CIELAB, by default.
  double dithered;  ///< In CIELAB, between the means of 4 x 4 squares.
};

}  // namespace

TEST_CASE("the error stays within 3% of the record") {
  const Record record = GENERATE(values<Record>({
      {"photograph", 16, 14.37, 6.629, 3.273},
      {"photograph", 256, 4.271, 2.371, 0.9844},
      {"icon", 16, 9.312, 3.816, 1.671},
      {"icon", 256, 1.815, 0.7991, 0.3766},
      {"screenshot", 16, 14.37, 5.498, 2.774},
      {"screenshot", 256, 2.971, 1.263, 0.5156},
      {"sprites", 64, 16.46, 7.66, 2.761},
      {"sprites", 256, 6.588, 2.731, 0.8377},
  }));
  CAPTURE(record.picture, record.colors);
  const Image image = picture_named(record.picture);
  llec::Options options;
  options.clusters = record.colors;
  llec::Options in_rgb = options;
  in_rgb.image.space = llec::ColorSpace::rgb;
  llec::Options dithered = options;
  dithered.image.dither = 1;

  const auto rgb = [&](const Image& out) {
    return std::sqrt(images::mean_squared_error(image, out));
  };
  const auto by_pixel = [&](const Image& out) { return seen_error::between(image, out, 1); };
  const auto by_square = [&](const Image& out) { return seen_error::between(image, out, 4); };
  CHECK(mean_error(image, in_rgb, rgb) <= 1.03 * record.rgb);
  CHECK(mean_error(image, options, by_pixel) <= 1.03 * record.pixels);
  CHECK(mean_error(image, dithered, by_square) <= 1.03 * record.dithered);
}
