// The flags and choices that make files small.

#include "tool.hpp"

namespace llec::test {
namespace {

TEST_CASE("each level of loss makes a smaller file, and the default lies among the first") {
  const std::string file = png_of(waves(false));
  const auto bytes = [&](Arguments flags) {
    flags.insert(flags.end(), {"--speed", "1"});  // The same deflate for all.
    return converted(file, flags).size();
  };
  CHECK(bytes({}) < bytes({"--lossy", "0"}));
  CHECK(bytes({"--lossy", "50"}) < bytes({}));
  CHECK(bytes({"--lossy", "100"}) < bytes({"--lossy", "50"}));
  CHECK(color_count(quantized(waves(false), {"--lossy", "100", "200"})) == 200);
}

TEST_CASE("an image that fits the palette changes only if a loss is asked for") {
  const Picture grey = waves(true);
  CHECK(quantized(grey) == grey);
  CHECK_FALSE(quantized(grey, {"--lossy", "60"}) == grey);
}

TEST_CASE("a quality reduces a grey photograph, but no indexed file and no pixel art") {
  const std::string file = png_of(waves(true));
  const std::string indexed = converted(file);
  const std::string reduced = converted(file, {"-Q", "65-80"});
  CHECK(reduced.size() < indexed.size() * 65 / 100);
  CHECK(picture_in(converted(indexed, {"-Q", "0-40"})) == waves(true));
  CHECK(quantized(picture_in(reduced), {"-Q", "0-40"}) == picture_in(reduced));
}

TEST_CASE("a grey photograph's rows are filtered") {
  // Its grain has 9 levels. Filtered, that is under 4.4 bits a pixel; unfiltered it takes about 7.
  CHECK(converted(png_of(waves(true))).size() < 160 * 120 * 44 / 80 + 900);
}

TEST_CASE("a size limit gives the best picture that fits, or says what is in the way") {
  const Picture picture = waves(false);
  const std::string file = png_of(picture);
  double previous = 0;
  for (const std::size_t limit : {6000U, 3000U}) {
    const std::string png = converted(file, {"--max-bytes", std::to_string(limit / 1000) + "k"});
    CHECK(png.size() <= limit);
    CHECK(png.size() > limit * 85 / 100);
    CHECK(squared_error(picture_in(png), picture) > previous);
    previous = squared_error(picture_in(png), picture);
  }
  CHECK(quantized(picture, {"--max-bytes", "1MiB", "256"}) ==
        quantized(picture, {"--lossy", "0", "256"}));

  const Finished failed = run({"--max-bytes", "1500", "200", "-"}, file);
  CHECK(failed.code == 97);
  CHECK(failed.out.empty());
  CHECK_THAT(failed.err, mentions("does not fit in 1500 bytes"));
  CHECK_THAT(failed.err, mentions("leave out the colour count"));
  for (const char* size : {"0", "k", "5 cows", "1.2.3"})
    CHECK(run({"--max-bytes", size, "-"}, file).code == 4);
}

TEST_CASE("a size limit on a gradient is met as well as by any count without dither") {
  const Picture picture = paint(320, 200, [](int x, int y) {
    return rgba(x * 255 / 320, y * 255 / 200, 255 - (x + y) * 255 / 520);
  });
  const std::string file = png_of(picture);
  for (const std::size_t limit : {6000U, 2500U, 900U}) {
    double plain = 1e9;
    for (const char* count : {"256", "128", "64", "32", "16", "8"}) {
      const std::string png = converted(file, {count, "--nofs"});
      if (png.size() <= limit) plain = std::min(plain, squared_error(picture_in(png), picture));
    }
    const std::string png = converted(file, {"--max-bytes", std::to_string(limit)});
    CHECK(png.size() <= limit);
    CHECK(squared_error(picture_in(png), picture) <= 1.2 * plain);
  }
}

}  // namespace
}  // namespace llec::test
