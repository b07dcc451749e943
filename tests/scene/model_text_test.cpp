// Saved classes.
#include <fstream>
#include <iterator>

#include <llec/llec.hpp>
#include <support/catch.hpp>
#include <support/scenes.hpp>

namespace {

std::string stored(const std::string& name) {
  std::ifstream file(LLEC_STORED "/" + name, std::ios::binary);
  REQUIRE(file);
  return {std::istreambuf_iterator<char>(file), {}};
}

std::string replaced(std::string text, const std::string& old, const std::string& with) {
  return text.replace(text.find(old), old.size(), with);
}

}  // namespace

TEST_CASE("saved classes label a picture exactly as they did") {
  llec::Options options;
  options.scene.mode = GENERATE(llec::SceneMode::materials, llec::SceneMode::regions);
  options.clusters = 7;
  const llec::Scene scene = llec::Pipeline<float>(options).segment(scenes::meadow(5).image.view());
  const llec::SceneModel read = llec::parse_scene_model(llec::format_scene_model(scene.model));
  REQUIRE(read.tones.size() == scene.model.tones.size());
  for (std::size_t i = 0; i < read.tones.size(); ++i) {
    CHECK(read.tones[i].color == scene.model.tones[i].color);
    CHECK(read.tones[i].classes == scene.model.tones[i].classes);
  }
  CHECK(llec::label_scene(scenes::meadow(5).image.view(), read).labels == scene.labels);
}

// The files were saved from scenes::meadow(5). Never replace them.
TEST_CASE("classes of format 1 still find their materials and regions") {
  const scenes::Known later = scenes::meadow(12, 0.7);
  const llec::ClassMap map =
      llec::label_scene(later.image.view(), llec::parse_scene_model(stored("materials_1.classes")));
  scenes::Labels expected = later.truth;
  for (std::uint8_t& material : expected) material = scenes::Labels{2, 0, 1, 3}[material];
  CHECK(map.labels == expected);
  CHECK(map.unfamiliar < 0.001);

  const scenes::Known bare = scenes::meadow(0, 0.7);
  const llec::ClassMap regions =
      llec::label_scene(bare.image.view(), llec::parse_scene_model(stored("regions_1.classes")));
  CHECK(scenes::worst_overlap(regions.labels, bare.truth) > 0.99);
}

TEST_CASE("damaged classes are refused, and any white space is taken") {
  const std::string text =
      "llec-scene-classes 1\nclasses 2\n1 2 3\n4 5 6\npaints 0\n"
      "tones 1\n1 2 3.5 0 1 0.25 0.75\nplaces 2 1\n0 1\nend\n";
  const std::string edited = "\xEF\xBB\xBF" + replaced(text, "\ntones ", " \r\n\r\ntones\t");
  CHECK(llec::format_scene_model(llec::parse_scene_model(edited)) == text);
  for (std::size_t size = 0; size + 1 < text.size(); ++size) {
    CHECK_THROWS_AS(llec::parse_scene_model(text.substr(0, size)), std::invalid_argument);
  }
  const auto check = [&](const std::string& old, const std::string& with, const char* cause) {
    CHECK_THROWS_WITH(llec::parse_scene_model(replaced(text, old, with)), mentions(cause));
  };
  check("llec", "{", "not a file of saved classes");
  check("classes 1", "classes 2", "a later llec");
  check("3.5", "3,5", "damaged: line 7 needs a channel");
  check("0.25", "nan", "line 7 needs a probability");
  check("0 1\nend", "0 2\nend", "the label of a place is 2");
  check("places 2 1\n0 1", "places 2 0", "the number of places is 0");
  check("end", "end\nend", "after their end");
}
