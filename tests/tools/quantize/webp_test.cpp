// WebP output, read back by libwebp.

#include <webp/decode.h>

#include "tool.hpp"

namespace llec::test {
namespace {

Picture picture_in_webp(const std::string& file) {
  int width = 0;
  int height = 0;
  REQUIRE(WebPGetInfo(io::unsigned_data(file), file.size(), &width, &height) != 0);
  std::vector<std::uint8_t> samples(4 * static_cast<std::size_t>(width) *
                                    static_cast<std::size_t>(height));
  REQUIRE(WebPDecodeRGBAInto(io::unsigned_data(file), file.size(), samples.data(), samples.size(),
                             4 * width) != nullptr);
  return picture_of({samples.data(), width, height, 4});
}

Picture visible(Picture picture) {
  for (Rgba& pixel : picture.pixels) pixel = pixel.a == 0 ? rgba(0, 0, 0, 0) : pixel;
  return picture;
}

/// The contents of a RIFF chunk, or "none".
std::string webp_chunk(const std::string& file, const std::string& type) {
  for (std::size_t at = 12; at < file.size();) {
    const auto size =
        static_cast<std::size_t>(io::load_integer(file.substr(at + 4, 4), io::Endian::little));
    if (file.substr(at, 4) == type) return file.substr(at + 8, size);
    at += 8 + size + size % 2;
  }
  return "none";
}

const Arguments as_webp{"--format", "webp"};

TEST_CASE("a WebP has the PNG's visible pixels and its profile") {
  const Picture picture = GENERATE(waves(false), waves(true), noise(40), gradient(1));
  const bool has_profile = GENERATE(false, true);
  const std::string file =
      png_of(picture, has_profile ? chunk("iCCP", profile_chunk_data("RGB ")) : "");
  const std::string webp = converted(file, as_webp);
  CHECK(visible(picture_in_webp(webp)) == visible(picture_in(converted(file))));
  CHECK(webp_chunk(webp, "VP8L") != "none");
  CHECK(webp_chunk(webp, "ICCP") == (has_profile ? icc_profile("RGB ") : "none"));
  CHECK(webp_chunk(converted(file, {"--format", "webp", "--strip"}), "ICCP") == "none");
}

TEST_CASE("a WebP is upright, and a lossless one keeps the colours under clear pixels") {
  const Picture stored = gradient(8);
  CHECK(picture_in_webp(converted(png_of(stored, chunk("eXIf", exif_with(3))), as_webp)) ==
        paint(8, 8, [&](int x, int y) { return stored.at(7 - x, 7 - y); }));
  const Picture hidden =
      paint(64, 64, [](int x, int y) { return rgba(4 * x, 4 * y, 9, x < 20 ? 0 : 255); });
  CHECK(picture_in_webp(converted(png_of(hidden), {"--lossless", "--format", "webp"})) == hidden);
}

TEST_CASE("the format follows the name, unless --format is given") {
  const Scratch scratch;
  fs::create_directory("in");
  save("in/a.png", png_of(waves(false)));
  const auto is_webp = [](const std::string& path) { return load(path).substr(8, 4) == "WEBP"; };
  CHECK(run({"-o", "named.WebP", "in/a.png"}).err.empty());
  CHECK(is_webp("named.WebP"));
  succeed({"--format", "webp", "--output-dir", "out", "in"});
  CHECK(files_below("out") == Names{"a.webp"});
  succeed({"--format", "webp", "in/a.png"});
  succeed({"--ext", ".webp", "in/a.png"});
  CHECK((is_webp("in/a-llec.webp") && is_webp("in/a.webp")));
  CHECK_THAT(run({"--format", "png", "-o", "b.webp", "in/a.png"}).err, mentions("will be a PNG"));
  CHECK_THAT(run({"--format", "webp", "-o", "b.png", "in/a.png"}).err, mentions("will be a WebP"));
  CHECK((!is_webp("b.webp") && is_webp("b.png")));
  CHECK(run({"--for", "-o", "b.png", "in/a.png"}).code == 0);  // It is still --force.
}

TEST_CASE("a file that a run in place replaces is not said to be left out") {
  const Scratch scratch;
  fs::create_directory("in");
  save("in/a.png", png_of(gradient()));
  save("in/a.webp", "old");
  save("in/b.webp", "other");
  const Finished refused = run({"--format", "webp", "--output-dir", "in", "in"});
  CHECK(refused.code == 15);
  CHECK_THAT(refused.err, mentions("left out b.webp:"));
  CHECK(load("in/a.webp") == "old");
  CHECK_THAT(run({"--format", "webp", "--output-dir", "out", "in"}).err,
             mentions("left out a.webp and 1 more"));
}

TEST_CASE("a PNG that becomes a WebP is not counted as unchanged") {
  const std::string optimized = converted(png_of(waves(false)), {"--optimize"});
  CHECK_THAT(run({"--optimize", "--format", "webp", "-"}, optimized).err,
             mentions("1 recompressed, 0 unchanged"));
}

TEST_CASE("a size limit holds for the WebP, whose profile is not compressed") {
  const std::string profile = icc_profile("RGB ", 4000).substr(0, 200) + std::string(3800, '\0');
  const std::string file =
      png_of(waves(false), chunk("iCCP", std::string("p\0\0", 3) + zlib_stream(profile)));
  const std::string webp = converted(file, {"--format", "webp", "--max-bytes", "9000"});
  CHECK(webp.size() <= 9000);
  CHECK(webp.size() > 7000);
  CHECK(run({"--format", "webp", "--max-bytes", "3000", "-"}, file).code == 97);
}

TEST_CASE("what a WebP cannot hold is named") {
  const Finished wide = run({"--format", "webp", "-"},
                            png_of(paint(16384, 1, [](int x, int) { return rgba(x % 7, 0, 0); })));
  CHECK(wide.code == 4);
  CHECK_THAT(wide.err, mentions("16383"));
  CHECK_THAT(
      run({"--format", "webp", "-"}, png_of(gradient(), chunk("gAMA", big_endian(100'000, 4)))).err,
      mentions("look different"));
  const std::string grey = png_of(waves(false), chunk("iCCP", profile_chunk_data("GRAY")));
  CHECK_THAT(run({"--lossless", "--format", "webp", "-"}, grey).err,
             mentions("only an RGB profile"));
}

TEST_CASE("optimizing puts a WebP beside each PNG where it is smaller, and replaces no input") {
  const Scratch scratch;
  fs::create_directory("site");
  const std::string photo = png_of(waves(false));
  save("site/photo.png", photo);
  save("site/taken.png", photo);
  save("site/taken.webp", "someone's own");
  save("site/linear.png", png_of(waves(false), chunk("gAMA", big_endian(100'000, 4))));
  save("site/spinner.png", png_of(gradient(), chunk("acTL", big_endian(2, 4) + big_endian(0, 4))));
  // This profile takes a few bytes in a PNG, and all of its own in a WebP.
  const std::string profile = icc_profile("RGB ", 9000).substr(0, 20) + std::string(8980, '\0');
  save("site/larger.png",
       png_of(gradient(8), chunk("iCCP", std::string("p\0\0", 3) + zlib_stream(profile))));
  const std::string out = GENERATE("out", "site");
  const Arguments arguments{"--optimize", "--format=webp", "-f", "--report", "--output-dir",
                            out,          "site"};
  for (int round = 0; round < 2; ++round) {
    const Finished finished = run(arguments);
    CHECK(finished.code == 0);
    CHECK(files_below(out) == Names{"larger.png", "linear.png", "photo.png", "photo.webp",
                                    "spinner.png", "taken.png", "taken.webp"});
    CHECK(load(out + "/taken.webp") == "someone's own");
    CHECK((load(out + "/photo.png") == converted(photo, {"--optimize"})));
    CHECK(picture_in_webp(load(out + "/photo.webp")) == picture_in(load(out + "/photo.png")));
    CHECK(fs::file_size(out + "/photo.webp") < fs::file_size(out + "/photo.png"));
    CHECK_THAT(finished.out, mentions("\"webp\": \"" + out + "/photo.webp\""));
    CHECK_THAT(finished.err, mentions("taken.webp") && mentions("animated") && mentions("sRGB") &&
                                 mentions("1 WebP beside") && !mentions("photo.webp"));
  }

  // A WebP that is named is the only output, and has to be smaller than the input.
  CHECK(run({"--optimize", "-o", "one.webp", "site/larger.png"}).code == 98);
  succeed({"--optimize", "-o", "one.webp", "site/photo.png"});
  CHECK((load("one.webp") == load(out + "/photo.webp")));
  CHECK(!fs::exists("one.png"));
  save("photo.jpg", "\xFF\xD8\xFF\xE0");
  CHECK(run({"--optimize", "-o", "two.webp", "photo.jpg"}).code == 4);
  CHECK(run({"--optimize", "--format", "webp", "-"}, load("photo.jpg")).code == 4);
}

TEST_CASE("a WebP that lies beside the input is never replaced, however the run is spelled") {
  const Scratch scratch;
  save("a.webp", "someone's own");
  for (Arguments arguments : {Arguments{"--ext", ".png"}, {"--output-dir", "."}, {"-o", "a.png"}}) {
    save("a.png", png_of(waves(false)));
    arguments.insert(arguments.end(), {"--optimize", "--format", "webp", "-f", "a.png"});
    CHECK_THAT(run(arguments).err, mentions("a.webp is not this picture's"));
    CHECK(load("a.webp") == "someone's own");
  }
}

TEST_CASE("in a mirror, a WebP follows its source, or is said to be old") {
  const Scratch scratch;
  fs::create_directory("site");
  const Arguments arguments{"--optimize", "--format=webp", "-f", "--output-dir", "out", "site"};
  for (const bool grey : {false, true}) {
    save("site/a.png", png_of(waves(grey)));
    CHECK_THAT(run(arguments).err, !mentions("warning"));
    CHECK(picture_in_webp(load("out/a.webp")) == picture_in(load("out/a.png")));
  }
  for (const std::string& next : {std::string("GIF89a"), png_of(gradient()).substr(0, 60)}) {
    save("site/a.png", next);
    CHECK_THAT(run(arguments).err, mentions("out/a.webp is not renewed"));
  }
}

}  // namespace
}  // namespace llec::test
