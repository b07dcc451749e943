#include <nlohmann/json.hpp>

#include <common/tables/csv.hpp>
#include <llec/pipeline.hpp>
#include <shrink/png/png_write.hpp>
#include <support/scenes.hpp>

#include "programs.hpp"

namespace llec::test {
namespace {

std::string save_scene(const std::string& path, const images::Image& image) {
  return save(path, io::encode_png(image.view()));
}

std::vector<nlohmann::json> report_lines(const std::string& printed) {
  std::vector<nlohmann::json> lines;
  for (const io::Line& line : io::filled_lines(printed))
    lines.push_back(nlohmann::json::parse(line.text));
  return lines;
}

/// The palette indices. The classes' entries differ, and the last clear one has no class.
scenes::Labels labels_in(const std::string& path) {
  const io::Image image = io::read_image(path);
  scenes::Labels labels;
  for (const Rgba pixel : picture_of(image.view()).pixels) {
    const auto entry = std::find(image.palette.rbegin(), image.palette.rend(), pixel);
    labels.push_back(static_cast<std::uint8_t>(image.palette.rend() - entry - 1));
  }
  return labels;
}

TEST_CASE("llec-segment writes the library's labels, with masks and a sheet that agree") {
  const Scratch scratch;
  scenes::Known known = scenes::meadow(7);
  known.image.fill(0, 0, 10, {0, 0, 0, 0});
  const std::string name = "<b>&.png";
  save_scene(name, known.image);
  const auto report = report_lines(succeed({LLEC_SEGMENT, "--masks", "--sheet", name})).at(0);
  const scenes::Labels labels = labels_in("<b>&-labels.png");
  CHECK(labels == Pipeline<float>().segment(known.image.view()).labels);
  REQUIRE(report["classes"].size() == 4);
  CHECK(report["classes"][3]["patches"] == 7);
  for (const nlohmann::json& entry : report["classes"]) {
    const int label = entry["label"];
    const auto pixels = static_cast<double>(std::count(labels.begin(), labels.end(), label));
    CHECK(entry["share"].get<double>() == Approx(pixels / (192 * 120 - 100)));
    const Picture mask = picture_in(load(entry["mask"]));
    CHECK(std::equal(labels.begin(), labels.end(), mask.pixels.begin(), mask.pixels.end(),
                     [label](int own, Rgba pixel) { return pixel.r == (own == label ? 255 : 0); }));
  }
  const std::string sheet = load(report["sheet"]);
  CHECK_THAT(sheet, mentions(">0.6%<"));
  CHECK_THAT(sheet, mentions("&#60;b&#62;&#38;.png"));

  const Finished fewer = run({LLEC_SEGMENT, "-f", "-k", "2", "--masks", name});
  CHECK_THAT(fewer.err, mentions("-mask-2.png is left from an earlier run"));
  succeed({LLEC_SEGMENT, "-o", "piped.png", "-"}, load(name));
  CHECK(labels_in("piped.png") == labels);
}

TEST_CASE("llec-segment gives a folder one set of classes, and applies it later") {
  const Scratch scratch;
  fs::create_directories("june/late");
  save_scene("june/=1.png", scenes::meadow(2).image);
  save("june/broken.jpg", "no picture");
  save_scene("june/wine-labels.png", scenes::stripes().image);
  save_scene("june/late/2.png", scenes::meadow(9, 0.6).image);
  const Arguments arguments{LLEC_SEGMENT, "-k", "4", "--csv", "all.csv", "--save", "saved", "june"};
  const Finished finished = run(arguments);
  CHECK(finished.code == 25);
  CHECK_THAT(finished.err, mentions("june/broken.jpg: not a PNG"));
  CHECK_THAT(finished.err, mentions("left out wine-labels.png: "));
  const auto lines = report_lines(finished.out);
  REQUIRE(lines.size() == 3);
  CHECK(lines[1]["status"] == 25);
  CHECK(lines[2]["output"] == "june/late/2-labels.png");

  io::CsvOptions options;
  options.allows_incomplete = true;
  const io::CsvTable table = io::decode_csv(io::ByteView(load("all.csv")), options);
  REQUIRE(table.headings.size() == 9);
  CHECK(table.headings[7] == "patches_3");
  CHECK(table.values[7] == 2);
  CHECK(std::isnan(table.values[9 + 7]));
  CHECK(table.values[18 + 7] == 9);
  CHECK(table.values[18 + 1] == Approx(0.4));

  // A second run takes no result for a picture, and replaces nothing unasked.
  fs::remove("june/broken.jpg");
  check_refusal(arguments, 15, "--force");
  CHECK(report_lines(succeed({LLEC_SEGMENT, "--apply", "saved", "--output-dir", "out", "june"}))
            .size() == 2);
  CHECK(load("out/late/2-labels.png") == load("june/late/2-labels.png"));

  save_scene("=july.png", scenes::meadow(15, 0.8).image);
  succeed({LLEC_SEGMENT, "--apply", "saved", "--csv", "july.csv", "=july.png"});
  CHECK_THAT(load("july.csv"), mentions("\n'=july.png,"));
  CHECK_THAT(load("july.csv"), mentions(",1,1,1,15,"));
}

TEST_CASE("llec-segment takes examples, and regions of each picture apart") {
  const Scratch scratch;
  images::Image image = scenes::meadow(4).image;
  save_scene("a.png", image);
  image.fill(10, 10, 8, {255, 0, 255});
  image.fill(130, 90, 28, {0, 0, 255});
  save_scene("marks.png", image);
  const auto lines =
      report_lines(succeed({LLEC_SEGMENT, "--examples", "marks.png", "a.png", "marks.png"}));
  REQUIRE(lines.size() == 1);
  CHECK(lines[0]["classes"][1]["key"] == "#ff00ff");
  CHECK(lines[0]["classes"][1]["share"] == 0.4);

  save_scene("b.png", scenes::stripes().image);
  succeed({LLEC_SEGMENT, "-f", "--regions", "--separate", "-k", "3", "a.png", "b.png"});
  CHECK(scenes::worst_overlap(labels_in("b-labels.png"), scenes::stripes().truth) > 0.99);
  CHECK_THAT(run({LLEC_SEGMENT, "-f", "--regions", "a.png", "b.png"}).err, mentions("--separate"));
}

TEST_CASE("llec-segment refuses before it writes anything") {
  const Scratch scratch;
  save_scene("a.png", scenes::stripes().image);
  save_scene("a.jpg", scenes::stripes().image);
  save_scene("b.png", scenes::meadow(1).image);
  save("cut", "llec-scene-classes 1\nclasses 2\n1 2");
  fs::create_directory("empty");
  const auto check = [](Arguments arguments, int code, const std::string& cause) {
    arguments.insert(arguments.begin(), LLEC_SEGMENT);
    check_refusal(arguments, code, cause);
  };
  check({}, 1, "no input");
  check({"empty"}, 1, "no PNG");
  check({"absent.png"}, 2, "absent.png");
  check({"-k", "65", "a.png"}, 4, "from 1 to 64");
  check({"a.png", "a.jpg"}, 4, "would both write a-labels.png");
  check({"-f", "--csv", "cut", "--apply", "cut", "a.png"}, 4, "is an input");
  check({"-f", "--csv", "a.png", "b.png"}, 4, "no picture's");
  check({"-f", "--save", "a.png", "b.png"}, 4, "no picture's");
  check({"-f", "-o", "a.jpg", "b.png"}, 4, "a name for a PNG");
  check({"5", "a.png"}, 4, "-k 5");
  check({"-o", "out.png", "a.png", "b.png"}, 4, "--output-dir");
  check({"-"}, 4, "-o FILE");
  check({"--csv", "absent/all.csv", "a.png"}, 16, "absent/all.csv");
  check({"-f", "--save", "empty", "a.png"}, 16, "empty");
  check({"--apply", "cut", "a.png"}, 25, "cut: the saved classes are cut short");
  check({"--apply", "cut", "-k", "2", "a.png"}, 4, "excludes");
  check({"--examples", "b.png", "a.png"}, 4, "b.png, over a.png: the examples are 192 x 120");
  check({"--max-megapixels", "0.001", "a.png"}, 25, "--max-megapixels");
  check_refusal({LLEC_CLUSTER, "a.png"}, 25, "llec-segment");
}

}  // namespace
}  // namespace llec::test
