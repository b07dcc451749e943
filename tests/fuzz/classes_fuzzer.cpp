// The saved classes of a scene.

#include <stdexcept>

#include <fuzz/harness.hpp>
#include <llec/scene/model_text.hpp>

namespace llec::fuzz {

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  SceneModel model;
  try {
    model = parse_scene_model(io::view_of(data, size));
  } catch (const std::invalid_argument&) {
    return 0;
  }
  const std::string saved = format_scene_model(model);
  expect(format_scene_model(parse_scene_model(saved)) == saved, "saved classes read back");
  return 0;
}

}  // namespace llec::fuzz
