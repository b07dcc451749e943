// The facade, on pictures whose materials are known.
#include <algorithm>
#include <set>

#include <llec/llec.hpp>
#include <support/catch.hpp>
#include <support/scenes.hpp>

namespace {

using scenes::Known;
using scenes::Size;
using scenes::worst_overlap;

llec::Pipeline<float> segmenter(int classes, llec::SceneMode mode = llec::SceneMode::materials) {
  llec::Options options;
  options.clusters = classes;
  options.scene.mode = mode;
  return llec::Pipeline<float>(options);
}

/// Red at the left and at the right, and blue between.
Known two_reds() {
  return scenes::lit(
      120, 80, {{200, 60, 50}, {60, 90, 200}, {200, 60, 50}}, [](Size x, Size) { return x / 40; },
      [](Size, Size) { return 1.0; });
}

}  // namespace

TEST_CASE("a material's shades go together, and the count is found") {
  const Known known = scenes::stripes();
  const llec::Scene scene = segmenter(GENERATE(0, 3)).segment(known.image.view());
  CHECK(scene.classes.size() == 3);
  CHECK(worst_overlap(scene.labels, known.truth) > 0.99);
  CHECK(scene.count_caveat.empty());
  CHECK(scene.summary.subspaces > 0);
  CHECK(scene.tree.best_count == 3);
}

TEST_CASE("sun and hard shadow go together where they do not touch") {
  const Known known = scenes::lit(
      180, 60, scenes::sand_grass_sky, [](Size x, Size) { return x / 30 % 3; },
      [](Size x, Size) { return x < 90 ? 1 : 0.45; });
  CHECK(worst_overlap(segmenter(3).segment(known.image.view()).labels, known.truth) > 0.99);
}

TEST_CASE("roughness tells two things of one colour apart") {
  llec::Random random(2);
  const Known known = scenes::lit(
      160, 80, {{200, 170, 60}, {200, 170, 60}}, [](Size x, Size) { return x / 80; },
      [&](Size x, Size) { return x < 80 ? 0.8 : 0.4 + 0.8 * random.uniform(); });
  CHECK(worst_overlap(segmenter(2).segment(known.image.view()).labels, known.truth) > 0.9);
}

TEST_CASE("small flowers get a class, and are counted") {
  const Size flowers = GENERATE(2, 18);
  const Known known = scenes::meadow(flowers);
  const llec::Scene scene = segmenter(GENERATE(0, 4)).segment(known.image.view());
  CHECK(worst_overlap(scene.labels, known.truth) > 0.95);
  const llec::ClassCover& cover = scene.classes.at(scenes::label_of(3, scene.labels, known.truth));
  CHECK(cover.patches == flowers);
  CHECK(cover.pixels == 21 * flowers);
  CHECK(cover.share == Approx(21.0 * static_cast<double>(flowers) / (192 * 120)));
  // The sky is the second largest, and evenly lit.
  CHECK(scene.classes[1].color == scenes::sand_grass_sky[2]);
}

TEST_CASE("pictures share their classes, whatever their exposure") {
  const std::vector<double> exposures{1, 0.55, 0.8};
  const std::vector<Known> days{scenes::meadow(1), scenes::meadow(6, 0.55),
                                scenes::meadow(18, 0.8)};
  llec::SceneSample sample(days[0].image.view());
  sample.add(days[1].image.view());
  sample.add(days[2].image.view());
  llec::SceneClasses classes = segmenter(4).scene_classes(sample);
  std::set<int> flower_labels;
  for (std::size_t day = 0; day < days.size(); ++day) {
    const llec::ClassMap map = classes.predict(days[day].image.view());
    CHECK(map.exposure == Approx(exposures[day]).epsilon(0.05));
    CHECK(worst_overlap(map.labels, days[day].truth) > 0.95);
    CHECK(map.caveat().empty());
    flower_labels.insert(scenes::label_of(3, map.labels, days[day].truth));
  }
  CHECK(flower_labels.size() == 1);
  classes.options.match_exposure = false;
  CHECK(classes.predict(days[1].image.view()).exposure == 1);
}

TEST_CASE("an exposure is found though it burns out the sky") {
  const llec::Scene scene = segmenter(4).segment(scenes::meadow(3).image.view());
  CHECK(scene.predict(scenes::meadow(3, 1.9).image.view()).exposure == Approx(1.9).epsilon(0.05));
}

TEST_CASE("a dark and a light grey keep their labels in a darker picture") {
  const auto greys = [](double exposure) {
    return scenes::lit(
        80, 40, {{110, 110, 110}, {220, 220, 220}}, [](Size x, Size) { return x / 40; },
        [exposure](Size, Size) { return exposure; });
  };
  const llec::Scene scene = segmenter(2).segment(greys(1).image.view());
  CHECK(worst_overlap(scene.labels, greys(1).truth) == 1);
  CHECK(scene.predict(greys(0.5).image.view()).labels == scene.labels);
}

TEST_CASE(
    "a long series keeps a bounded sample, in which a late picture counts like an early one") {
  const auto flat = [](llec::Rgba color) {
    return images::paint(8, 8, [=](Size, Size) { return color; });
  };
  llec::SceneSample sample(flat({200, 30, 30}).view());
  llec::SceneOptions as_taken;
  as_taken.match_exposure = false;
  for (int i = 1; i < 20; ++i) {
    sample.add(flat(i < 15 ? llec::Rgba{200, 30, 30} : llec::Rgba{30, 30, 200}).view(), as_taken);
  }
  CHECK(llec::detail::SampleAccess::looks_of(sample).pairs.size() <= 9 << 18);
  const llec::SceneModel model = segmenter(2).scene_classes(sample).model;
  double blue = 0;
  for (const llec::SceneModel::Tone& tone : model.tones) blue += tone.share * tone.classes.at(1);
  CHECK(blue == Approx(0.25).epsilon(0.01));
}

TEST_CASE("colours that the classes never saw are reported") {
  const llec::Scene scene = segmenter(3).segment(scenes::stripes().image.view());
  Known later = scenes::stripes();
  later.image.fill(0, 0, 40, {220, 0, 220});
  const llec::ClassMap map = scene.predict(later.image.view());
  CHECK(map.unfamiliar == Approx(1.0 / 6).margin(0.01));
  CHECK_THAT(map.caveat(), mentions("17% of the pixels"));
}

TEST_CASE("regions part what materials join") {
  const Known known = two_reds();
  const llec::Scene materials = segmenter(0).segment(known.image.view());
  REQUIRE(materials.classes.size() == 2);
  CHECK(materials.classes[0].patches == 2);
  const llec::Scene regions =
      segmenter(GENERATE(0, 3), llec::SceneMode::regions).segment(known.image.view());
  CHECK(worst_overlap(regions.labels, known.truth) > 0.99);
  for (const llec::ClassCover& cover : regions.classes) CHECK(cover.patches == 1);
}

TEST_CASE("specks take no region that was asked for") {
  Known known = two_reds();
  for (Size x = 10; x < 120; x += 20) known.image.fill(x, 30, 3, {255, 255, 0});
  const llec::Scene scene = segmenter(6, llec::SceneMode::regions).segment(known.image.view());
  REQUIRE(scene.classes.size() == 6);
  for (const llec::ClassCover& cover : scene.classes) CHECK(cover.pixels > 0);
}

TEST_CASE("clear pixels get no class, and their hidden colours change nothing") {
  const auto mode = GENERATE(llec::SceneMode::materials, llec::SceneMode::regions);
  Known known = scenes::stripes();
  known.image.fill(30, 0, 20, {0, 0, 0, 127});
  const llec::Scene scene = segmenter(3, mode).segment(known.image.view());
  double shares = 0;
  for (const llec::ClassCover& cover : scene.classes) shares += cover.share;
  CHECK(shares == Approx(1));
  CHECK(std::count(scene.labels.begin(), scene.labels.end(), llec::no_class) == 400);
  CHECK(scene.labels[30] == llec::no_class);
  known.image.fill(30, 0, 20, {255, 0, 255, 0});
  CHECK(segmenter(3, mode).segment(known.image.view()).labels == scene.labels);
}

TEST_CASE("tiny, thin, flat and clear pictures are no error") {
  const auto mode = GENERATE(llec::SceneMode::materials, llec::SceneMode::regions);
  for (const auto& [width, height] : {std::pair(1, 1), {2, 1}, {1, 700}, {700, 1}, {3, 3}}) {
    const images::Image image = images::noise(width, height, false, 1);
    const llec::Scene scene = segmenter(5, mode).segment(image.view());
    CHECK(scene.classes.size() == static_cast<std::size_t>(std::min(width * height, 5)));
    CHECK(*std::max_element(scene.labels.begin(), scene.labels.end()) < scene.classes.size());
  }
  images::Image flat = images::paint(30, 30, [](Size, Size) { return llec::Rgba{9, 99, 199}; });
  const llec::Scene one = segmenter(0, mode).segment(flat.view());
  REQUIRE(one.classes.size() == 1);
  CHECK(one.classes[0].color == llec::Rgba{9, 99, 199});
  CHECK_THAT(one.count_caveat, mentions("only one class"));
  flat.fill(0, 0, 30, {0, 0, 0, 0});
  const llec::Scene none = segmenter(2, mode).segment(flat.view());
  CHECK(none.classes.empty());
  CHECK(none.labels == scenes::Labels(900, llec::no_class));
  CHECK(one.predict(flat.view()).classes[0].share == 0);
}

TEST_CASE("a picture gets no more materials than it has colours") {
  const images::Image checks = images::paint(40, 40, [](Size x, Size y) {
    return y < 20 || (x + y) % 2 == 0 ? llec::Rgba{} : llec::Rgba{255, 0, 0};
  });
  const llec::Scene scene = segmenter(5).segment(checks.view());
  CHECK(scene.classes.size() == 2);
  CHECK_THAT(scene.count_caveat, mentions("5 classes were asked for"));
}

TEST_CASE("a large picture is labelled at its full size, on any number of threads and any stride") {
  const Known known = scenes::lit(
      900, 600, scenes::sand_grass_sky,
      [](Size x, Size y) { return x > 400 && x < 403 ? 2 : (x + y) / 750; },
      [](Size x, Size y) { return scenes::dappled(x / 4, y / 4); });
  llec::Options options;
  options.clusters = 3;
  options.threads = 1;
  const llec::Scene scene = llec::Pipeline<float>(options).segment(known.image.view());
  CHECK(worst_overlap(scene.labels, known.truth) > 0.98);

  const images::Image flipped =
      images::paint(901, 600, [&](Size x, Size y) { return known.image.at(x % 900, 599 - y); });
  options.threads = 3;
  const llec::ImageView bottom_up(flipped.view().row(599), 900, 600, 4, -4 * 901);
  CHECK(llec::Pipeline<double>(options).segment(bottom_up).labels == scene.labels);
}

TEST_CASE("strokes of paint say what the classes are") {
  // Grass and sand are to be one class, and the stroke over the flowers strays on to the grass.
  Known known = scenes::meadow(18);
  images::Image strokes = images::paint(192, 120, [](Size x, Size y) {
    if (y >= 10 && y < 13) return llec::Rgba{0, 0, 255};
    if (y >= 71 && y < 74) return llec::Rgba{0, 255, 0};
    return x >= 8 && x < 17 && y >= 59 && y < 62 ? llec::Rgba{255, 0, 0} : llec::Rgba{0, 0, 0, 0};
  });
  const llec::Scene scene = segmenter(0).segment(known.image.view(), strokes.view());
  const scenes::Labels label_of_material{1, 1, 0, 2};
  for (std::uint8_t& material : known.truth) material = label_of_material[material];
  CHECK(scene.model.paints == llec::Palette{{0, 0, 255}, {0, 255, 0}, {255, 0, 0}});
  CHECK(worst_overlap(scene.labels, known.truth) > 0.95);
  CHECK(scene.classes.at(2).patches == 18);
  CHECK_THROWS_WITH(segmenter(2).segment(known.image.view(), strokes.view()),
                    mentions("3 colours of paint"));

  known = two_reds();
  strokes = images::paint(120, 80, [](Size, Size) { return llec::Rgba{0, 0, 0, 0}; });
  for (Size i = 0; i < 3; ++i) strokes.fill(18 + 40 * i, 30, 4, images::color(100 * i, 0, 0));
  CHECK(segmenter(0, llec::SceneMode::regions).segment(known.image.view(), strokes.view()).labels ==
        known.truth);
}

TEST_CASE("segment names a bad argument, and can be cancelled") {
  const Known known = scenes::stripes();
  CHECK_THROWS_WITH(segmenter(65).segment(known.image.view()), mentions("clusters is 65"));
  CHECK_THROWS_WITH(segmenter(2).segment({nullptr, 1, 1, 3}), mentions("image.data"));
  CHECK_THROWS_WITH(llec::Pipeline<float>(llec::Options::paper()).segment(known.image.view()),
                    mentions("procedure"));
  llec::Options options;
  options.scene.least_patch = -1;
  CHECK_THROWS_WITH(options.validate(), mentions("scene.least_patch is -1"));
  options = {};
  const llec::Stage last = GENERATE(llec::Stage::sampling, llec::Stage::remap);
  options.progress = [last](const llec::Progress& progress) { return progress.stage != last; };
  CHECK_THROWS_AS(llec::Pipeline<float>(options).segment(known.image.view()), llec::Cancelled);
}
