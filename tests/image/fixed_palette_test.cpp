// Dithering to palettes that were not made for the image.
#include <algorithm>
#include <cmath>
#include <numeric>

#include <llec/image/remap.hpp>
#include <support/catch.hpp>
#include <support/images.hpp>
#include <support/instruction_sets.hpp>
#include <support/seen_error.hpp>

namespace {

using llec::DitherPattern;

llec::Palette web_safe() {
  return images::paint(
             216, 1,
             [](auto i, auto) { return images::color(i % 6 * 51, i / 6 % 6 * 51, i / 36 * 51); })
      .pixels;
}

llec::Palette seven_inks() {
  return {{0, 0, 0},   {255, 255, 255}, {0, 255, 0},  {0, 0, 255},
          {255, 0, 0}, {255, 255, 0},   {255, 128, 0}};
}

images::Image flat(llec::Rgba fill) {
  return images::paint(64, 96, [fill](auto, auto) { return fill; });
}

llec::ImageOptions in_pattern(DitherPattern pattern) {
  llec::ImageOptions options;
  options.dither = 1;
  options.pattern = pattern;
  return options;
}

bool is_grey(llec::Rgba c) {
  return c.r == c.g && c.g == c.b;
}

}  // namespace

TEST_CASE("every pattern mixes a flat colour's mean, and mixes grey from greys") {
  const auto pattern =
      GENERATE(DitherPattern::diffusion, DitherPattern::bayer, DitherPattern::blue_noise);
  const llec::Palette palette = GENERATE(web_safe(), seven_inks());
  const llec::Rgba fill = GENERATE(values<llec::Rgba>(
      {{24, 24, 24}, {128, 128, 128}, {235, 235, 235}, {70, 140, 150}, {200, 120, 90}}));
  CAPTURE(pattern, palette.size(), int{fill.r});
  const images::Image image = flat(fill);
  for (const auto set : instruction_sets()) {
    const images::Image out = images::shown(
        llec::detail::map_image(image.view(), palette, in_pattern(pattern), {1}, set));
    const seen_error::Triple mean = seen_error::mean_color(out, 0, 32, 64);
    CHECK(mean[0] == Approx(fill.r).margin(5));
    CHECK(mean[1] == Approx(fill.g).margin(5));
    CHECK(mean[2] == Approx(fill.b).margin(5));
    CHECK(std::all_of(out.pixels.begin(), out.pixels.end(), is_grey) == is_grey(fill));
  }
}

TEST_CASE("without dithering, greys take grey entries") {
  const images::Image ramp =
      images::paint(256, 1, [](auto x, auto) { return images::color(x, x, x); });
  const images::Image out = images::shown(llec::remap(ramp.view(), web_safe()));
  CHECK(std::all_of(out.pixels.begin(), out.pixels.end(), is_grey));
  CHECK(images::count_colors(out.pixels) == 6);

  // Not where the only grey is far away, as in a toned print.
  const llec::Palette sepia{{0, 0, 0}, {150, 135, 120}, {240, 228, 210}};
  CHECK(llec::remap(ramp.view(), sepia).indices[140] == 1);
}

TEST_CASE("a highlight beyond the palette's greys stays light") {
  const llec::Palette dull{{40, 30, 20}, {116, 120, 112}, {170, 161, 110}, {214, 224, 113}};
  const images::Image white = flat({250, 250, 250});
  CHECK(images::shown(llec::remap(white.view(), dull)).pixels.back().g > 150);
}

TEST_CASE("a hue that the palette lacks keeps its tone") {
  const llec::Palette browns = images::paint(32, 1, [](auto i, auto) {
                                 return images::color(20 + 7 * i, 10 + 7 * i, 7 * i);
                               }).pixels;
  const llec::Rgba fill =
      GENERATE(values<llec::Rgba>({{200, 30, 40}, {60, 160, 50}, {70, 90, 220}}));
  const images::Size ramp = GENERATE(0, 1);
  const images::Image image = images::paint(64, 96, [&](auto x, auto) {
    const images::Size step = ramp * (x / 4 - 8);
    return images::color(fill.r + step, fill.g + step, fill.b + step);
  });
  const seen_error::Triple mean = seen_error::mean_color(
      images::shown(llec::remap(image.view(), browns, in_pattern(DitherPattern::diffusion))), 0, 32,
      64);
  // No mixture of browns has the hue, so the one that looks nearest has about the lightness.
  const double wanted = seen_error::lab_of(seen_error::mean_color(image, 0, 32, 64))[0];
  CAPTURE(ramp, int{fill.r});
  CHECK(seen_error::lab_of(mean)[0] == Approx(wanted).margin(5));
}

TEST_CASE("in linear light, a grey is mixed by the light that it gives") {
  llec::ImageOptions options = in_pattern(GENERATE(DitherPattern::diffusion, DitherPattern::bayer));
  options.linear_light = true;
  const images::Image image = flat({128, 128, 128});  // 21.6% of white.
  const llec::MappedImage two = llec::remap(image.view(), {{0, 0, 0}, {255, 255, 255}}, options);
  CHECK(static_cast<double>(two.counts[1]) / (64 * 96) == Approx(0.216).margin(0.012));
  // Between 13.3% and 31.9% of white; by the stored values the share would be 0.51.
  const llec::MappedImage fine =
      llec::remap(image.view(), {{102, 102, 102}, {153, 153, 153}}, options);
  CHECK(static_cast<double>(fine.counts[1]) / (64 * 96) == Approx(0.447).margin(0.03));
}

TEST_CASE("an ordered dither holds still where the image does") {
  const llec::ImageOptions options =
      in_pattern(GENERATE(DitherPattern::bayer, DitherPattern::blue_noise));
  images::Image frame = images::gradient(70);
  images::Image before = images::shown(llec::remap(frame.view(), web_safe(), options));
  frame.fill(10, 10, 20, {250, 3, 9});
  images::Image after = images::shown(llec::remap(frame.view(), web_safe(), options));
  CHECK(before.pixels != after.pixels);
  for (images::Image* image : {&before, &after}) image->fill(10, 10, 20, {});
  CHECK(before.pixels == after.pixels);
}

TEST_CASE("the tiles hold each rank once, Bayer's is his, and blue noise is even") {
  using llec::detail::tile_area;
  using llec::detail::tile_side;
  const auto bayer = llec::detail::bayer_tile();
  const auto noise = llec::detail::blue_noise_tile();
  for (auto ranks : {bayer, noise}) {
    std::sort(ranks.begin(), ranks.end());
    CHECK(std::adjacent_find(ranks.begin(), ranks.end()) == ranks.end());
    CHECK(ranks[tile_area - 1] == tile_area - 1);
  }
  const std::vector<int> published{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
  for (int i = 0; i < 16; ++i)
    CHECK(bayer[i / 4 * tile_side + i % 4] * 16 / tile_area == published.data()[i]);

  // In white noise, the count in a square of 64 would vary by 64 p (1 - p).
  for (const double share : {0.1, 0.5, 0.9}) {
    std::vector<double> excess(64, -64 * share);
    for (int i = 0; i < tile_area; ++i)
      excess.data()[i / 512 * 8 + i % 64 / 8] += noise[i] < share * tile_area ? 1 : 0;
    CHECK(std::inner_product(excess.begin(), excess.end(), excess.begin(), 0.0) / 64 <
          0.35 * 64 * share * (1 - share));
  }
}
