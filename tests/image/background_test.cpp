// Drawing a frame on top of the one before.
#include <algorithm>
#include <stdexcept>

#include <llec/image/background.hpp>
#include <llec/image/remap.hpp>
#include <support/catch.hpp>
#include <support/images.hpp>

namespace {

/// A clear entry, then a cube of colours with `levels` a side.
llec::Palette clear_and_cube(int levels) {
  llec::Palette palette{{0, 0, 0, 0}};
  const auto level = [&](int step) { return step % levels * 255 / (levels - 1); };
  for (int i = 0; i < levels * levels * levels; ++i)
    palette.push_back(images::color(level(i), level(i / levels), level(i / levels / levels)));
  return palette;
}

images::Image drawn_over(images::Image screen, const llec::MappedImage& frame) {
  for (std::size_t i = 0; i < screen.pixels.size(); ++i) {
    const llec::Rgba entry = frame.palette[frame.indices[i]];
    if (entry.a != 0) screen.pixels[i] = entry;
  }
  return screen;
}

llec::MappedImage next_frame(const images::Image& image, const images::Image& screen,
                             const llec::Palette& palette, const llec::ImageOptions& options,
                             int threads = 0) {
  return llec::reveal_background(llec::remap(image.view(), palette, options), image.view(),
                                 screen.view(), options, {threads});
}

}  // namespace

TEST_CASE("the background shows where it is nearer than every entry") {
  const images::Image image = images::noise(61, 45, false, 1);
  const images::Image screen = images::noise(61, 45, false, 2);
  const llec::Palette palette = clear_and_cube(2);
  llec::ImageOptions options;
  options.space = llec::ColorSpace::rgb;
  const llec::MappedImage frame = next_frame(image, screen, palette, options);

  const auto square = [](llec::Rgba a, llec::Rgba b) {
    return (a.r - b.r) * (a.r - b.r) + (a.g - b.g) * (a.g - b.g) + (a.b - b.b) * (a.b - b.b);
  };
  double total = 0;
  for (std::size_t i = 0; i < image.pixels.size(); ++i) {
    int best = 3 * 255 * 255;
    for (std::size_t entry = 1; entry < palette.size(); ++entry)
      best = std::min(best, square(palette[entry], image.pixels[i]));
    const int kept = square(screen.pixels[i], image.pixels[i]);
    if (kept != best) REQUIRE((frame.indices[i] == 0) == (kept < best));
    total += std::min(kept, best);
  }
  CHECK(std::abs(frame.distortion - total / (61 * 45)) < 1e-6);
  CHECK(frame.counts[0] > 100);
  CHECK(frame.counts[0] ==
        static_cast<std::uint64_t>(std::count(frame.indices.begin(), frame.indices.end(), 0)));
}

TEST_CASE("a dithered frame redraws what moved and leaves the rest still") {
  llec::ImageOptions options;
  options.dither = 1;
  const llec::Palette palette = clear_and_cube(6);
  images::Image first = images::gradient(128);
  images::Image second = first;
  first.fill(11, 3, 10, {250, 20, 20});
  second.fill(43, 5, 10, {250, 20, 20});
  const images::Image screen = drawn_over(first, llec::remap(first.view(), palette, options));
  const images::Image afresh = drawn_over(second, llec::remap(second.view(), palette, options));
  const llec::MappedImage frame = next_frame(second, screen, palette, options);
  const images::Image shown = drawn_over(screen, frame);

  int changed = 0;
  int changed_afresh = 0;
  for (std::size_t i = 0; i < shown.pixels.size(); ++i) {
    REQUIRE((shown.pixels[i].r > 200) == (second.pixels[i].r > 200));
    changed += shown.pixels[i] != screen.pixels[i];
    changed_afresh += afresh.pixels[i] != screen.pixels[i];
  }
  CHECK(changed < changed_afresh / 4);
  CHECK(next_frame(second, screen, palette, options, 1).indices == frame.indices);
}

TEST_CASE("a flat background does not stand in for dither") {
  llec::ImageOptions options;
  options.dither = 1;
  const auto grey = [](int level) {
    return images::paint(64, 64, [=](auto, auto) { return images::color(level, level, level); });
  };
  const images::Image shown =
      drawn_over(grey(102), next_frame(grey(120), grey(102), clear_and_cube(6), options));
  double green = 0;
  for (const llec::Rgba pixel : shown.pixels) green += pixel.g;
  CHECK(std::abs(green / (64 * 64) - 120) < 4);
}

TEST_CASE("a slow fade does not stand still behind its dither") {
  llec::ImageOptions options;
  options.dither = 1;
  const llec::Palette palette = clear_and_cube(6);
  const auto frame_at = [](int step) {
    return images::paint(64, 64, [=](auto x, auto y) {
      return images::color(120 + x / 2 - 3 * step, 170 + y / 2 - 3 * step, 90 - 3 * step);
    });
  };
  const auto mean_green = [](const images::Image& image) {
    double sum = 0;
    for (const llec::Rgba pixel : image.pixels) sum += pixel.g;
    return sum / static_cast<double>(image.pixels.size());
  };
  images::Image screen = images::shown(llec::remap(frame_at(0).view(), palette, options));
  for (int step = 1; step < 12; ++step) {
    const double before = mean_green(screen);
    screen = drawn_over(screen, next_frame(frame_at(step), screen, palette, options));
    CHECK(before - mean_green(screen) == Approx(3).margin(2));
  }
}

TEST_CASE("the background needs opaque pixels and a clear entry") {
  const images::Image image = images::noise(20, 20, true, 3);
  llec::Palette palette = clear_and_cube(3);
  const llec::MappedImage plain = llec::remap(image.view(), palette);
  const llec::MappedImage frame = next_frame(image, image, palette, {});
  for (std::size_t i = 0; i < image.pixels.size(); ++i)
    REQUIRE(frame.indices[i] == (image.pixels[i].a == 255 ? 0 : plain.indices[i]));

  palette.erase(palette.begin());
  CHECK(next_frame(image, image, palette, {}).indices ==
        llec::remap(image.view(), palette).indices);
}

TEST_CASE("a background or a mapping that does not fit the image is refused") {
  const images::Image image = images::gradient(16);
  llec::MappedImage mapped = llec::remap(image.view(), clear_and_cube(2));
  const images::Image small = images::gradient(8);
  CHECK_THROWS_AS(llec::reveal_background(mapped, image.view(), small.view()),
                  std::invalid_argument);
  CHECK_THROWS_AS(llec::reveal_background(mapped, small.view(), small.view()),
                  std::invalid_argument);
  mapped.indices[5] = 9;
  CHECK_THROWS_AS(llec::reveal_background(mapped, image.view(), image.view()),
                  std::invalid_argument);
}
