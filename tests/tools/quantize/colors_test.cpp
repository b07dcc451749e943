// The flags that choose the palette.

#include <nlohmann/json.hpp>

#include <support/documented_space.h>
#include <common/palettes/palette_file.hpp>

#include "tool.hpp"

namespace llec::test {
namespace {

nlohmann::json report_on(const Picture& picture, Arguments flags) {
  flags.insert(flags.end(), {"--report", "-o", "/dev/null", "-"});
  return nlohmann::json::parse(succeed(flags, png_of(picture)));
}

int disc_alpha(int x, int y) {
  return std::clamp(static_cast<int>((20 - std::hypot(x - 24, y - 24)) * 40), 0, 255);
}

bool holds(const Palette& palette, Rgba color) {
  return std::find(palette.begin(), palette.end(), color) != palette.end();
}

TEST_CASE("clear stays clear and opaque stays opaque") {
  const Picture sprite =
      paint(48, 48, [](int x, int y) { return rgba(5 * x, 5 * y, 90, disc_alpha(x, y)); });
  for (const char* count : {"3", "8", "256"}) {
    const Picture result = quantized(sprite, {count});
    int changed = 0;
    for (std::size_t i = 0; i < sprite.pixels.size(); ++i) {
      const int alpha = sprite.pixels[i].a;
      if ((alpha == 0 || alpha == 255) && result.pixels[i].a != alpha) ++changed;
    }
    CHECK(changed == 0);
  }
}

TEST_CASE("the main colours are printed, commonest first, and no picture is written") {
  const Scratch scratch;
  const Palette bands{rgba(50, 90, 160), rgba(200, 60, 140), rgba(220, 200, 70)};
  Random random(1);
  const Picture picture = paint(100, 60, [&](int, int y) {
    const Rgba band = bands[y < 18 ? 0 : y < 48 ? 1 : 2];
    const auto grain = [&] { return static_cast<int>(random.below(35)) - 17; };
    return rgba(band.r + grain(), band.g + grain(), band.b + grain());
  });
  save("in.png", png_of(picture));
  const std::string printed = succeed({"3", "--palette-only", "in.png"});
  CHECK(listing() == Names{"in.png"});
  const Palette found = io::decode_palette(io::Buffer(printed));
  const auto entries = nlohmann::json::parse(printed)["colors"];
  REQUIRE(found.size() == 3);
  for (const auto& [place, band, share] :
       {std::tuple(0U, bands[1], 0.5), std::tuple(1U, bands[0], 0.3),
        std::tuple(2U, bands[2], 0.2)}) {
    CHECK(squared_error({1, 1, {found[place]}}, {1, 1, {band}}) <= 12);
    CHECK(entries[place]["share"].get<double>() == Approx(share));
  }

  CHECK(succeed({"3", "--palette-only", "-"}, png_of(picture)) == printed);
  CHECK(succeed({"3", "--palette-only", "--pal", "main.gpl", "in.png"}).empty());
  CHECK(io::read_palette("main.gpl") == found);
  CHECK(run({"3", "--palette-only", "--palette", "main.gpl", "in.png"}).code == 15);
  CHECK(run({"--palette-only", "--palette", "in.png", "-f", "in.png"}).code == 4);
  CHECK(run({"--palette-only", "-o", "out.png", "in.png"}).code == 4);
  CHECK(run({"--palette-only", "in.png", "in.png"}).code == 4);
  CHECK(run({"--palette-only", "absent.png"}).code == 2);
  CHECK(io::decode_palette(io::Buffer(succeed({"--palette-only", "in.png"}))).size() == 8);
  CHECK(listing() == Names{"in.png", "main.gpl"});
}

TEST_CASE("several pictures pool their main colours, without their clear pixels") {
  const Scratch scratch;
  save("a.png",
       png_of(paint(10, 10, [](int x, int) { return rgba(255, 0, 0, x < 2 ? 200 : 100); })));
  save("b.png", png_of(paint(10, 6, [](int, int) { return rgba(0, 0, 255); })));
  const auto entries = nlohmann::json::parse(
      succeed({"2", "--palette-only", "--shared-palette", "a.png", "b.png"}))["colors"];
  CHECK(entries == nlohmann::json::parse(R"([{"color": "#0000ff", "share": 0.75},
                                             {"color": "#ff0000", "share": 0.25}])"));
  const Finished empty =
      run({"--palette-only", "-"}, png_of(paint(3, 3, [](int, int) { return rgba(9, 9, 9, 0); })));
  CHECK(empty.code == 4);
  CHECK_THAT(empty.err, mentions("transparent"));
}

TEST_CASE("a soft edge gets no dark fringe") {
  const Picture disc = paint(48, 48, [](int x, int y) {
    return disc_alpha(x, y) > 0 ? rgba(255, 255, 255, disc_alpha(x, y)) : rgba(0, 0, 0, 0);
  });
  int darkest = 255;
  for (const Rgba c : quantized(disc, {"8"}).pixels) {
    if (c.a > 0) darkest = std::min<int>({darkest, c.r, c.g, c.b});
  }
  CHECK(darkest >= 250);
}

TEST_CASE("a tiny distinct patch keeps its colour") {
  const Picture ground = gradient(384);
  const Picture picture = paint(384, 384, [&](int x, int y) {
    return x / 4 == 25 && y / 4 == 60 ? rgba(230, 20, 20) : ground.at(x, y);
  });
  const Rgba kept = quantized(picture, {"16"}).at(101, 241);
  CHECK(std::max({std::abs(kept.r - 230), std::abs(kept.g - 20), std::abs(kept.b - 20)}) <= 25);
  CHECK(quantized(picture, {"16", "--rare-colors", "0"}).at(101, 241).r < 150);
}

TEST_CASE("every palette entry is used") {
  for (const std::size_t count : {2U, 3U, 17U, 128U, 256U}) {
    const std::string png = converted(png_of(gradient()), {"--nofs", std::to_string(count)});
    CHECK(decode(png).palette.size() == count);
    CHECK(color_count(picture_in(png)) == count);
  }
}

TEST_CASE("few colours are kept and packed") {
  const Picture picture =
      paint(32, 32, [](int x, int y) { return rgba((x + y) % 12 * 20, 3, 200); });
  const std::string png = converted(png_of(picture));
  CHECK(picture_in(png) == picture);
  CHECK(png[24] == 4);
}

TEST_CASE("a given palette keeps its order and maps exact matches exactly") {
  const Scratch scratch;
  const Palette palette{rgba(252, 252, 252), rgba(255, 255, 255), rgba(0, 0, 0)};
  save("map.png", png_of({3, 1, palette}));
  const Picture white = paint(8, 8, [](int, int) { return rgba(255, 255, 255); });
  const std::string png = converted(png_of(white), {"--map", "map.png"});
  CHECK(picture_in(png) == white);
  CHECK(decode(png).palette == palette);
  CHECK(run({"--map", "absent.gpl", "-"}, png).code == 2);
  CHECK_THAT(run({"--map", save("bad.gpl", "GIMP Palette\n1 2"), "-"}, png).err,
             mentions("bad.gpl: line 2"));
}

TEST_CASE("an exported palette maps back to the same pixels") {
  const Scratch scratch;
  for (const char* name : {"p.gpl", "p.json", "p.png"}) {
    const Picture first = quantized(gradient(), {"7", "--nofs", "--palette", name});
    CHECK(quantized(gradient(), {"--nofs", "--map", name}) == first);
    CHECK(run({"--palette", name, "-"}, png_of(first)).code == 15);
  }
}

TEST_CASE("a shared palette serves all files, and its shares count all their pixels") {
  const Scratch scratch;
  const Picture red = paint(30, 10, [](int x, int) { return rgba(200 + x, 0, 0); });
  const Picture blue = paint(10, 10, [](int x, int) { return rgba(0, 0, 200 + x); });
  const Finished finished = run({"2", "--shared-palette", "--palette", "p.json",
                                 save("red.png", png_of(red)), save("bad.png", "junk"), "-"},
                                png_of(blue));
  CHECK(finished.code == 25);
  CHECK(decode(finished.out).palette == decode(load("red-llec.png")).palette);
  CHECK(squared_error(picture_in(finished.out), blue) < 50);
  const nlohmann::json colors = nlohmann::json::parse(load("p.json")).at("colors");
  REQUIRE(colors.size() == 2);
  for (const nlohmann::json& entry : colors) {
    const Rgba color = io::parse_color(entry.at("color").get<std::string>()).value();
    CHECK(entry.at("share").get<double>() == (color.r > color.b ? 0.75 : 0.25));
  }
}

TEST_CASE("pinned colours are in the palette") {
  const Palette palette =
      decode(converted(png_of(gradient()), {"--keep", "#ff0000,#fff", "--keep", "#01020380", "8"}))
          .palette;
  CHECK(palette.size() == 8);
  CHECK(holds(palette, rgba(255, 0, 0)));
  CHECK(holds(palette, rgba(255, 255, 255)));
  CHECK(holds(palette, rgba(1, 2, 3, 128)));
}

TEST_CASE("dithering is on by default, and its flags agree") {
  const auto with = [](const Arguments& flags) { return converted(png_of(gradient()), flags); };
  const std::string full = with({"8"});
  const std::string none = with({"8", "--nofs"});
  const std::string half = with({"8", "--floyd=0.5"});
  CHECK((full != none && half != full && half != none));
  CHECK((with({"--floyd", "8"}) == full));
  CHECK((with({"--floyd=1", "--speed", "4", "--colors", "8"}) == full));
  CHECK((with({"--floyd=0", "08"}) == none));
}

TEST_CASE("threads do not change the output") {
  const std::string file = png_of(gradient(520));
  const std::string serial = converted(file, {"--threads", "1"});
  for (const char* threads : {"2", "5"}) CHECK((converted(file, {"--threads", threads}) == serial));
}

TEST_CASE("a given palette gets a clear entry when the image needs one") {
  const Scratch scratch;
  const Picture logo =
      paint(16, 16, [](int x, int) { return x < 8 ? rgba(0, 0, 0, 0) : rgba(9, 9, 9); });
  const std::string two = save("two.hex", "000000\nffffff\n");
  const nlohmann::json report = report_on(logo, {"--map", two});
  CHECK(report.at("palette") == nlohmann::json{"#000000", "#ffffff", "#00000000"});
  CHECK(quantized(logo, {"--map", two}).at(3, 3).a == 0);
  CHECK(report_on(gradient(), {"--map", two}).at("colors") == 2);

  const std::string full = save("full.png", png_of(gradient(16)));
  const Finished refused = run({"--map", full, "-"}, png_of(logo));
  CHECK(refused.code == 4);
  CHECK_THAT(refused.err, mentions("the palette is full"));
}

TEST_CASE("the dithering flags and posterize reach the library") {
  const Scratch scratch;
  const Picture grey = paint(64, 64, [](int, int) { return rgba(128, 128, 128); });
  const std::string two = save("two.hex", "000000\nffffff\n");
  const Picture bayer = quantized(grey, {"--map", two, "--dither", "bayer"});
  CHECK(bayer == paint(64, 64, [&](int x, int y) { return bayer.at((x + y) % 2, 0); }));
  CHECK(color_count(bayer) == 2);
  const Picture pale = paint(64, 64, [](int, int) { return rgba(235, 235, 235); });
  CHECK(color_count(quantized(pale, {"--map", two})) == 2);
  CHECK(color_count(quantized(pale, {"--map", two, "--dither", "atkinson"})) == 1);
  CHECK(color_count(quantized(grey, {"--map", two, "--dither", "atkinson"})) == 2);
  const Picture linear =
      quantized(grey, {"--map", two, "--dither", "blue-noise", "--linear-light"});
  CHECK(std::count(linear.pixels.begin(), linear.pixels.end(), rgba(255, 255, 255)) ==
        Approx(0.216 * 4096).margin(64));
  CHECK(run({"--ordered", "--dither", "bayer", "-"}, png_of(grey)).code == 4);
  CHECK(quantized(grey, {"--posterize", "4"}).at(0, 0) == rgba(136, 136, 136));
}

TEST_CASE("the quality flag stops within 8% of its error, or where a colour less fails") {
  const Picture picture = gradient();
  const auto error_with = [&](Arguments flags) {
    flags.insert(flags.end(), {"--nofs", "--lossy", "0"});
    const Picture result = quantized(picture, flags);
    double sum = 0;
    for (std::size_t i = 0; i < picture.pixels.size(); ++i) {
      sum += documented_error(reinterpret_cast<const unsigned char*>(&picture.pixels[i]),
                              reinterpret_cast<const unsigned char*>(&result.pixels[i]), 1);
    }
    return std::pair(sum / static_cast<double>(picture.pixels.size()), color_count(result));
  };
  for (const int target : {5, 20, 35, 50, 65}) {
    CAPTURE(target);
    const std::string range = "-" + std::to_string(target);
    const auto [error, colors] = error_with({"-Q", range});
    CHECK(documented_quality(error) >= target);
    CHECK(report_on(picture, {"-Q", range, "--nofs", "--lossy", "0"}).at("quality").get<double>() ==
          Approx(documented_quality(error) - 0.5).margin(0.55));
    const bool is_close = documented_quality(error / 0.92) <= target;
    CHECK(
        (is_close || documented_quality(error_with({std::to_string(colors - 1)}).first) < target));
  }
  CHECK(color_count(quantized(gradient(), {"--nofs", "-Q", "-99", "9"})) == 9);
  CHECK(quantized(gradient(8), {"-Q", "100-100"}) == gradient(8));
}

TEST_CASE("the report and the verbose flag say what the flags come to") {
  const auto settings = [](const Arguments& flags) {
    return report_on(gradient(), flags).at("settings");
  };
  const nlohmann::json usual{
      {"count", "at_most"}, {"colors", 256},      {"quality", 100},          {"dither", 1},
      {"lossy", 16},        {"keep_exact", true}, {"compress_harder", false}};
  const auto usual_but = [&](const nlohmann::json& changes) {
    nlohmann::json changed = usual;
    changed.update(changes);
    return changed;
  };
  const Scratch scratch;
  CHECK(settings({}) == usual);
  CHECK(settings({"256"}) == usual_but({{"count", "exact"}}));
  CHECK(settings({"--lossy", "16"}) ==
        usual_but({{"keep_exact", false}, {"compress_harder", true}}));
  CHECK(settings({"--lossy", "16", "-s", "8"}) == usual_but({{"keep_exact", false}}));
  CHECK(settings({"--lossy", "0"}) == usual_but({{"lossy", 0}, {"keep_exact", false}}));
  CHECK(settings({"-Q", "0-80"}) == usual_but({{"quality", 80}, {"lossy", 26}}));
  CHECK(settings({"--space", "rgb"}) == usual_but({{"lossy", 0}}));
  CHECK(settings({"--dither", "bayer"}) == usual_but({{"lossy", 0}}));
  CHECK(settings({"--max-bytes", "1M"}) == usual_but({{"lossy", 0}, {"compress_harder", true}}));
  CHECK(settings({"--tolerance", "0.5"}) ==
        usual_but({{"count", "tolerances"}, {"colors", nullptr}}));
  CHECK(settings({"--map", save("two.hex", "000000\nffffff\n"), "-Q", "0-80"}) ==
        usual_but({{"count", "map"}, {"colors", nullptr}, {"lossy", 0}}));

  CHECK_THAT(run({"-v", "9", "--lossy", "30", "-"}, png_of(gradient())).err,
             mentions("settings: exactly 9 colours, dither 1, loss 30, harder compression\n"));
  // What was asked for is not always what was used.
  CHECK(report_on(gradient(8), {}).at("lossy") == 0);
  CHECK(report_on(gradient(), {"16", "--lossy", "60"}).at("lossy") == 60);
}

TEST_CASE("a flag that the others leave without effect gets a warning") {
  const Scratch scratch;
  const auto warnings = [](Arguments flags) {
    flags.insert(flags.end(), {"--", "-"});
    const Finished finished = run(flags, png_of(gradient(8)));
    CHECK(finished.code == 0);
    return finished.err;
  };
  CHECK_THAT(warnings({"--paper", "--dither", "bayer"}), mentions("add --floyd"));
  CHECK_THAT(warnings({"--floyd=0", "--linear-light"}), mentions("add --floyd"));
  CHECK(warnings({"--paper", "--dither", "bayer", "--floyd"}).empty());
  CHECK_THAT(warnings({"--map", save("two.hex", "000000\nffffff\n"), "--tolerance", "0.2"}),
             mentions("the tolerances do not change"));
}

TEST_CASE("the report describes the output") {
  const Scratch scratch;
  const nlohmann::json report = nlohmann::json::parse(
      succeed({"--report", "12", "--space", "rgb", save("in.png", png_of(gradient()))}));
  const std::string png = load(report.at("output").get<std::string>());
  CHECK(report.at("colors").get<int>() == 12);
  CHECK(report.at("subspaces").get<int>() > 0);
  CHECK(report.at("distortion").get<double>() ==
        Approx(squared_error(picture_in(png), gradient())));
  CHECK(report.at("output_bytes").get<std::size_t>() == png.size());
  for (const char* stage : {"decode", "sampling", "neighbors", "weights", "eigensolve",
                            "segmentation", "refinement", "remap", "encode"}) {
    CHECK(report.at("seconds").at(stage).get<double>() > 0);
  }
}

TEST_CASE("without N the tolerances decide the count") {
  const auto count = [](const Arguments& flags) {
    return report_on(gradient(24), flags).at("colors").get<int>();
  };
  CHECK(count({"--tolerance", "0.6"}) < count({"--tolerance", "0.2"}));
  CHECK(count({"--tolerance", "0.6", "40"}) == 40);

  const nlohmann::json paper = report_on(gradient(24), {"--tolerance", "0.6", "--paper"});
  CHECK(paper.at("colors") == paper.at("subspaces"));
  CHECK(paper.at("landmarks").get<int>() == 24 * 24);
  CHECK(paper.at("colors").get<int>() < count({"--paper", "--tolerance", "0.2"}));
  CHECK(quantized(gradient(24), {"--paper"}) == quantized(gradient(24), {"--paper", "--nofs"}));
  CHECK(run({"--paper", "-"}, png_of(gradient(300))).code == 4);
}

TEST_CASE("the method's parameters reach the library") {
  const auto report = [](const Arguments& flags) { return report_on(gradient(), flags); };
  CHECK(report({"4", "--landmarks", "50", "--speed", "1"}).at("landmarks").get<int>() <= 50);
  CHECK(report({"4", "--start", "splitting"}).at("subspaces").get<int>() == 0);
  const auto drawn = [&](const char* seed) {
    return report(
               {"4", "--start", "data", "--iterations", "0", "--swap-rounds", "0", "--seed", seed})
        .at("palette")
        .dump();
  };
  CHECK(drawn("1") == drawn("1"));
  CHECK(drawn("1") != drawn("2"));
}

}  // namespace
}  // namespace llec::test
