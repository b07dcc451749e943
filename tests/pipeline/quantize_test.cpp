#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

#include <support/documented_space.h>
#include <llec/pipeline.hpp>
#include <support/catch.hpp>
#include <support/images.hpp>

using images::color;
using images::Image;
using images::Size;
using llec::Options;
using llec::Rgba;
using Pipeline = llec::Pipeline<float>;

namespace {

Options with_colors(int colors, double dither = 0) {
  Options options;
  options.clusters = colors;
  options.image.dither = dither;
  return options;
}

Image quantized(const Image& image, const Options& options) {
  return images::shown(Pipeline(options).quantize(image.view()));
}

double distance(Rgba a, Rgba b) {
  return std::sqrt(images::squared_error(a, b));
}

/// Noise, or a tight cloud whose centres collide when rounded, from a few or many colours.
Image random_image(llec::detail::Random& random) {
  const bool with_alpha = random.below(2) == 0;
  llec::Palette pool =
      images::noise(1 + random.below(random.below(2) == 0 ? 12 : 700), 1, with_alpha, random.next())
          .pixels;
  if (random.below(2) == 0) {
    for (Rgba& c : pool)
      c = color(c.r % 7, c.g % 7, c.b % 7, c.a % 255 == 0 ? c.a : 1 + c.a % 3 * 126);
  }
  const Size width = 1 + random.below(50);
  return images::paint(width, 1 + random.below(50), [&](Size, Size) {
    return pool[static_cast<std::size_t>(random.below(static_cast<Size>(pool.size())))];
  });
}

}  // namespace

TEST_CASE("random images get exactly N distinct, used colours and keep their alpha classes") {
  const int seed = GENERATE(range(0, 120));
  CAPTURE(seed);
  llec::detail::Random random(static_cast<std::uint64_t>(seed));
  const Image image = random_image(random);
  Options options =
      with_colors(static_cast<int>(1 + random.below(seed % 3 == 0 ? 256 : 12)), seed % 2);
  options.image.space = random.below(2) == 0 ? llec::ColorSpace::rgb : llec::ColorSpace::oklab;
  const llec::IndexedImage out = Pipeline(options).quantize(image.view());
  const Image result = images::shown(out);

  const std::size_t available = images::count_colors(image.pixels);
  const auto wanted = static_cast<std::size_t>(options.clusters);
  CHECK(out.palette.size() == std::min(available, wanted));
  CHECK(images::count_colors(result.pixels) == out.palette.size());
  CHECK(out.distortion == Approx(images::mean_squared_error(image, result)).margin(1e-9));
  CHECK((available > wanted || out.distortion == 0));
  CHECK(std::is_sorted(out.palette.begin(), out.palette.end(),
                       [](Rgba a, Rgba b) { return a.a < b.a; }));
  int changed_class = 0;
  for (std::size_t i = 0; i < image.pixels.size() && wanted > 1; ++i) {
    changed_class +=
        image.pixels[i].a % 255 == 0 && result.pixels[i].a != image.pixels[i].a ? 1 : 0;
  }
  CHECK(changed_class == 0);

  const Pipeline pipeline(options);
  const llec::Palette fitted = pipeline.palette(pipeline.histogram(image.view())).colors;
  CHECK(fitted == out.palette);
  CHECK(pipeline.remap(image.view(), fitted).indices == out.indices);
}

TEST_CASE("grey and two-colour images stay so, under every procedure") {
  const Image grey = images::paint(
      64, 8, [](Size x, Size y) { return color(4 * x + y / 2, 4 * x + y / 2, 4 * x + y / 2); });
  const Image two = images::paint(
      20, 20, [](Size x, Size) { return x < 5 ? color(200, 0, 0) : color(0, 0, 90); });
  for (const Options& options : {Options{}, with_colors(16), Options::paper()}) {
    const llec::IndexedImage out = Pipeline(options).quantize(grey.view());
    // n even steps leave 3 (256 / n)^2 / 12. Oklab's steps are uneven, and the paper's unrefined.
    const double step = 256.0 / static_cast<double>(out.palette.size());
    CHECK(out.palette.size() >= 3);
    CHECK(out.distortion <
          (options.procedure == llec::Procedure::paper ? 2.5 : 1.15) * step * step / 4);
    for (const Rgba entry : out.palette)
      CHECK(std::max(std::abs(entry.r - entry.g), std::abs(entry.b - entry.g)) <= 1);
    CHECK(quantized(two, options).pixels == two.pixels);
    CHECK(quantized(images::noise(1, 1, false, 1), options).pixels ==
          images::noise(1, 1, false, 1).pixels);
  }
}

TEST_CASE("in RGB, an even ramp gets the best possible palette") {
  const Image ramp = images::paint(255, 2, [](Size x, Size) { return color(x, 0, 0); });
  Options options = with_colors(5);
  options.image.space = llec::ColorSpace::rgb;
  CHECK(Pipeline(options).quantize(ramp.view()).distortion ==
        Approx((51 * 51 - 1) / 12.0).epsilon(0.01));
}

TEST_CASE("small patches get entries and stray pixels do not") {
  Image image = images::gradient(300);
  const Rgba red = color(230, 20, 20);
  const Rgba yellow = color(255, 220, 0);
  const Rgba pink = color(255, 120, 255);
  image.fill(100, 200, 4, red);
  image.fill(30, 40, 3, yellow);
  for (Size i = 0; i < 16; ++i) image.at(7 + 18 * i, 280 - 17 * i) = pink;
  Options options = with_colors(16, GENERATE(0, 1));
  options.image.space = GENERATE(llec::ColorSpace::oklab, llec::ColorSpace::rgb);

  Image out = quantized(image, options);
  CHECK(distance(out.at(101, 201), red) < 3);
  CHECK(distance(out.at(31, 41), yellow) < 3);
  CHECK(distance(out.at(7, 280), pink) > 100);
  for (Size i = 0; i < 16; ++i) out.at(7 + 18 * i, 280 - 17 * i) = pink;
  CHECK(std::count(out.pixels.begin(), out.pixels.end(), out.at(101, 201)) == 16);  // No speckle.
  options.image.rare_colors = 0;
  CHECK(distance(quantized(image, options).at(101, 201), red) > 100);
}

TEST_CASE("a full palette keeps most patches of nine pixels, and all that are far") {
  const auto along = [](Size step) { return 40 + 100 * step; };
  const auto error = [](llec::Rgba a, llec::Rgba b, double lightness_weight) {
    return documented_error(reinterpret_cast<const unsigned char*>(&a),
                            reinterpret_cast<const unsigned char*>(&b), lightness_weight);
  };
  // In some of these, the first entries given to patches cost other patches theirs.
  for (Size period = 37; period < 45; ++period) {
    Image image = images::paint(
        512, 512, [period](Size x, Size y) { return color(x / 2, y / 2, (x + y) % period); });
    for (Size i = 0; i < 25; ++i)
      image.fill(along(i % 5), along(i / 5), 3, color(along(i % 5) / 2, along(i / 5) / 2, 150));
    const llec::IndexedImage result =
        llec::Pipeline<float>(with_colors(256)).quantize(image.view());
    const Image out = images::shown(result);
    double mean = 0;
    for (Size i = 0; i < 1024; ++i) {
      const Size x = i % 32 * 16 + i / 32 % 16;
      const Size y = i / 32 * 16 + i % 16;
      mean += error(out.at(x, y), image.at(x, y), 1) / 1024;
    }
    // The distance that earns an entry starts at 3.1 times the RMS error, or 0.085, and doubles.
    const double far = 2 * std::max(3.1 * std::sqrt(mean), 0.085);
    int kept = 0;
    for (Size i = 0; i < 25; ++i) {
      const Size x = along(i % 5);
      const Size y = along(i / 5);
      if (distance(out.at(x, y), image.at(x, y)) < 12) ++kept;
      CHECK(std::sqrt(error(out.at(x, y), image.at(x, y), 0.4)) < far);
    }
    CHECK(kept >= 15);
    CHECK(result.summary.rare_colors <= 256 / 4);
  }
}

TEST_CASE("a flat area beside a gradient comes out exact and without speckle") {
  Image image = images::gradient(128);
  image.fill(30, 30, 60, color(41, 130, 141));
  const Image out = quantized(image, with_colors(12, 1));
  CHECK(std::count(out.pixels.begin(), out.pixels.end(), color(41, 130, 141)) >= 3600);
}

TEST_CASE("hidden colours cost nothing, and a soft edge has no fringe") {
  llec::detail::Random random(2);
  const Image disc = images::paint(96, 96, [&](Size x, Size y) {
    const auto alpha =
        static_cast<Size>(std::clamp((40 - std::hypot(x - 48, y - 48)) * 20, 0.0, 255.0));
    return alpha > 0 ? color(255, 250, 0, alpha) : color(random.below(256), 0, 0, 0);
  });
  const llec::Palette palette = Pipeline(with_colors(8, 1)).quantize(disc.view()).palette;
  REQUIRE(palette.size() == 8);
  CHECK(palette.front().a == 0);
  for (std::size_t i = 1; i < 8; ++i) CHECK(palette[i] == color(255, 250, 0, palette[i].a));
}

TEST_CASE("pinned colours are kept and count towards the size") {
  const Image image = images::gradient(64);
  Options options = with_colors(GENERATE(3, 9));
  options.image.pinned = {color(255, 0, 255), color(10, 100, 200), color(1, 2, 3, 4),
                          color(255, 0, 255)};
  const llec::Palette palette = Pipeline(options).quantize(image.view()).palette;
  CHECK(palette.size() == static_cast<std::size_t>(options.clusters));
  for (const Rgba pinned : options.image.pinned)
    CHECK(std::count(palette.begin(), palette.end(), pinned) == 1);
  options.clusters = 2;
  CHECK_THROWS_WITH(Pipeline(options).quantize(image.view()), mentions("image.pinned is 3"));
}

TEST_CASE("importance moves entries to where it is high") {
  const Image image = images::gradient(96);
  std::vector<std::uint8_t> levels(image.pixels.size(), GENERATE(as<std::uint8_t>(), 0, 4));
  std::fill_n(levels.begin(), 96 * 16, 255);
  const Pipeline pipeline(with_colors(16));
  const auto error_at_top = [&](const llec::IndexedImage& out) {
    Image top = image;
    top.pixels.resize(96 * 16);
    return images::mean_squared_error(top, images::shown(out));
  };
  CHECK(error_at_top(pipeline.quantize(image.view(), llec::ImageView{levels.data(), 96, 96, 1})) <
        0.6 * error_at_top(pipeline.quantize(image.view())));
}

TEST_CASE("quantize is histogram, palette and remap, and added histograms serve both images") {
  const Image blue = images::gradient(64);
  const Image red = images::paint(64, 64, [](Size x, Size y) { return color(128 + 2 * x, y, 0); });
  const Pipeline pipeline(with_colors(40));
  const llec::FittedPalette own = pipeline.palette(pipeline.histogram(blue.view()));
  const llec::IndexedImage whole = pipeline.quantize(blue.view());
  CHECK(pipeline.remap(blue.view(), own.colors).indices == whole.indices);
  CHECK(own.distortion == Approx(whole.distortion));

  const llec::FittedPalette shared =
      pipeline.palette(pipeline.histogram(blue.view()) + pipeline.histogram(red.view()));
  const double on_red = pipeline.remap(red.view(), shared.colors).distortion;
  CHECK(on_red < pipeline.remap(red.view(), own.colors).distortion / 20);
  CHECK(shared.distortion ==
        Approx((on_red + pipeline.remap(blue.view(), shared.colors).distortion) / 2));
  CHECK_THROWS_WITH(pipeline.palette({}), mentions("histogram.size() is 0"));
}

TEST_CASE("the tolerances never give more entries than an index can name") {
  Options options = GENERATE(Options{}, Options::paper());
  options.segmentation.color_tolerance = 0.01;
  const Image image = images::noise(25, 25, false, 3);
  const llec::IndexedImage out = Pipeline(options).quantize(image.view());
  CHECK(out.summary.subspaces > 256);
  CHECK(out.palette.size() == 256);
  CHECK_THROWS_WITH(Pipeline(with_colors(257)).quantize(image.view()), mentions("clusters is 257"));
}

TEST_CASE("quantize does not depend on the threads") {
  const Image image = images::noise(420, 400, false, 4);
  Options options = Options::at_speed(10);
  options.clusters = 64;
  options.image.dither = GENERATE(0, 1);
  options.threads = 1;
  const Image serial = quantized(image, options);
  options.threads = 4;
  CHECK(quantized(image, options).pixels == serial.pixels);
}

TEST_CASE("progress reaches every stage, and each can be cancelled") {
  const Image image = images::gradient(64);
  Options options = with_colors(8);
  std::set<llec::Stage> stages;
  options.progress = [&](const llec::Progress& progress) {
    stages.insert(progress.stage);
    return progress.fraction >= 0 && progress.fraction <= 1;
  };
  CHECK(Pipeline(options).quantize(image.view()).summary.seconds.eigensolve > 0);
  CHECK(stages.size() == 7);
  for (const llec::Stage stage : stages) {
    options.progress = [stage](const llec::Progress& progress) { return progress.stage != stage; };
    CHECK_THROWS_AS(Pipeline(options).quantize(image.view()), llec::Cancelled);
  }
}
