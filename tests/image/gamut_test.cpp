// Colours that a given palette cannot reach, and the stray dots of ordered dither.
#include <algorithm>
#include <cmath>
#include <vector>

#include <llec/image/remap.hpp>
#include <support/catch.hpp>
#include <support/graphics.hpp>
#include <support/seen_error.hpp>

namespace gamut_test {
namespace {

using images::Image;
using images::Size;
using llec::DitherPattern;
using llec::Rgba;
using seen_error::Triple;

llec::Palette measured_inks(int display) {
  if (display == 0)
    return {{25, 30, 33}, {232, 232, 232}, {33, 87, 186},
            {18, 95, 32}, {178, 19, 24},   {239, 222, 68}};
  if (display == 1) return {{20, 20, 20}, {220, 220, 215}, {170, 30, 30}, {225, 200, 40}};
  return {{57, 48, 57},  {255, 255, 255}, {58, 91, 70},  {61, 59, 94},
          {156, 72, 75}, {208, 190, 71},  {177, 106, 73}};
}

double seen_distance(const Triple& srgb, Rgba color) {
  const Triple a = seen_error::lab_of(srgb);
  const Triple b = seen_error::lab_of({1.0 * color.r, 1.0 * color.g, 1.0 * color.b});
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

/// By brute force. The nearest point of a convex hull lies between three of its corners.
double nearest_mixture(const llec::Palette& inks, Rgba color) {
  constexpr int parts = 12;
  double least = 1e9;
  for (std::size_t i = 0; i < inks.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < j; ++k) {
        for (int n = 0; n < (parts + 1) * (parts + 1); ++n) {
          const int a = n % (parts + 1);
          const int b = n / (parts + 1);
          if (a + b > parts) continue;
          const auto mixed = [&](std::uint8_t Rgba::*channel) {
            return 1.0 *
                   (a * inks[i].*channel + b * inks[j].*channel +
                    (parts - a - b) * inks[k].*channel) /
                   parts;
          };
          least = std::min(
              least, seen_distance({mixed(&Rgba::r), mixed(&Rgba::g), mixed(&Rgba::b)}, color));
        }
      }
    }
  }
  return least;
}

llec::ImageOptions in_pattern(DitherPattern pattern) {
  llec::ImageOptions options;
  options.dither = 1;
  options.pattern = pattern;
  return options;
}

}  // namespace

TEST_CASE("a colour outside the gamut looks about as near as the best mixture") {
  const auto pattern = GENERATE(DitherPattern::diffusion, DitherPattern::blue_noise);
  const llec::Palette inks = measured_inks(GENERATE(0, 1, 2));
  for (const Rgba fill : llec::Palette{{20, 170, 160},
                                       {0, 255, 255},
                                       {255, 0, 255},
                                       {130, 40, 200},
                                       {255, 130, 0},
                                       {90, 220, 60},
                                       {255, 105, 180},
                                       {100, 180, 255}}) {
    CAPTURE(pattern, inks.size(), int{fill.r}, int{fill.g});
    const Image image = images::paint(64, 80, [fill](Size, Size) { return fill; });
    const llec::MappedImage mapped = llec::remap(image.view(), inks, in_pattern(pattern));
    const Image out = images::shown(mapped);
    CHECK(seen_distance(seen_error::mean_color(out, 0, 16, 64), fill) <
          1.3 * nearest_mixture(inks, fill) + 4);
    // It is measured from the picture, and not from where its colours were moved.
    CHECK(mapped.distortion == Approx(images::mean_squared_error(image, out)));
  }
}

TEST_CASE("white and black stay solid where the lightest and darkest entries are tinted") {
  llec::ImageOptions options = in_pattern(GENERATE(DitherPattern::diffusion, DitherPattern::bayer));
  options.linear_light = GENERATE(false, true);
  const llec::Palette palette = GENERATE(
      values<llec::Palette>({{{0, 0, 0}, {0, 255, 0}},
                             {{0, 0, 0}, {255, 176, 0}},
                             {{0, 0, 170}, {255, 255, 255}},
                             {{0, 0, 0}, {85, 0, 0}, {170, 0, 0}, {255, 0, 0}},
                             {{0, 0, 0}, {85, 255, 85}, {255, 85, 85}, {255, 255, 85}},
                             {{15, 56, 15}, {48, 98, 48}, {139, 172, 15}, {155, 188, 15}}}));
  CAPTURE(options.pattern, options.linear_light, palette.size(), int{palette.back().g});
  const Image page = images::paint(64, 64, [](Size, Size y) {
    return y < 32 ? Rgba{255, 255, 255} : Rgba{0, 0, 0};
  });
  const llec::MappedImage out = llec::remap(page.view(), palette, options);
  CHECK(out.counts.front() == 2048);
  CHECK(out.counts.back() >= 2047);  // The entry that is nearest to white keeps one pixel.
}

TEST_CASE("a foreign colour leaves its neighbours' dither alone") {
  llec::Palette palette = images::paint(14, 1, [](Size i, Size) {
                            return images::color(60 + 4 * i, 90 + 4 * i, 60);
                          }).pixels;
  palette.push_back({255, 255, 255});
  const auto is_dot = [](Size x, Size y) { return x % 8 == 0 && y % 8 == 0; };
  const Image image = images::paint(64, 64, [&](Size x, Size y) {
    return is_dot(x, y) ? images::color(170, 185, 160) : images::color(111, 141, 60);
  });
  const Image out =
      images::shown(llec::remap(image.view(), palette, in_pattern(DitherPattern::diffusion)));
  int strays = 0;
  for (Size i = 0; i < 64 * 64; ++i)
    strays += !is_dot(i % 64, i / 64) && out.at(i % 64, i / 64).b == 255 ? 1 : 0;
  CHECK(strays == 0);
}

TEST_CASE("ordered dither does not make up for a slight miss with a distant entry") {
  const auto pattern = GENERATE(DitherPattern::bayer, DitherPattern::blue_noise);
  llec::Palette palette =
      images::paint(100, 1, [](Size i, Size) { return images::color(60 + i, 60 + i, 40); }).pixels;
  palette.push_back({110, 110, 95});
  const Image image = images::paint(64, 64, [](Size, Size) { return images::color(110, 110, 45); });
  const Image out = images::shown(llec::remap(image.view(), palette, in_pattern(pattern)));
  // The exact mean would take that entry for one pixel in eleven.
  CHECK(std::count(out.pixels.begin(), out.pixels.end(), palette.back()) == 0);
}

}  // namespace gamut_test
