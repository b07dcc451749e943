// What programs downstream rely on: marks, channels and alpha that are exactly so.
#include <algorithm>
#include <array>
#include <cmath>

#include <llec/main_colors.hpp>
#include <llec/pipeline.hpp>
#include <support/catch.hpp>
#include <support/graphics.hpp>
#include <support/lossy_options.hpp>

namespace exact_values_test {
namespace {

using images::color;
using images::Image;
using images::Size;
using llec::Rgba;

Image quantized(const Image& image, const llec::Options& options) {
  return images::shown(llec::Pipeline<float>(options).quantize(image.view()));
}

constexpr Size side = 66;

bool is_on_frame(Size x, Size y) {
  return x % (side - 1) == 0 || y % (side - 1) == 0;
}

/// Its picture is so dark that black is near, and has no red.
Image nine_patch(Rgba ground) {
  const Image grain = images::noise(side, side, false, 1);
  return images::paint(side, side, [&](Size x, Size y) {
    const Rgba c = grain.at(x, y);
    if (!is_on_frame(x, y))
      return color(2 + c.r / 64, 2 + x / 2 + c.g / 64, 2 + (side - y) + c.b / 64);
    if (x == side - 1 && y == 1) return color(255, 0, 0);
    return x == 3 || y == 60 ? color(0, 0, 0) : ground;
  });
}

int changes_on_frame(const Image& a, const Image& b) {
  int changes = 0;
  for (Size i = 0; i < side * side; ++i)
    changes +=
        is_on_frame(i % side, i / side) && a.at(i % side, i / side) != b.at(i % side, i / side) ? 1
                                                                                                : 0;
  return changes;
}

}  // namespace

TEST_CASE("the frame of a nine-patch comes out exactly") {
  const Image image = nine_patch(GENERATE(color(0, 0, 0, 0), color(255, 255, 255)));
  llec::Options options = images::lossy_at(GENERATE(0, 100), GENERATE(6, 256));
  options.image.quality = GENERATE(100, 30);
  const llec::Pipeline<float> pipeline(options);
  const llec::IndexedImage out = pipeline.quantize(image.view());
  CHECK(changes_on_frame(image, images::shown(out)) == 0);
  CHECK(out.distortion == Approx(images::mean_squared_error(image, images::shown(out))));

  const llec::FittedPalette shared = pipeline.palette(
      pipeline.histogram(images::gradient(200).view()) + pipeline.histogram(image.view()));
  CHECK(changes_on_frame(image, images::shown(pipeline.remap(image.view(), shared.colors))) == 0);
}

TEST_CASE("a nine-patch may still be reduced to fewer colours than its frame has") {
  const int colors = GENERATE(1, 2, 3);
  const Image out = quantized(nine_patch(color(0, 0, 0, 0)), images::lossy_at(16, colors));
  CHECK(static_cast<int>(images::count_colors(out.pixels)) <= colors);
}

TEST_CASE("what holds for every pixel's channels holds for every entry") {
  const int rule = GENERATE(0, 1, 2, 3, 4);
  const auto kept = [rule](Rgba c) {
    const auto covered = [&](std::uint8_t level) { return std::min(level, c.a); };
    return std::array{color(covered(c.r), covered(c.g), covered(c.b), c.a),  // Premultiplied.
                      color(c.g, c.g, c.g, c.a), color(255, 255, 255, c.a),
                      color(c.r, c.g, 37, c.a), color(c.r, c.g, c.r, c.a)}
        .data()[rule];
  };
  Image image = GENERATE(graphics::icon(), images::noise(60, 60, true, 2));
  std::transform(image.pixels.begin(), image.pixels.end(), image.pixels.begin(), kept);
  llec::Options options = images::lossy_at(16, GENERATE(7, 64));
  options.image.posterize = GENERATE(0, 3);
  if (rule == 3) options.image.posterize = 0;
  CAPTURE(rule, options.clusters);
  const llec::Palette palette = llec::Pipeline<float>(options).quantize(image.view()).palette;
  CHECK(std::all_of(palette.begin(), palette.end(),
                    [&](Rgba c) { return c.a == 0 || kept(c) == c; }));
}

TEST_CASE("a background and an alpha threshold give the pixels that they say") {
  const Image image{4, 1, {{9, 9, 9, 0}, {0, 0, 0, 51}, {200, 100, 0, 102}, {1, 2, 3, 255}}};
  const Rgba clear{0, 0, 0, 0};
  llec::Options options = images::lossy_at(0, 16);
  options.image.alpha_threshold = 102;
  CHECK(quantized(image, options).pixels == llec::Palette{clear, clear, {200, 100, 0}, {1, 2, 3}});
  options.image.background = Rgba{255, 255, 100};
  CHECK(quantized(image, options).pixels == llec::Palette{clear, clear, {233, 193, 60}, {1, 2, 3}});
  options.image.alpha_threshold = 0;
  const llec::Palette flat{{255, 255, 100}, {204, 204, 80}, {233, 193, 60}, {1, 2, 3}};
  CHECK(quantized(image, options).pixels == flat);

  const llec::Pipeline<float> pipeline(options);
  const llec::Palette palette = pipeline.palette(pipeline.histogram(image.view())).colors;
  CHECK(images::shown(pipeline.remap(image.view(), palette)).pixels == flat);
  CHECK(llec::main_colors(image.view(), options).colors.size() == 4);

  options.image.background = Rgba{0, 0, 0, 7};
  CHECK_THROWS_WITH(quantized(image, options), mentions("image.background"));
  options.image.background.reset();
  options.image.alpha_threshold = 256;
  CHECK_THROWS_WITH(quantized(image, options), mentions("image.alpha_threshold"));
}

TEST_CASE("the background is exact even among few colours") {
  llec::Options options = images::lossy_at(0, GENERATE(4, 16));
  options.image.background = Rgba{51, 102, 153};
  Image grainy = images::noise(64, 64, false, 4);
  grainy.fill(0, 0, 9, {0, 0, 0, 0});
  CHECK(quantized(grainy, options).at(4, 4) == Rgba{51, 102, 153});
}

TEST_CASE("a very wide or very narrow image is mapped as its pixels would be in any other shape") {
  const auto [width, height] =
      GENERATE(std::pair(1, 9000), std::pair(3, 9001), std::pair(70'000, 2));
  const Image image = images::noise(width, height, true, 3);
  const Image other{100,
                    width * height / 100,
                    {image.pixels.begin(), image.pixels.begin() + width * height / 100 * 100}};
  llec::Options options;
  options.clusters = 20;
  const llec::IndexedImage out = llec::Pipeline<float>(options).quantize(image.view());
  REQUIRE(std::pair(out.width, out.height) == std::pair(image.width, image.height));
  const std::vector<std::uint8_t> indices =
      llec::Pipeline<float>(options).remap(other.view(), out.palette).indices;
  CHECK(std::equal(indices.begin(), indices.end(), out.indices.begin()));

  options = images::lossy_at(40, 20);
  options.image.keep_faithful = true;
  const llec::IndexedImage dithered = llec::Pipeline<float>(options).quantize(image.view());
  CHECK(dithered.distortion == Approx(images::mean_squared_error(image, images::shown(dithered))));
  CHECK(dithered.distortion < 2 * out.distortion);
  REQUIRE(dithered.faithful != nullptr);
  CHECK(dithered.faithful->distortion ==
        Approx(images::mean_squared_error(image, images::shown(*dithered.faithful))));
}

}  // namespace exact_values_test
