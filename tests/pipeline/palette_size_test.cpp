#include <algorithm>
#include <cmath>

#include <llec/image/quality.hpp>
#include <llec/pipeline.hpp>
#include <support/catch.hpp>
#include <support/graphics.hpp>
#include <support/seen_error.hpp>

namespace {

llec::Pipeline<float> aiming_at(double quality, int colors = 256) {
  llec::Options options;
  options.clusters = colors;
  options.image.quality = quality;
  return llec::Pipeline<float>(options);
}

}  // namespace

TEST_CASE("a quality is reached with about the fewest colours") {
  const images::Image image =
      GENERATE(graphics::icon(), graphics::screenshot(), images::gradient(64));
  const double target = GENERATE(20, 45, 65);
  const llec::Pipeline<float> pipeline = aiming_at(target);
  const llec::ColorHistogram histogram = pipeline.histogram(image.view());
  const llec::FittedPalette fitted = pipeline.palette(histogram);
  const auto size = static_cast<int>(fitted.colors.size());
  CAPTURE(image.width, size, pipeline.quality(histogram, fitted.colors));
  CHECK(pipeline.quality(histogram, fitted.colors) >= target);
  CHECK(pipeline.quality(histogram, aiming_at(100, size * 4 / 5).palette(histogram).colors) <
        target);
  CHECK(fitted.summary.subspaces > 0);
  CHECK(aiming_at(target, size / 2).palette(histogram).colors.size() ==
        static_cast<std::size_t>(size / 2));
}

TEST_CASE("a shadow is judged as it looks on white, and a glow as it looks on black") {
  const auto quality_of = [](llec::Rgba color, llec::Rgba entry) {
    return llec::palette_quality(llec::ColorHistogram({{color, 1}}), {entry});
  };
  // Mid grey, six levels off.
  const double lost = 100 - quality_of({127, 127, 127, 255}, {133, 133, 133, 255});
  CHECK(lost > 10);
  CHECK(100 - quality_of({0, 0, 0, 128}, {0, 0, 0, 122}) == Approx(lost).epsilon(0.2));
  CHECK(100 - quality_of({255, 255, 255, 127}, {255, 255, 255, 133}) == Approx(lost).epsilon(0.2));
}

TEST_CASE("a margin, plain, clear or slightly noisy, does not dilute the quality") {
  const images::Image picture = images::gradient(64);
  const llec::Pipeline<float> pipeline = aiming_at(75);
  const llec::IndexedImage alone = pipeline.quantize(picture.view());
  const int kind = GENERATE(0, 1, 2);
  llec::Random random(1);
  const images::Image canvas = images::paint(320, 320, [&](auto x, auto y) {
    if (x < 64 && y < 64) return picture.pixels[static_cast<std::size_t>(64 * y + x)];
    const auto paper = 255 - (kind == 2 ? random.below(4) : 0);
    return images::color(paper, paper, paper, kind == 1 ? 0 : 255);
  });
  CHECK(static_cast<double>(pipeline.quantize(canvas.view()).palette.size()) ==
        Approx(alone.palette.size()).epsilon(0.15));
}

TEST_CASE("an image that was quantized before keeps its pixels at any quality") {
  const llec::Pipeline<float> pipeline = aiming_at(30);
  const images::Image once = images::shown(pipeline.quantize(graphics::icon().view()));
  const llec::IndexedImage twice = pipeline.quantize(once.view());
  CHECK(images::shown(twice).pixels == once.pixels);
  CHECK(pipeline.quality(pipeline.histogram(once.view()), twice.palette) == 100);
}

TEST_CASE("which images that fit the palette are spared is the caller's choice") {
  const auto greys = [](int step) {
    return images::paint(256, 4, [step](auto x, auto) {
      return images::color(x / step * step, x / step * step, x / step * step);
    });
  };
  const auto size_of = [](const images::Image& image, llec::Spared spared) {
    llec::Options options;
    options.clusters = 256;
    options.image.quality = 80;
    options.image.spared = spared;
    return llec::Pipeline<float>(options).quantize(image.view()).palette.size();
  };
  // n even steps leave 3 (256 / n)^2 / 12, and a quality of 80 allows 33 of that: n = 23.
  CHECK(size_of(greys(1), llec::Spared::distinct_colors) == Approx(23).margin(3));
  CHECK(size_of(greys(1), llec::Spared::all) == 256);
  CHECK(size_of(greys(4), llec::Spared::distinct_colors) == 64);
  CHECK(size_of(greys(4), llec::Spared::none) == Approx(23).margin(3));
}

TEST_CASE("without a count, the quality decides it") {
  const images::Image image = images::gradient(64);
  CHECK(aiming_at(70, 0).quantize(image.view()).palette ==
        aiming_at(70, 256).quantize(image.view()).palette);
}

TEST_CASE("lower qualities take ever fewer colours, down to two") {
  const images::Image image = images::gradient(64);
  const llec::ColorHistogram histogram = aiming_at(100).histogram(image.view());
  const llec::Palette full = aiming_at(100).palette(histogram).colors;
  std::size_t before = full.size();
  for (const double target : {30, 10, 3, 1, 0}) {
    const llec::FittedPalette fitted = aiming_at(target).palette(histogram);
    CHECK(fitted.colors.size() < before);
    CHECK(aiming_at(target).quality(histogram, fitted.colors) >= target);
    CHECK(fitted.full_colors == full);
    before = fitted.colors.size();
  }
  CHECK(before == 2);
}

TEST_CASE("a posterized palette has only the levels that its bits can hold") {
  llec::Options options;
  options.clusters = GENERATE(16, 256);
  options.image.posterize = GENERATE(2, 4);
  options.image.pinned = {{1, 2, 3}};
  const images::Image image = GENERATE(graphics::icon(), images::gradient(9));
  const llec::IndexedImage out = llec::Pipeline<float>(options).quantize(image.view());
  CHECK(out.distortion == Approx(images::mean_squared_error(image, images::shown(out))));
  CHECK(images::count_colors(out.palette) == out.palette.size());
  CHECK(out.palette.size() >= 16);
  const auto is_held = [&](int level) {
    return options.image.posterize == 4 ? level % 17 == 0 : level % 4 == level / 64;
  };
  CHECK(std::count_if(out.palette.begin(), out.palette.end(), [&](llec::Rgba c) {
          return !(is_held(c.r) && is_held(c.g) && is_held(c.b) && is_held(c.a));
        }) == 1);
}

TEST_CASE("a histogram can be made of counts from elsewhere") {
  const llec::ColorHistogram histogram(
      {{{200, 0, 0}, 5}, {{9, 9, 9, 0}, 2}, {{0, 0, 7}, 0}, {{200, 0, 0}, 1}, {{100, 0, 0}, 2}});
  REQUIRE(histogram.size() == 3);
  CHECK(histogram[2].pixels == 6);
  llec::Options options;
  options.clusters = 2;
  options.image.space = llec::ColorSpace::rgb;
  CHECK(llec::Pipeline<float>(options).palette(histogram).colors ==
        llec::Palette{{0, 0, 0, 0}, {175, 0, 0}});
}

TEST_CASE("each sprite of a sheet, and a textured region, keeps its mean colour") {
  llec::Options options;
  options.clusters = 256;
  options.image.dither = 1;
  const auto shift = [&](const images::Image& image, const images::Image& out, auto left, auto top,
                         auto side) {
    const seen_error::Triple a = seen_error::mean_color(image, left, top, side);
    const seen_error::Triple b = seen_error::mean_color(out, left, top, side);
    return std::max({std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])});
  };
  const images::Image sheet = graphics::sprites();
  const images::Image sprites =
      images::shown(llec::Pipeline<float>(options).quantize(sheet.view()));
  for (int ball = 0; ball < 24; ++ball) {
    CHECK(shift(sheet, sprites, ball % 6 * graphics::ball_side + 10,
                ball / 6 * graphics::ball_side + 10, 20) <= 5);
  }

  // A dull green knit, a fortieth of the picture, beside smooth greys and browns.
  llec::Random random(2);
  const images::Image scene = images::paint(200, 200, [&](auto x, auto y) {
    const double shade = 0.5 + random.uniform();
    if (x < 32 && y < 32) return graphics::rounded(55 * shade, 90 * shade, 72 * shade);
    return y < 100 ? images::color(x + 40, x + 40, x + 45)
                   : images::color(x + 50, x * 3 / 4 + 25, x / 2 + y / 8);
  });
  options.clusters = 16;
  CHECK(shift(scene, images::shown(llec::Pipeline<float>(options).quantize(scene.view())), 0, 0,
              32) <= 5);
}
