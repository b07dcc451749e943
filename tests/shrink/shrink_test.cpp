// llec::shrink, through its public header.

#include <support/catch.hpp>

#include <llec/shrink.hpp>

#include "../common/drawings.hpp"
#include "../common/png_samples.hpp"
#include "../common/scratch.hpp"

namespace llec::test {
namespace {

std::string bytes_of(const Shrunk& result) {
  return {result.bytes.begin(), result.bytes.end()};
}

std::string shrunk(const std::string& file, const ShrinkOptions& options = {}) {
  return bytes_of(shrink(file, options));
}

template <class Change>
ShrinkOptions options_with(const Change& change) {
  ShrinkOptions options;
  change(options);
  return options;
}

const ShrinkOptions lossless = options_with([](auto& o) { o.lossless = true; });

/// What every file owes a build script.
void check_promises(const std::string& file, const ShrinkOptions& options) {
  const Shrunk once = shrink(file, options);
  CHECK(once.bytes.size() <= file.size());
  CHECK((once.action == ShrinkAction::unchanged) == (bytes_of(once) == file));
  if (once.action != ShrinkAction::quantized && !options.strip)
    CHECK(picture_in(bytes_of(once)) == picture_in(file));
  const Shrunk twice = shrink(once.bytes, options);
  CHECK(twice.action == ShrinkAction::unchanged);
  CHECK((twice.bytes == once.bytes));
}

TEST_CASE("a photograph is quantized, a computed gradient recompressed, and a result kept") {
  const std::string photo = png_of(waves(false));
  const Shrunk small = shrink(photo);
  CHECK(small.action == ShrinkAction::quantized);
  CHECK(small.bytes.size() < photo.size() / 2);
  CHECK(static_cast<int>(color_count(picture_in(bytes_of(small)))) == small.colors);
  CHECK(squared_error(picture_in(bytes_of(small)), waves(false)) < 100);
  CHECK(shrink(small.bytes).action == ShrinkAction::unchanged);

  const Shrunk exact = shrink(png_of(computed_gradient()));
  CHECK(exact.action == ShrinkAction::recompressed);
  CHECK(picture_in(bytes_of(exact)) == computed_gradient());
  CHECK(exact.bytes.size() < 1000);
}

TEST_CASE("under any options no file grows, and a second run changes nothing") {
  const Picture picture = GENERATE(waves(true), noise(20), gradient(40), gradient(9));
  const std::vector<ShrinkOptions> all{{},
                                       lossless,
                                       options_with([](auto& o) { o.colors = 20; }),
                                       options_with([](auto& o) { o.quality = 70; }),
                                       options_with([](auto& o) { o.least_quality = 99; }),
                                       options_with([](auto& o) { o.lossy = 60; }),
                                       options_with([](auto& o) { o.max_bytes = 1200; }),
                                       options_with([](auto& o) { o.speed = 11; })};
  for (std::size_t i = 0; i < all.size(); ++i) {
    CAPTURE(picture.width, i);
    check_promises(png_of(picture), all[i]);
  }
}

TEST_CASE("the sample that spares a large photograph its exact colours spares nothing that wins") {
  const Picture grain = waves(false);
  const auto with_grain_above = [&](int edge) {
    return paint(512, 640, [&](int x, int y) {
      return y < edge ? grain.at(x % grain.width, (y + x / grain.width * 41) % grain.height)
                      : rgba(x / 2, y % 256, (x + y) % 256);
    });
  };
  // A gradient costs next to nothing as it is, which outweighs a band of grain.
  const std::string mostly_smooth = png_of(with_grain_above(40));
  const Shrunk kept = shrink(mostly_smooth);
  CHECK(kept.action == ShrinkAction::recompressed);
  CHECK(kept.bytes.size() < mostly_smooth.size() / 4);

  // These rows are stored unfiltered, so exact colours have much to gain.
  const std::string photo = png_of(with_grain_above(640));
  CHECK(shrink(photo, lossless).bytes.size() < photo.size() * 3 / 4);
  CHECK(shrink(photo).action == ShrinkAction::quantized);
  check_promises(photo, {});
}

TEST_CASE("every kind of PNG keeps those promises, and its depth if no pixel may change") {
  for (const PngKind& kind : all_png_kinds()) {
    CAPTURE(kind.type, kind.depth, kind.interlaced, kind.transparency);
    const std::string file = PngSample(kind, 21, 13, kind.interlaced ? 1 : 2).file();
    check_promises(file, {});
    check_promises(file, lossless);
    const std::string exact = shrunk(file, lossless);
    CHECK(exact.size() < file.size());  // It has three IDAT chunks.
    CHECK((exact[24] == 16) == (kind.depth == 16));
  }
}

TEST_CASE("the outside PNGs keep those promises") {
  const std::optional<std::string> folder = data_dir_or_skip();
  if (!folder) return;
  int checked = 0;
  for (const auto& entry : fs::recursive_directory_iterator(*folder)) {
    const fs::path& path = entry.path();
    const bool is_valid = path.extension() == ".png" && path.filename().string()[0] != 'x';
    if (!is_valid || entry.file_size() > 1500) continue;
    CAPTURE(path);
    check_promises(load(path), {});
    ++checked;
  }
  CHECK(checked > 0);
}

TEST_CASE("below the least quality the pixels are kept, even the colours under clear ones") {
  const std::string file = png_of(noise(64));
  CHECK(shrink(file).action == ShrinkAction::quantized);
  ShrinkOptions options;
  options.least_quality = 90;
  CHECK(picture_in(shrunk(file, options)) == noise(64));
  CHECK(picture_in(shrunk(file, lossless)) == noise(64));
  options.optimize = false;
  CHECK_THROWS_AS(shrink(file, options), LimitNotMet);
}

TEST_CASE("without optimize, the result has a palette even if that is larger") {
  const std::string file = shrunk(png_of(computed_gradient()));
  const std::string plain = shrunk(file, options_with([](auto& o) { o.optimize = false; }));
  CHECK(plain.size() > file.size());
  CHECK_FALSE(decode(plain).palette.empty());
}

TEST_CASE("pixels give the file that their PNG gives") {
  const std::string file = png_of(waves(false));
  const io::Image image = decode(file);
  CHECK((shrink(image.view()).bytes == shrink(file).bytes));
  CHECK(picture_in(bytes_of(shrink(image.view(), lossless))) == waves(false));
}

TEST_CASE("profiles stay with their pixels, unless they are stripped") {
  const std::string text = chunk("tEXt", std::string("Title\0hello", 11));
  const std::string rgb_profile = chunk("iCCP", profile_chunk_data("RGB "));
  const std::string kept = shrunk(png_of(waves(true), rgb_profile + text), lossless);
  CHECK(kept.find(rgb_profile + text) != std::string::npos);
  CHECK((kept[25] & 2) != 0);  // A grey PNG may not have that profile.

  // A palette cannot have this one, and the tones would shift without it.
  const std::string grey_profile = chunk("iCCP", profile_chunk_data("GRAY"));
  std::string scan = PngSample({0, 8}, 40, 40, 1).file();
  scan.insert(33, grey_profile);
  const Shrunk result = shrink(scan, options_with([](auto& o) { o.colors = 2; }));
  CHECK(result.action == ShrinkAction::recompressed);
  CHECK(bytes_of(result).find(grey_profile) != std::string::npos);
  REQUIRE(result.warnings.size() == 1);
  CHECK_THAT(result.warnings[0], mentions("keeps all its colours"));

  const ShrinkOptions strip = options_with([](auto& o) { o.strip = o.lossless = true; });
  CHECK(decode(shrunk(scan, strip)).metadata.empty());
  check_promises(png_of(noise(8), text), strip);
}

TEST_CASE("stripping a turned picture keeps it upright, and no other tag") {
  const ShrinkOptions strip = options_with([](auto& o) { o.strip = o.lossless = true; });
  std::string file = PngSample({2, GENERATE(8, 16)}, 9, 5, 2).file();
  file.insert(33, chunk("eXIf", exif_with(6) + "a place"));
  const std::string stripped = shrunk(file, strip);
  const io::ReadOptions upright{100, true};
  CHECK(picture_in(stripped, upright) == picture_in(file, upright));
  CHECK(stripped.find("a place") == std::string::npos);
  check_promises(file, strip);
}

TEST_CASE("a limit that nothing meets is an error that says how far off it is") {
  const std::string file = png_of(waves(false));
  ShrinkOptions options;
  options.max_bytes = 4000;
  CHECK(shrunk(file, options).size() <= 4000);
  options.least_quality = 95;
  CHECK_THROWS_WITH(shrink(file, options), mentions("below 95, within 4000 bytes"));
  options = lossless;
  options.max_bytes = 4000;
  CHECK_THROWS_WITH(shrink(file, options),
                    mentions("takes " + std::to_string(shrunk(file, lossless).size())));
}

TEST_CASE("an animation comes back unchanged, and bad bytes or options are refused by name") {
  for (const BrokenFile& broken : broken_pngs()) {
    if (broken.cause == "animated") {
      CHECK(shrunk(broken.bytes) == broken.bytes);
    } else {
      CHECK_THROWS_MATCHES(shrink(broken.bytes), std::invalid_argument,
                           Catch::Matchers::Predicate<std::exception>([&](const auto& error) {
                             return std::string(error.what()).find(broken.cause) !=
                                    std::string::npos;
                           }));
    }
  }
  CHECK_THROWS_WITH(shrunk("\xFF\xD8\xFF\xE0"), mentions("JPEG"));
  const std::string file = png_of(gradient(4));
  CHECK_THROWS_WITH(shrink(file, options_with([](auto& o) { o.colors = 257; })),
                    mentions("colors is 257"));
  CHECK_THROWS_WITH(shrink(file, options_with([](auto& o) { o.lossy = -1; })),
                    mentions("lossy is -1"));
  CHECK_THROWS_WITH(shrink(file, options_with([](auto& o) { o.speed = 0; })),
                    mentions("speed is 0"));
  CHECK_THROWS_AS(shrink(ImageView()), std::invalid_argument);
}

TEST_CASE("the progress callback can cancel, also where nothing is quantized") {
  ShrinkOptions options = GENERATE(ShrinkOptions(), lossless);
  options.progress = [](const Progress&) { return false; };
  CHECK_THROWS_AS(shrink(png_of(gradient()), options), Cancelled);
}

}  // namespace
}  // namespace llec::test
