// Flags that ask for a smaller file never give a larger one.

#include <support/smooth_pictures.hpp>

#include "tool.hpp"

namespace llec::test {
namespace {

using smooth_pictures::Kind;

std::string smooth_png(Kind kind, int seed) {
  const images::Image image = smooth_pictures::draw(kind, static_cast<std::uint64_t>(seed), 2);
  return png_of(paint(static_cast<int>(image.width), static_cast<int>(image.height),
                      [&](int x, int y) { return image.at(x, y); }));
}

TEST_CASE("neither a quality nor a loss makes a smooth picture's file larger") {
  const Kind kind = GENERATE(Kind::ramp, Kind::vignette, Kind::glow, Kind::banner);
  const int seed = GENERATE(0, 1);
  CAPTURE(kind, seed);
  const std::string file = smooth_png(kind, seed);
  const auto bytes = [&](const Arguments& flags) { return converted(file, flags).size(); };
  const std::size_t usual = bytes({});
  CHECK(usual <= bytes({"--lossy", "0"}));
  CHECK(bytes({"-Q", "0-95"}) <= usual);
  CHECK(bytes({"-Q", "0-70"}) <= usual);
  CHECK(bytes({"--nofs", "40"}) <= bytes({"--nofs", "40", "--lossy", "0"}));
}

TEST_CASE("grain that repeats is not lost to the loss") {
  Random random(1);
  const Picture tile = paint(50, 10, [&](int, int) {
    const auto level = [&] { return static_cast<int>(100 + random.below(12)); };
    return rgba(level(), level(), level());
  });
  const std::string file =
      png_of(paint(400, 400, [&](int x, int y) { return tile.at(x % 50, y % 10); }));
  CHECK(converted(file, {"--nofs"}).size() <= converted(file, {"--nofs", "--lossy", "0"}).size());
}

TEST_CASE("a maximum quality that can change nothing gets a warning") {
  const Scratch scratch;
  const std::string file = png_of(gradient());
  const std::string two = save("two.hex", "000000\nffffff\n");
  CHECK_THAT(run({"-Q", "0-50", "--map", two, "-"}, file).err, mentions("palette of --map"));
  CHECK_THAT(run({"-Q", "0-50", "--tolerance", "0.3", "-"}, file).err, mentions("give N"));
  CHECK(run({"-Q", "0-50", "-"}, file).err.empty());
}

}  // namespace
}  // namespace llec::test
