// Guards the error on a photograph and on graphics. The recorded figures are the library's own; a
// change that lowers one should record it, and one that raises it by 3% fails.
#include <array>
#include <string>
#include <tuple>
#include <vector>

#include <common/images/read.hpp>
#include <llec/pipeline.hpp>
#include <support/catch.hpp>
#include <support/graphics.hpp>
#include <support/seen_error.hpp>

namespace {

using images::Image;
using images::squared_error;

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

/// Plain k-means on premultiplied RGBA, from the best of several draws of pixels.
Image by_k_means(const Image& image, std::size_t count) {
  llec::detail::Random random(1);
  const auto area = static_cast<images::Size>(image.pixels.size());
  Image best = image;
  double least = 1e30;
  for (int start = 0; start < 3; ++start) {
    // k-means++: each entry is a pixel, drawn by its error.
    llec::Palette entries{image.pixels.data()[random.below(area)]};
    std::vector<double> errors(image.pixels.size(), 1e30);
    while (entries.size() < count) {
      double sum = 0;
      for (std::size_t i = 0; i < errors.size(); ++i)
        sum += errors[i] = std::min(errors[i], squared_error(image.pixels[i], entries.back()));
      std::size_t drawn = 0;
      for (sum *= random.uniform(); drawn + 1 < errors.size() && sum >= errors[drawn];)
        sum -= errors[drawn++];
      entries.push_back(image.pixels[drawn]);
    }
    Image out = image;
    for (int round = 0; round < 12; ++round) {
      std::vector<std::array<double, 5>> sums(count);
      for (std::size_t i = 0; i < errors.size(); ++i) {
        const llec::Rgba p = image.pixels[i];
        std::size_t nearest = 0;
        for (std::size_t entry = 1; entry < count; ++entry) {
          if (squared_error(p, entries[entry]) < squared_error(p, entries[nearest]))
            nearest = entry;
        }
        out.pixels[i] = entries[nearest];
        const std::array<int, 5> terms{p.r * p.a, p.g * p.a, p.b * p.a, p.a, 1};
        for (std::size_t t = 0; t < 5; ++t) sums[nearest][t] += terms[t];
      }
      for (std::size_t entry = 0; entry < count; ++entry) {
        const auto [r, g, b, a, pixels] = sums[entry];
        if (a == 0) continue;
        entries[entry] = images::color(std::lround(r / a), std::lround(g / a), std::lround(b / a),
                                       std::lround(a / pixels));
      }
    }
    const double error = images::mean_squared_error(image, out);
    if (error < least) std::tie(least, best) = std::pair(error, out);
  }
  return best;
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
      {"sprites", 64, 16.46, 7.66, 2.908},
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

// A record is only the library's word. This holds the icon to an answer from outside it.
TEST_CASE("an icon has less error than plain k-means leaves") {
  const int colors = GENERATE(16, 256);
  const Image icon = graphics::icon();
  const Image plain = by_k_means(icon, static_cast<std::size_t>(colors));
  llec::Options options;
  options.clusters = colors;
  const auto quantized = [&] {
    return images::shown(llec::Pipeline<float>(options).quantize(icon.view()));
  };
  CAPTURE(colors);
  CHECK(seen_error::between(icon, quantized(), 1) < seen_error::between(icon, plain, 1));
  options.image.dither = 1;
  CHECK(seen_error::between(icon, quantized(), 4) < seen_error::between(icon, plain, 4));
  options.image.dither = 0;
  options.image.space = llec::ColorSpace::rgb;
  CHECK(images::mean_squared_error(icon, quantized()) < images::mean_squared_error(icon, plain));
}
