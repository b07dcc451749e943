// Guards the worst place in single pictures: blobs, bands and rings, and small things that lose
// their colour.
#include <algorithm>
#include <cmath>
#include <string>

#include <common/images/read.hpp>
#include <llec/pipeline.hpp>
#include <support/catch.hpp>
#include <support/lossy_options.hpp>
#include <support/seen_error.hpp>
#include <support/smooth_pictures.hpp>

namespace worst_test {
namespace {

using images::Image;
using images::lossy_at;
using images::Size;
using seen_error::Triple;
using smooth_pictures::Kind;

constexpr Size square = 8;

Triple miss_at(const Image& image, const Image& out, Size left, Size top, Size side) {
  const Triple a = seen_error::lab_of(seen_error::mean_color(image, left, top, side));
  const Triple b = seen_error::lab_of(seen_error::mean_color(out, left, top, side));
  return {b[0] - a[0], b[1] - a[1], b[2] - a[2]};
}

double distance(const Triple& a, const Triple& b = {}) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/// In CIELAB, over the means of squares.
struct Flaws {
  double blotch = 0;  ///< The furthest that one is off.
  double edge = 0;    ///< The most that this changes from one to the next.
  double bands = 0;   ///< The mean of that change.
};

/// Of the top three quarters, which are smooth in every kind.
Flaws flaws_of(const Image& image, const Image& out) {
  Flaws flaws;
  double squares = 0;
  for (Size top = 0; top + 2 * square <= image.height * 3 / 4; top += square) {
    for (Size left = 0; left + 2 * square <= image.width; left += square) {
      const Triple miss = miss_at(image, out, left, top, square);
      flaws.blotch = std::max(flaws.blotch, distance(miss));
      const double edge = std::max(distance(miss, miss_at(image, out, left + square, top, square)),
                                   distance(miss, miss_at(image, out, left, top + square, square)));
      flaws.edge = std::max(flaws.edge, edge);
      flaws.bands += edge;
      ++squares;
    }
  }
  flaws.bands /= squares;
  return flaws;
}

Image quantized(const Image& image, const llec::Options& options) {
  return images::shown(llec::Pipeline<float>(options).quantize(image.view()));
}

}  // namespace

TEST_CASE("dither leaves a smooth picture no worse blotch or edge than none, and fewer bands") {
  const Kind kind = GENERATE(Kind::ramp, Kind::mesh, Kind::wheel, Kind::vignette, Kind::glow,
                             Kind::panel, Kind::banner);
  const int seed = GENERATE(0, 1);
  const Image image = smooth_pictures::draw(kind, static_cast<std::uint64_t>(seed));
  CAPTURE(kind, seed);
  double plain_bands = 0;
  double dithered_bands = 0;
  for (const int colors : {16, 32, 64, 256, 0}) {  // 0: what a quality of 80 takes.
    llec::Options options = lossy_at(0, colors);
    options.image.quality = colors == 0 ? 80 : 100;
    const llec::Pipeline<float> fit(options);
    const llec::Palette palette = fit.palette(fit.histogram(image.view())).colors;
    const auto flaws_with = [&](double dither, double lossy) {
      options.image.dither = dither;
      options.image.lossy = lossy;
      return flaws_of(image,
                      images::shown(llec::Pipeline<float>(options).remap(image.view(), palette)));
    };
    const Flaws plain = flaws_with(0, 0);
    for (const double lossy : {0, colors == 0 ? 26 : 16}) {
      const Flaws dithered = flaws_with(1, lossy);
      CAPTURE(colors, lossy);
      constexpr double just_noticeable = 1.5;
      CHECK(dithered.blotch <= plain.blotch + just_noticeable);
      CHECK(dithered.edge <= plain.edge + just_noticeable);
      plain_bands += plain.bands;
      dithered_bands += dithered.bands;
    }
  }
  // Grain alone changes a square's mean by about 0.1 in each of the ten runs. The panel gets so few
  // entries that there is little to mix.
  CHECK(dithered_bands < (kind == Kind::panel ? 1 : 0.6) * plain_bands + 10 * 0.1);
}

TEST_CASE("a small photograph in a large screenshot keeps its colour") {
  const llec::io::Image file = llec::io::read_image(LLEC_SAMPLE);
  const llec::ImageView photo = file.view();
  const Image window = graphics::screenshot();
  constexpr Size side = 96;
  double chroma = 0;
  double missed = 0;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Image wallpaper = smooth_pictures::draw(Kind::vignette, seed, 4);
    const Image image = images::paint(wallpaper.width, wallpaper.height, [&](Size x, Size y) {
      if (x < side && y < side) {  // Dull, as skin is.
        const llec::Rgba c = photo.pixel(x * photo.width / side, y * photo.height / side);
        return graphics::blend(c, images::color(c.g, c.g, c.g), 0.6);
      }
      return x < 720 && y < 480 ? window.at(x % window.width, y % window.height)
                                : wallpaper.at(x, y);
    });
    const Image out = quantized(image, lossy_at(16, 64));
    for (Size i = 0; i < 144; ++i) {
      const Size left = i % 12 * square;
      const Size top = i / 12 * square;
      const Triple own = seen_error::lab_of(seen_error::mean_color(image, left, top, square));
      const Triple miss = miss_at(image, out, left, top, square);
      chroma += std::hypot(own[1], own[2]);
      missed += std::hypot(miss[1], miss[2]);
    }
  }
  CHECK(missed < 0.2 * chroma);
}

TEST_CASE("a small red flag beside a large orange field stays red") {
  const int seed = GENERATE(range(0, 4));
  llec::Random random(static_cast<std::uint64_t>(seed));
  constexpr Size side = 16;
  const Image image = images::paint(1024, 1024, [&](Size x, Size y) {
    const auto grain = [&] { return 24 * random.uniform() - 12; };
    if (x < side && y < side) return graphics::rounded(240 + grain(), 105 + grain(), 90 + grain());
    const double across = static_cast<double>(x) / 1024;
    const double down = static_cast<double>(y) / 1024;
    const double green = 60 + 190 * down;
    return graphics::rounded(
        255 * across + grain(), green + grain(),
        green * (0.3 + 0.7 * (1 - across)) * (0.6 + 0.4 * std::sin(40 * down)) + 20 + grain());
  });
  CAPTURE(seed);
  // The field's orange is over 20 away.
  CHECK(distance(miss_at(image, quantized(image, lossy_at(16, 256)), 0, 0, side)) < 5);
}

TEST_CASE("an opaque patch does not lose its colour to a translucent panel of the same") {
  const int seed = GENERATE(range(0, 8));
  llec::Random random(static_cast<std::uint64_t>(seed));
  const Image tiles = images::noise(24, 5, false, random.next());
  const llec::Rgba black{4, 6, 8};
  const Image image = images::paint(384, 256, [&](Size x, Size y) {
    if (y < 176) return images::color(0, 0, 0, 230 + x / 16);
    if (x < 6 && y >= 250) return black;
    const llec::Rgba tile = tiles.at(x / 16, y / 16 - 11);
    return images::color(tile.r / 2 + 60 + x % 16, tile.g / 2 + 60 + y % 16, tile.b);
  });
  CAPTURE(seed);
  CHECK(images::squared_error(quantized(image, lossy_at(16, 32)).at(3, 253), black) < 100);
}

}  // namespace worst_test
