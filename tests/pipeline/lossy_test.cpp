#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include <llec/pipeline.hpp>
#include <support/catch.hpp>
#include <support/graphics.hpp>
#include <support/lossy_options.hpp>
#include <support/seen_error.hpp>

namespace {

using images::lossy_at;

/// The pixels that differ from the one before and from the three above: a stand-in for the bytes.
std::size_t unrepeated(const llec::MappedImage& image) {
  const auto width = static_cast<std::size_t>(image.width);
  std::size_t count = 0;
  for (std::size_t i = width + 1; i < image.indices.size(); ++i) {
    const auto same = [&](std::size_t back) { return image.indices[i] == image.indices[i - back]; };
    count += same(1) || same(width - 1) || same(width) || same(width + 1) ? 0U : 1U;
  }
  return count;
}

images::Image with_grain(images::Image image) {
  llec::Random random(1);
  for (llec::Rgba& pixel : image.pixels) {
    const double grain = 12 * random.uniform() - 6;
    pixel = graphics::rounded(pixel.r + grain, pixel.g + grain, pixel.b + grain, pixel.a);
  }
  return image;
}

}  // namespace

TEST_CASE("more loss gives more repeats, and keeps regions' colours and the classes of alpha") {
  const images::Image image = with_grain(GENERATE(graphics::icon(), graphics::screenshot()));
  const llec::IndexedImage faithful = llec::Pipeline<float>(lossy_at(0)).quantize(image.view());
  std::size_t previous = unrepeated(faithful);
  for (const double level : {25, 50, 100}) {
    const llec::IndexedImage out = llec::Pipeline<float>(lossy_at(level)).quantize(image.view());
    const images::Image shown = images::shown(out);
    CHECK(unrepeated(out) < previous);
    previous = unrepeated(out);
    CHECK(out.distortion == Approx(images::mean_squared_error(image, shown)));
    CHECK(images::count_colors(shown.pixels) == 256);
    CHECK(seen_error::between(image, shown, 8) < 1);  // A just noticeable difference.
    CHECK(std::equal(
        image.pixels.begin(), image.pixels.end(), shown.pixels.begin(),
        [](llec::Rgba in, llec::Rgba made) { return in.a % 255 != 0 || in.a == made.a; }));
  }
  CHECK(previous < unrepeated(faithful) / 2);
}

TEST_CASE("the loss does not turn a grey wall into streaks of tinted entries") {
  // The tints are nearer to the wall than the greys from which it is mixed.
  const llec::Palette palette{{150, 150, 150}, {215, 215, 215}, {170, 183, 203}, {201, 179, 175},
                              {160, 150, 120}, {120, 100, 80},  {110, 90, 70},   {100, 80, 60}};
  const images::Image wall = images::paint(256, 96, [](auto x, auto y) {
    const auto level = 176 + (x + y) / 32;
    return images::color(level, level, level);
  });
  const auto shown_at = [&](double level) {
    return images::shown(llec::Pipeline<float>(lossy_at(level)).remap(wall.view(), palette));
  };
  CHECK(seen_error::between(shown_at(0), shown_at(GENERATE(16, 40)), 4) < 0.5);
}

TEST_CASE("lossy remapping takes any shape, and does not depend on the threads") {
  const auto [width, height] = GENERATE(std::pair(1, 1), std::pair(1, 90), std::pair(3, 7),
                                        std::pair(601, 1), std::pair(530, 260));
  const images::Image image = images::noise(width, height, true, 1);
  llec::Options options = lossy_at(100);
  const llec::Palette palette = images::noise(GENERATE(2, 200), 1, true, 2).pixels;
  options.threads = 1;
  const llec::IndexedImage serial = llec::Pipeline<float>(options).remap(image.view(), palette);
  CHECK(serial.distortion == Approx(images::mean_squared_error(image, images::shown(serial))));
  options.threads = 3;
  CHECK(llec::Pipeline<float>(options).remap(image.view(), palette).indices == serial.indices);
}

TEST_CASE("a small loss spoils no pixel, also where a row ends inside a segment") {
  const int width = GENERATE(5, 37, 529, 679);
  const images::Image image = images::noise(width, 40, false, 3);
  const llec::Palette palette = images::noise(200, 1, false, 4).pixels;
  const auto shown_at = [&](double level) {
    llec::Options options;
    options.image.lossy = level;
    return images::shown(llec::Pipeline<float>(options).remap(image.view(), palette)).pixels;
  };
  const std::vector<llec::Rgba> nearest = shown_at(0);
  const std::vector<llec::Rgba> lossy = shown_at(10);
  double worst = 0;
  for (std::size_t i = 0; i < lossy.size(); ++i) {
    worst = std::max(worst, std::sqrt(images::squared_error(image.pixels[i], lossy[i])) -
                                std::sqrt(images::squared_error(image.pixels[i], nearest[i])));
  }
  CHECK(worst < 40);
}

TEST_CASE("with keep_exact, an image that fits the palette is spared the losses") {
  const images::Image image =
      with_grain(images::paint(64, 64, [](auto, auto) { return images::color(90, 120, 60); }));
  llec::Options options = lossy_at(100);
  CHECK(llec::Pipeline<float>(options).quantize(image.view()).distortion > 0);
  options.image.keep_exact = true;
  CHECK(llec::Pipeline<float>(options).quantize(image.view()).distortion == 0);
}

TEST_CASE("entries are dropped only where that is allowed, and not from a smooth picture") {
  // Ink on paper: all but two colours are those of antialiased edges.
  llec::Random random(1);
  const images::Image drawing = images::paint(96, 96, [&](images::Size x, images::Size y) {
    const llec::Rgba ink =
        graphics::shaded_hue(0.3 * std::floor(static_cast<double>(x) / 32), 0.6, 255);
    return graphics::blend({255, 255, 255}, ink, (x + y) % 6 == 0 ? random.uniform() : 0);
  });
  llec::Options options = lossy_at(60);
  CHECK(llec::Pipeline<float>(options).quantize(drawing.view()).palette.size() == 256);
  options.image.drop_entries = true;
  const llec::FittedPalette fewer = llec::Pipeline<float>(options).palette(
      llec::Pipeline<float>(options).histogram(drawing.view()));
  CHECK(fewer.colors.size() < 160);
  CHECK(fewer.distortion < 3 * 1.5 * 1.5);  // 1.5 levels are what a loss of 60 allows.
  CHECK(llec::Pipeline<float>(options).quantize(images::gradient(128).view()).palette.size() ==
        256);
}
