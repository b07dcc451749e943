// What diffusion promises for any picture and palette, with and without the lossy pass.
#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <Eigen/Core>

#include <support/documented_space.h>
#include <llec/image/remap.hpp>
#include <support/catch.hpp>
#include <support/images.hpp>
#include <support/instruction_sets.hpp>

namespace diffusion_test {
namespace {

using images::Image;
using images::Size;
using llec::Rgba;
using Point = Eigen::Vector4d;

/// The documented bounds, as lengths in levels: the leak, which is twice that for a translucent
/// pixel, and what `lossy` may add to any of them.
constexpr double most_leak = 8;
double lossy_tolerance(double lossy) {
  return lossy / 8;
}

/// A random palette, and the options to dither with it.
struct Case {
  explicit Case(int seed) : random(static_cast<std::uint64_t>(seed)), with_alpha(seed % 3 == 0) {
    const Size size = 2 + random.below(seed % 2 == 0 ? 255 : 15);
    palette = images::noise(size, 1, with_alpha, random.next()).pixels;
    const int shrink = 1 << random.below(4);  // Some leave most colours far outside.
    for (Rgba& c : palette) c = images::color(c.r / shrink, 255 - c.g / shrink, c.b / shrink, c.a);
    options.dither = 1;
    options.space = seed % 4 == 1 ? llec::ColorSpace::rgb : llec::ColorSpace::oklab;
    options.lossy = std::array<double, 3>{0, 16, 40}.data()[random.below(3)];
  }

  /// In the mixing space, as the manual gives it.
  [[nodiscard]] Point point_of(Rgba c) const {
    const Eigen::Array3d weights = options.space == llec::ColorSpace::rgb
                                       ? Eigen::Array3d::Constant(1.0 / 3)
                                       : Eigen::Array3d(0.28, 0.53, 0.19);
    Point point;
    point << (3 * weights).sqrt() * (Eigen::Array3d(c.r, c.g, c.b) - 127.5) * c.a / 255,
        c.a * std::sqrt(0.75);
    return point;
  }

  /// To the nearest entry that `c` may take. A copy of `c` counts only if `copies` is set.
  [[nodiscard]] double gap_from(Rgba c, bool copies = true) const {
    const bool stays_opaque =
        c.a == 255 && copies && std::any_of(palette.begin(), palette.end(), is_opaque);
    double least = 1e9;
    for (const Rgba entry : palette) {
      const double gap = (point_of(entry) - point_of(c)).norm();
      if ((gap > 0 || copies) && (!stays_opaque || entry.a == 255)) least = std::min(least, gap);
    }
    return least;
  }

  [[nodiscard]] Point mean_of(const Image& image, Size left, Size top, Size side) const {
    Point sum = Point::Zero();
    for (Size i = 0; i < side * side; ++i)
      sum += point_of(image.at(left + i % side, top + i / side));
    return sum / static_cast<double>(side * side);
  }

  /// Whether `c` may count as foreign. That is interpolated between colours up to 17 levels away.
  [[nodiscard]] bool may_be_foreign(Rgba c) const {
    return c.a == 255 && palette.size() <= 64 && gap_from(c) > 20 &&
           std::any_of(palette.begin(), palette.end(), is_opaque);
  }

  /// Between opaque colours in the working space, in levels, with the stretch that `c` gets.
  [[nodiscard]] double seen_distance(const Point& x, const Point& y, Rgba c) const {
    if (options.space == llec::ColorSpace::rgb) return (x - y).norm();
    const double vivid =
        std::min((std::max({c.r, c.g, c.b}) - std::min({c.r, c.g, c.b})) / 128.0, 1.0);
    const double most_gain = llec::detail::tuned::chroma_gain(static_cast<Size>(palette.size()), 1);
    const double gain = (0.5 + vivid * (most_gain - 0.5)) / 1.08;
    const auto axis_of = [&](const Point& point, int axis) {
      const Eigen::Array3d rgb =
          127.5 + point.head<3>().array() / (3 * Eigen::Array3d(0.28, 0.53, 0.19)).sqrt();
      return 255 * (axis == 0 ? 1 : gain) * documented_axis(axis, rgb[0], rgb[1], rgb[2]);
    };
    return std::hypot(axis_of(x, 0) - axis_of(y, 0), axis_of(x, 1) - axis_of(y, 1),
                      axis_of(x, 2) - axis_of(y, 2));
  }

  /// How much further `mean` is from `wanted` than the nearest entry is from `c`. A colour that may
  /// be foreign is held to that in the mixing space or in the working space.
  [[nodiscard]] double excess_of(const Point& mean, const Point& wanted, Rgba c) const {
    const double excess = (mean - wanted).norm() - gap_from(c);
    if (!may_be_foreign(c)) return excess;
    double seen_gap = 1e9;
    for (const Rgba entry : palette) {
      if (is_opaque(entry))
        seen_gap = std::min(seen_gap, seen_distance(point_of(entry), point_of(c), c));
    }
    constexpr double rounding = 1;  // Of the colour that it is moved to.
    return std::min(excess, seen_distance(mean, wanted, c) - seen_gap - rounding);
  }

  [[nodiscard]] Image dithered(const Image& image) const {
    return images::shown(llec::remap(image.view(), palette, options, {1}));
  }

  [[nodiscard]] Point mean_of_flat(Rgba fill) const {
    const Image flat = images::paint(96, 96, [fill](Size, Size) { return fill; });
    return mean_of(dithered(flat), 16, 32, 64);
  }

  Rgba draw_visible() {
    Rgba color = images::random_color(random, with_alpha);
    color.a = std::max<std::uint8_t>(color.a, 1);
    return color;
  }

  static bool is_opaque(Rgba c) { return c.a == 255; }

  llec::Random random;
  bool with_alpha;
  llec::Palette palette;
  llec::ImageOptions options;
};

/// `share` of the way from a to b, as their pixels would mix.
Rgba mixture(Rgba a, Rgba b, double share) {
  const double alpha = (1 - share) * a.a + share * b.a;
  const auto mixed = [&](double x, double y) {
    return std::lround(((1 - share) * a.a * x + share * b.a * y) / std::max(alpha, 1e-9));
  };
  return images::color(mixed(a.r, b.r), mixed(a.g, b.g), mixed(a.b, b.b), std::lround(alpha));
}

struct Tap {
  Size dx;
  Size dy;
  double weight;
};

/// The textbook loop to black and white, but that each pixel takes the mean of what reaches it.
/// `passed` turns an error into what is passed on.
template <class Passed>
std::vector<std::uint8_t> diffused_by_hand(const Image& image, const std::vector<Tap>& taps,
                                           Passed passed) {
  Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(image.width + 3, image.height + 2);
  Eigen::ArrayXXd weights = sums;
  std::vector<std::uint8_t> entries;
  for (Size y = 0; y < image.height; ++y) {
    for (Size x = 0; x < image.width; ++x) {
      const double wanted = image.at(x, y).r + sums(x + 1, y) / std::max(weights(x + 1, y), 1e-9);
      entries.push_back(wanted > 127.5 ? 1 : 0);
      for (const Tap& tap : taps) {
        sums(x + 1 + tap.dx, y + tap.dy) +=
            tap.weight * passed(wanted - 255 * entries.back(), x, y);
        weights(x + 1 + tap.dx, y + tap.dy) += tap.weight;
      }
    }
  }
  return entries;
}

}  // namespace

TEST_CASE("every diffusion kernel equals the plain loop, pixel by pixel") {
  const Size width = GENERATE(1, 45);
  const Size height = GENERATE(1, 37);
  const Image image = images::paint(width, height, [](Size x, Size y) {
    return images::color(70 + 2 * x + y, 70 + 2 * x + y, 70 + 2 * x + y);
  });
  namespace tuned = llec::detail::tuned;
  llec::detail::RowWindow window(image.view());
  std::array<float, 48> smoothness{};
  const auto leaking = [&](double error, Size x, Size y) {
    window.move_to(y);
    smoothness_of_row(llec::detail::scalar::Target{}, window, smoothness.data());
    const double fade =
        tuned::rough_fade + (tuned::smooth_fade - tuned::rough_fade) * smoothness.data()[x];
    const double leak = std::clamp(fade * std::abs(error), tuned::least_leak(2) / std::sqrt(3.0),
                                   most_leak / std::sqrt(3.0));
    return error - std::clamp(error, -leak, leak);
  };
  llec::ImageOptions options;
  options.dither = 1;
  options.space = llec::ColorSpace::rgb;
  options.pattern = GENERATE(llec::DitherPattern::diffusion, llec::DitherPattern::atkinson);
  const std::vector<std::uint8_t> expected =
      options.pattern == llec::DitherPattern::diffusion
          ? diffused_by_hand(image, {{1, 0, 7}, {-1, 1, 3}, {0, 1, 5}, {1, 1, 1}}, leaking)
          : diffused_by_hand(image,
                             {{1, 0, 1}, {2, 0, 1}, {-1, 1, 1}, {0, 1, 1}, {1, 1, 1}, {0, 2, 1}},
                             [](double error, Size, Size) { return error * 6 / 8; });
  if (std::count(expected.begin(), expected.end(), 1) == 0) CHECK(width * height == 1);
  for (const auto set : instruction_sets()) {
    CHECK(llec::detail::map_image(image.view(), {{0, 0, 0}, {255, 255, 255}}, options, {}, set)
              .indices == expected);
  }
}

TEST_CASE("a flat area's mean is never further off than the nearest entry") {
  const int seed = GENERATE(range(0, 60));
  Case test(seed);
  for (int draw = 0; draw < 4; ++draw) {
    const Rgba fill = test.draw_visible();
    CAPTURE(seed, draw);
    CHECK(test.excess_of(test.mean_of_flat(fill), test.point_of(fill), fill) <=
          0.5 + lossy_tolerance(test.options.lossy));
  }
}

TEST_CASE("a flat area's mean is right where near entries can mix it") {
  const int seed = GENERATE(range(0, 60));
  Case test(seed);
  std::vector<double> gaps;
  for (const Rgba entry : test.palette) gaps.push_back(test.gap_from(entry, false));
  std::sort(gaps.begin(), gaps.end());
  const double near = gaps[gaps.size() * 3 / 4];
  int mixtures = 0;
  for (const Rgba a : test.palette) {
    for (const Rgba b : test.palette) {
      const double gap = (test.point_of(a) - test.point_of(b)).norm();
      if (gap == 0 || gap > near || mixtures == 4) continue;
      const Rgba fill = mixture(a, b, 0.05 + 0.9 * test.random.uniform());
      CAPTURE(seed, mixtures++);
      // The fill itself is rounded, by up to a level.
      CHECK((test.mean_of_flat(fill) - test.point_of(fill)).norm() <=
            (fill.a < 255 ? 2 : 1) * most_leak + 1 + lossy_tolerance(test.options.lossy));
    }
  }
  CHECK(mixtures >= 2);
}

TEST_CASE("along a slow ramp the owed error stays bounded, and leaves no blob") {
  const int seed = GENERATE(range(0, 40));
  CAPTURE(seed);
  Case test(seed);
  const Rgba from = test.draw_visible();
  Rgba to = test.draw_visible();
  if (from.a == 255 || to.a == 255) to.a = from.a;
  constexpr Size side = 16;
  constexpr Size width = 32 * side;
  const Image ramp = images::paint(width, 3 * side, [&](Size x, Size) {
    return mixture(from, to, static_cast<double>(x) / width);
  });
  const Image out = test.dithered(ramp);
  double widest_gap = 0;
  for (const Rgba entry : test.palette)
    widest_gap = std::max(widest_gap, test.gap_from(entry, false));

  // An entry nearest to a point within the reach is at most twice that further than the nearest.
  const double reach = 40 + widest_gap * widest_gap / 170;
  double worst_pixel = 0;
  double worst_mean = 0;
  for (Size left = 0; left < width; left += side) {
    const Point mean = test.mean_of(out, left, 2 * side, side);
    const Point wanted = test.mean_of(ramp, left, 0, side);
    double excess = 1e9;
    for (Size x = left; x < left + side; ++x) {
      const Rgba own = ramp.at(x, 0);
      excess = std::min(excess, test.excess_of(mean, wanted, own));
      const double allowed =
          test.gap_from(own) + 2 * (test.may_be_foreign(own) ? std::max(reach, 250.0) : reach);
      for (Size y = 0; y < ramp.height; ++y)
        worst_pixel = std::max(worst_pixel,
                               (test.point_of(out.at(x, y)) - test.point_of(own)).norm() - allowed);
    }
    worst_mean = std::max(worst_mean, excess);
  }
  CHECK(worst_pixel <= test.options.lossy);
  CHECK(worst_mean <= 1 + lossy_tolerance(test.options.lossy));
}

TEST_CASE("a ramp through even greys has no hard edge") {
  const int seed = GENERATE(range(0, 20));
  Case test(seed);
  const Size count = 2 + test.random.below(30);
  CAPTURE(seed, count, test.options.lossy);
  test.palette.clear();
  for (Size i = 0; i < count; ++i) {
    const Size level = i * 255 / (count - 1);
    test.palette.push_back(test.with_alpha ? images::color(0, 0, 0, level)
                                           : images::color(level, level, level));
  }
  const bool upright = test.random.below(2) == 0;
  constexpr Size side = 32;
  constexpr Size length = 2048;  // Eight pixels a level.
  const Image ramp =
      images::paint(upright ? 2 * side : length, upright ? length : 2 * side, [&](Size x, Size y) {
        const Size level = (upright ? y : x) / 8;
        return test.with_alpha ? images::color(0, 0, 0, level) : images::color(level, level, level);
      });
  const Image out = test.dithered(ramp);
  double steepest = 0;
  Point before = Point::Zero();
  for (Size at = 0; at < length; at += side) {
    const Size left = upright ? side / 2 : at;
    const Size top = upright ? at : side;
    const Point miss = test.mean_of(out, left, top, side) - test.mean_of(ramp, left, top, side);
    steepest = std::max(steepest, (miss - before).norm());
    before = miss;
  }
  // Undithered, the miss jumps by a whole step: from 14 to 440 levels.
  CHECK(steepest <= (test.with_alpha ? 3 : 1.5) * most_leak + lossy_tolerance(test.options.lossy));
}

TEST_CASE("a line one pixel wide keeps its tone") {
  const int seed = GENERATE(range(0, 40));
  Case test(seed);
  const Size count = 2 + test.random.below(seed < 20 ? 4 : 30);
  test.palette.clear();
  for (Size i = 0; i < count; ++i) {
    const Size level = i * 255 / (count - 1);
    test.palette.push_back(images::color(level, level, level));
  }
  if (seed % 2 == 0) test.palette.push_back({200, 30, 30});
  const Rgba ground =
      test.palette[test.random.below(2) == 0 ? 0 : static_cast<std::size_t>(count - 1)];
  const Size level = 20 + test.random.below(216);
  const Rgba ink = images::color(level, level, level);
  constexpr Size side = 160;
  const auto is_line = [direction = seed / 2 % 4](Size x, Size y) {
    return std::array<Size, 4>{y - 5, x - 5, x - y, x + y - side}.data()[direction] == 0;
  };
  const Image out = test.dithered(
      images::paint(side, side, [&](Size x, Size y) { return is_line(x, y) ? ink : ground; }));
  Point sum = Point::Zero();
  double pixels = 0;
  int strays = 0;
  for (Size i = 0; i < side * side; ++i) {
    const Rgba shown = out.at(i % side, i / side);
    if (is_line(i % side, i / side)) {
      sum += test.point_of(shown);
      ++pixels;
    } else if (shown != ground) {
      ++strays;
    }
  }
  CAPTURE(seed, count, level);
  // One dot more or less, where each band of rows starts, moves the mean by 3 levels.
  CHECK((sum / pixels - test.point_of(ink)).norm() <=
        most_leak + 6 + lossy_tolerance(test.options.lossy));
  CHECK(strays == 0);
}

TEST_CASE("the faithful counterpart is what no loss gives") {
  Case test(GENERATE(range(0, 6)));
  const Image image = images::gradient(70);
  test.options.dither = GENERATE(0, 1);
  test.options.keep_faithful = true;
  test.options.lossy = 0;
  const llec::MappedImage plain = llec::remap(image.view(), test.palette, test.options);
  CHECK(plain.faithful == nullptr);
  test.options.lossy = 60;
  const llec::MappedImage lossy = llec::remap(image.view(), test.palette, test.options);
  REQUIRE(lossy.faithful != nullptr);
  CHECK(lossy.faithful->indices == plain.indices);
  CHECK(lossy.faithful->counts == plain.counts);
  CHECK(lossy.faithful->distortion == plain.distortion);
}

}  // namespace diffusion_test
