// The parts of segmenting, each against a plain answer.
#include <algorithm>
#include <cmath>
#include <numeric>

#include <llec/llec.hpp>
#include <llec/scene/graphs/spreading.hpp>
#include <llec/scene/graphs/superpixels.hpp>
#include <support/catch.hpp>
#include <support/scenes.hpp>

namespace {

using llec::Index;

struct Flooded {
  int label;
  Index pixels;
  bool touches_another;
};

/// The patches of a map, by flood fill.
std::vector<Flooded> flood(const std::vector<int>& labels, Index width) {
  const auto size = static_cast<Index>(labels.size());
  std::vector<char> is_seen(labels.size());
  std::vector<Flooded> patches;
  for (Index first = 0; first < size; ++first) {
    if (std::exchange(is_seen.data()[first], 1) != 0) continue;
    Flooded& patch = patches.emplace_back(Flooded{labels.data()[first], 0, false});
    for (std::vector<Index> open{first}; !open.empty(); ++patch.pixels) {
      const Index at = open.back();
      open.pop_back();
      for (Index step = 0; step < 9; ++step) {
        const Index x = at % width + step % 3 - 1;
        const Index to = (at / width + step / 3 - 1) * width + x;
        if (x < 0 || x >= width || to < 0 || to >= size) continue;
        if (labels.data()[to] != patch.label) {
          patch.touches_another |= labels.data()[to] != llec::no_class;
        } else if (std::exchange(is_seen.data()[to], 1) == 0) {
          open.push_back(to);
        }
      }
    }
  }
  return patches;
}

/// A brush whose edge, a pixel wide, is half paint and half ground.
void brush(images::Image& image, Index left, Index top, llec::Rgba paint) {
  for (Index i = 0; i < Index{6} * 30; ++i) {
    llec::Rgba& pixel = image.at(left + i % 30, top + i / 30);
    const llec::Rgba blend = pixel.a == 0
                                 ? images::color(paint.r, paint.g, paint.b, 100)
                                 : images::color((pixel.r + paint.r) / 2, (pixel.g + paint.g) / 2,
                                                 (pixel.b + paint.b) / 2);
    pixel = i / 30 % 5 == 0 ? blend : paint;
  }
}

}  // namespace

TEST_CASE("patches are counted as a flood fill counts them, and only small ones are dissolved") {
  llec::Random random(1);
  for (int trial = 0; trial < 200; ++trial) {
    llec::ClassMap map{1 + random.below(14), 1 + random.below(14), {}, {{}, {}, {}}};
    for (Index i = 0; i < map.width * map.height; ++i) {
      const Index draw = random.below(3 + trial % 5);
      map.labels.push_back(draw < 3 ? static_cast<std::uint8_t>(draw) : llec::no_class);
    }
    const std::vector<int> before(map.labels.begin(), map.labels.end());
    const Index least = 1 + trial % 4;
    llec::detail::tidy_and_count(map, least);
    const std::vector<int> after(map.labels.begin(), map.labels.end());
    std::vector<llec::ClassCover> expected(256);
    for (const Flooded& patch : flood(after, map.width)) {
      ++expected.data()[patch.label].patches;
      expected.data()[patch.label].pixels += patch.pixels;
      CHECK((patch.pixels >= least || !patch.touches_another || patch.label == llec::no_class));
    }
    for (std::size_t label = 0; label < 3; ++label) {
      CHECK(map.classes[label].patches == expected[label].patches);
      CHECK(map.classes[label].pixels == expected[label].pixels);
    }
    Index movable = 0;
    for (const Flooded& patch : flood(before, map.width)) {
      if (patch.pixels < least && patch.label != llec::no_class) movable += patch.pixels;
    }
    CHECK(std::inner_product(before.begin(), before.end(), after.begin(), 0, std::plus<>(),
                             std::not_equal_to<>()) <= movable);
  }
}

TEST_CASE("a blurred point is a Gaussian, and a flat channel stays flat up to the border") {
  llec::detail::Plane plane({21, 17}, 2);
  for (Index cell = 0; cell < plane.grid.size(); ++cell) plane[cell][1] = 3;
  plane[8 * 21 + 10][0] = 1;
  const llec::detail::Plane blurred = llec::detail::blurred(plane, 2);
  for (Index cell = 0; cell < plane.grid.size(); ++cell) {
    const Index y = cell / 21;
    const double distance = std::hypot(cell % 21 - 10, y - 8);
    CHECK(blurred[cell][0] ==
          Approx(std::exp(-distance * distance / 8) / (8 * std::acos(-1.0))).margin(2e-4));
    CHECK(blurred[cell][1] == Approx(3));
  }
}

TEST_CASE("superpixels are connected, and none crosses an edge") {
  const auto side_of = [](Index cell) { return cell % 90 + cell / 90 / 2 > 61; };
  llec::detail::Plane picture({90, 60}, 4);
  for (Index cell = 0; cell < picture.grid.size(); ++cell) *picture[cell] = side_of(cell) ? 1 : 0;
  const Eigen::VectorXi areas = llec::detail::superpixels_of(picture, 54);
  CHECK(flood({areas.begin(), areas.end()}, 90).size() == 54);
  std::vector<int> sides(54);
  for (Index cell = 0; cell < areas.size(); ++cell)
    sides.data()[areas[cell]] |= side_of(cell) ? 1 : 2;
  CHECK(std::count(sides.begin(), sides.end(), 3) == 0);
}

TEST_CASE("two paints at the ends of a chain spread as a voltage does along resistors") {
  llec::Matrix<double> affinity = llec::Matrix<double>::Zero(4, 4);
  const std::vector<double> links{0.2, 0.05, 0.25};  // Both ways, they sum to 1.
  for (Index i = 0; i < 3; ++i) affinity(i, i + 1) = affinity(i + 1, i) = links.data()[i];
  llec::Matrix<double> strokes = llec::Matrix<double>::Zero(4, 2);
  strokes(0, 0) = strokes(3, 1) = 1;
  const llec::Matrix<double> chances = llec::detail::spread_strokes(affinity, strokes);
  double resistance = 1 / llec::detail::tuned::stroke_strength;
  const double total = 2 * resistance + 5 + 20 + 4;
  for (Index i = 0; i < 4; ++i) {
    CHECK(chances(i, 1) == Approx(resistance / total));
    CHECK(chances(i, 0) == Approx(1 - resistance / total));
    if (i < 3) resistance += 1 / links.data()[i];
  }
}

TEST_CASE("paint is found over the picture, on a clear layer and on a white or black sheet") {
  const images::Image picture = scenes::stripes().image;
  images::Image painted = picture;
  const int ground = GENERATE(0, 1, 2, 3);
  const llec::Palette sheets{{}, {0, 0, 0, 0}, {255, 255, 255}, {0, 0, 0}};
  for (llec::Rgba& pixel : painted.pixels) {
    // Another program decodes the same JPEG a little differently.
    pixel = ground == 0 ? images::color(pixel.r + 2, pixel.g, pixel.b - 1) : sheets.data()[ground];
  }
  brush(painted, 5, 10, {255, 0, 0});
  brush(painted, 35, 10, {0, 0, 255});                                 // It touches the first.
  for (Index x = 80; x < 100; ++x) painted.at(x, 50) = {255, 0, 255};  // A pencil.

  const llec::Marks marks = llec::find_marks(picture.view(), painted.view());
  REQUIRE(marks.paints == llec::Palette{{0, 0, 255}, {255, 0, 0}, {255, 0, 255}});
  const auto count = [&](int label) {
    return std::count(marks.labels.begin(), marks.labels.end(), label);
  };
  CHECK(std::vector<Index>{count(0), count(1), count(2)} == std::vector<Index>{120, 120, 20});
}

TEST_CASE("on an exact copy, paint shows on a colour that is close to it") {
  const images::Image picture = images::paint(40, 40, [](Index, Index) {
    return llec::Rgba{250, 235, 25};
  });
  images::Image painted = picture;
  brush(painted, 5, 10, {255, 255, 0});
  brush(painted, 5, 30, {0, 0, 255});
  CHECK(llec::find_marks(picture.view(), painted.view()).paints ==
        llec::Palette{{0, 0, 255}, {255, 255, 0}});
}

TEST_CASE("examples that cannot serve are refused with the cause") {
  const images::Image picture = scenes::stripes().image;
  images::Image painted = picture;
  CHECK_THROWS_WITH(llec::find_marks(picture.view(), painted.view()), mentions("examples is 0"));
  brush(painted, 5, 10, {255, 0, 0});
  CHECK_THROWS_WITH(llec::find_marks(picture.view(), painted.view()), mentions("mark the rest"));
  // A translucent or lossily saved stroke beside two good ones must not just go missing.
  brush(painted, 5, 30, {0, 0, 255});
  for (Index i = 0; i < 100; ++i)
    painted.at(70 + i % 20, 50 + i / 20) = images::color(255, i % 11, 250);
  CHECK_THROWS_WITH(llec::find_marks(picture.view(), painted.view()), mentions("x 70, y 50"));
  CHECK_THROWS_WITH(llec::find_marks(picture.view(), images::noise(120, 80, false, 1).view()),
                    mentions("over this very picture"));
  CHECK_THROWS_WITH(llec::find_marks(picture.view(), images::gradient(9).view()),
                    mentions("9 x 9 pixels"));
}
