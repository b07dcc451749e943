// One run of each kind, for the builds that test only this folder. tests/scene/ has the rest.
#include <llec/pipeline.hpp>
#include <support/catch.hpp>
#include <support/scenes.hpp>

TEST_CASE("materials and regions are found, and do not depend on the threads") {
  const scenes::Known known = scenes::stripes();
  llec::Options options;
  options.clusters = 3;
  options.scene.mode = GENERATE(llec::SceneMode::materials, llec::SceneMode::regions);
  options.threads = 1;
  const scenes::Labels labels = llec::Pipeline<float>(options).segment(known.image.view()).labels;
  CHECK(scenes::worst_overlap(labels, known.truth) > 0.99);
  options.threads = 4;
  CHECK(llec::Pipeline<float>(options).segment(known.image.view()).labels == labels);
}
