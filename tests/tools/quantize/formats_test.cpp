// What goes in, and what is carried over.

#include "../../common/jpeg_samples.hpp"
#include "tool.hpp"

namespace llec::test {
namespace {

TEST_CASE("every kind of PNG with few colours comes back unchanged") {
  const Scratch scratch;
  std::vector<Picture> wanted;
  Arguments names;
  for (const PngKind& kind : all_png_kinds()) {
    const PngSample sample(kind, 13, 11, 2 * wanted.size());
    names.push_back(save(std::to_string(wanted.size()) + ".png", sample.file()));
    wanted.push_back(sample.picture());
  }
  succeed(names);
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    CAPTURE(i);
    CHECK(squared_error(picture_in(load(std::to_string(i) + "-llec.png")), wanted[i]) == 0);
  }
}

TEST_CASE("an image of many colours stays close") {
  CHECK(squared_error(quantized(gradient(), {"--nofs"}), gradient()) < 100);
}

TEST_CASE("a broken, animated or absurdly large file is named and gets no output") {
  const Scratch scratch;
  for (const BrokenFile& file : broken_pngs()) {
    const Finished finished = run({save("bad.png", file.bytes)});
    CHECK(finished.code == 25);
    CHECK_THAT(finished.err, mentions("bad.png: ") && mentions(file.cause));
    CHECK(listing() == Names{"bad.png"});
  }
}

TEST_CASE("the pixel limit can be moved") {
  const std::string file = png_of(gradient(10));
  CHECK(run({"--max-megapixels", "0.0001", "-"}, file).code == 0);
  CHECK_THAT(run({"--max-megapixels", "0.000099", "-"}, file).err, mentions("--max-megapixels"));
  // Under the default limit, so the missing pixels are the complaint.
  CHECK_THAT(run({"-"}, png_start(16'000, 16'000, {0, 8}) + png_end("")).err,
             mentions("truncated"));
}

TEST_CASE("formats are told apart by content") {
  const Scratch scratch;
  succeed({save("a.png", jpeg_of(gradient(8))), save("b.jpg", "P5 2 1 255 ab"),
           save("c.001", png_of(gradient(5)))});
  CHECK(decode(load("a-llec.png")).width == 8);
  CHECK(picture_in(load("b-llec.png")).at(1, 0) == rgba(98, 98, 98));
  CHECK(picture_in(load("c.001-llec.png")) == gradient(5));
}

TEST_CASE("colour chunks, density, EXIF and text are carried over unless stripped") {
  const std::vector<std::string> chunks{chunk("iCCP", profile_chunk_data("RGB ")),
                                        chunk("gAMA", big_endian(250'000, 4)),
                                        chunk("cHRM", random_bytes(32, 1, 100)),
                                        chunk("sRGB", "\1"),
                                        chunk("cICP", std::string("\x0C\x0D\0\1", 4)),
                                        chunk("pHYs", random_bytes(9, 2, 2)),
                                        chunk("eXIf", exif_with(6)),
                                        chunk("tEXt", std::string("Copyright\0CC0", 13))};
  std::string all;
  for (const std::string& one : chunks) all += one;
  const Picture wide = paint(4, 2, [](int x, int) { return rgba(x, 0, 0); });
  const std::string kept = converted(png_of(wide, all));
  CHECK(kept.find(all) < kept.find("PLTE"));
  CHECK(picture_in(kept) == wide);

  const std::string stripped = converted(png_of(wide, all), {"--strip"});
  CHECK(decode(stripped).metadata.empty());
  CHECK(picture_in(stripped) == paint(2, 4, [](int, int y) { return rgba(y, 0, 0); }));
}

TEST_CASE("chunks after the pixels are moved, kept or dropped as the format demands") {
  const std::string density = chunk("pHYs", random_bytes(9, 2, 2));
  const std::string exif = chunk("eXIf", exif_with(1));
  const std::string text = chunk("tEXt", std::string("a\0b", 3));
  std::string file = png_of(gradient(4));
  file.insert(file.size() - 12, density + exif + text + chunk("eXIf", exif_with(6)) +
                                    chunk("gAMA", big_endian(1, 4)));
  const Finished finished = run({"-"}, file);
  const std::string& png = finished.out;
  CHECK(png.find(density + exif) < png.find("IDAT"));
  CHECK(png.substr(png.size() - 12 - text.size(), text.size()) == text);
  CHECK(decode(png).metadata.size() == 3);
  CHECK_THAT(finished.err, mentions("repeated eXIf") && mentions("gAMA"));
}

TEST_CASE("a palette file's name reaches its reader and its writer") {
  const Scratch scratch;
  succeed({"--map", save("in.txt", "80ff0011\n"), "--palette", "out.hex", "-"},
          png_of(paint(1, 1, [](int, int) { return rgba(255, 0, 17, 128); })));
  CHECK(load("out.hex") == "#ff001180\n");
}

TEST_CASE("with --transbug the clear entry is last and no pixel changes") {
  const Picture picture =
      paint(5, 1, [](int x, int) { return rgba(60 * x, 0, 0, std::min(255, 100 * x)); });
  const io::Image image = decode(converted(png_of(picture), {"--transbug"}));
  REQUIRE(image.palette.size() == 5);
  CHECK(image.palette.back().a == 0);
  CHECK(picture_of(image.view()) == picture);
}

TEST_CASE("a dropped profile is a warning, which --quiet hides") {
  const std::string file = png_of(gradient(4), chunk("iCCP", profile_chunk_data("GRAY")));
  CHECK_THAT(run({"-"}, file).err, mentions("warning") && mentions("GRAY"));
  CHECK(run({"-q", "-"}, file).err.empty());
}

TEST_CASE("a phone's JPEG comes out upright, with its profile") {
  const Picture stored =
      paint(32, 16, [](int x, int) { return x < 16 ? rgba(255, 255, 255) : rgba(0, 0, 0); });
  const std::string png =
      converted(jpeg_of(stored, {JCS_YCbCr, false, exif_with(6), icc_profile("RGB ")}));
  CHECK(picture_in(png) == paint(16, 32, [&](int, int y) { return stored.at(y, 0); }));
  CHECK(chunk_in(decode(png), "iCCP") != "none");
}

TEST_CASE("degenerate shapes keep their size") {
  const auto ramp = [](int x, int y) { return rgba((x + y) / 3, (x + y) % 256, 0); };
  for (const Picture& picture : {paint(1, 1, ramp), paint(600, 1, ramp), paint(1, 600, ramp),
                                 paint(9, 9, [](int, int) { return rgba(0, 0, 0, 0); })}) {
    const Picture result = quantized(picture, {"4"});
    CHECK(result.width == picture.width);
    CHECK(result.height == picture.height);
    CHECK(color_count(result) == std::min<std::size_t>(4, color_count(picture)));
  }
}

}  // namespace
}  // namespace llec::test
