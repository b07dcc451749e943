#pragma once

#include <cstddef>
#include <cstdint>
#include <locale>
#include <sstream>
#include <string>
#include <string_view>

#include <llec/scene/scene_model.hpp>

// A `SceneModel` as text, for a file. docs/llec-segment.md describes the format.
namespace llec {

/// The version that `format_scene_model` writes. All earlier ones are read.
inline constexpr int scene_model_version = 1;

namespace detail {

inline constexpr std::string_view scene_model_title = "llec-scene-classes";

/// Words between white space, with numbers in the C locale.
LLEC_DETAIL_LAZY class ModelReader {
 public:
  explicit ModelReader(std::string_view text) : words_(std::string(text)) {
    words_.imbue(std::locale::classic());
  }

  /// Empty at the end.
  std::string word() {
    std::string next;
    words_ >> next;
    return next;
  }

  void expect(const char* keyword) {
    if (word() != keyword) fail(text_of("the word '", keyword, "'"));
  }

  template <class Number>
  Number number(const char* what, Number most) {
    Number value{};
    const bool is_read = static_cast<bool>(words_ >> value);
    if (!is_read || (!words_.eof() && words_.peek() > ' ') || !(value >= 0 && value <= most))
      fail(text_of(what, " from 0 to ", most));
    return value;
  }

  Palette colors(const char* keyword) {
    expect(keyword);
    Palette colors(static_cast<std::size_t>(number("a count", SceneOptions::class_limit)));
    for (Rgba& color : colors) {
      for (std::uint8_t* channel : {&color.r, &color.g, &color.b}) {
        *channel = static_cast<std::uint8_t>(number("a channel", 255));
      }
    }
    return colors;
  }

  [[noreturn]] void fail(const std::string& wanted) {
    const bool has_ended = words_.eof();
    words_.clear();
    const std::string read = words_.str().substr(0, static_cast<std::size_t>(words_.tellg()));
    std::size_t line = 1;
    for (const char letter : read) line += letter == '\n';
    reject("the saved classes are ", has_ended ? "cut short" : "damaged", ": line ", line,
           " needs ", wanted);
  }

 private:
  std::istringstream words_;
};

/// Six digits if they read back as the same float, and else nine, which always do.
LLEC_DETAIL_LAZY std::string exact_text(float value) {
  std::stringstream text;
  text.imbue(std::locale::classic());
  float read = 0;
  if (text << value && text >> read && read == value) return text.str();
  text.clear();
  text.str({});
  text.precision(9);
  text << value;
  return text.str();
}

}  // namespace detail

/// Text from which `parse_scene_model` gives exactly this model again.
LLEC_DETAIL_LAZY std::string format_scene_model(const SceneModel& model) {
  using detail::exact_text;
  using detail::text_of;
  model.validate();
  std::string text = text_of(detail::scene_model_title, " ", scene_model_version, "\n");
  const auto add_colors = [&text](const char* keyword, const Palette& colors) {
    text += text_of(keyword, " ", colors.size(), "\n");
    for (const Rgba color : colors) text += text_of(color.r, " ", color.g, " ", color.b, "\n");
  };
  add_colors("classes", model.colors);
  add_colors("paints", model.paints);
  text += text_of("tones ", model.tones.size(), "\n");
  for (const SceneModel::Tone& tone : model.tones) {
    for (const float channel : tone.color) text += exact_text(channel) + " ";
    text += exact_text(tone.roughness) + " " + exact_text(tone.share);
    for (const float chance : tone.classes) text += " " + exact_text(chance);
    text += "\n";
  }
  const SceneModel::Places& places = model.places;
  text += text_of("places ", places.width, " ", places.height, "\n");
  std::ptrdiff_t written = 0;
  for (const std::uint8_t label : places.labels) {
    text += std::to_string(label) + (++written % places.width == 0 ? "\n" : " ");
  }
  return text + "end\n";
}

/// \throws std::invalid_argument If the text is something else, is damaged, or is of a later
///                               version.
LLEC_DETAIL_LAZY SceneModel parse_scene_model(std::string_view text) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  if (text.substr(0, 3) == byte_order_mark) text.remove_prefix(3);
  detail::ModelReader<> reader(text);
  if (reader.word() != detail::scene_model_title) {
    detail::reject("not a file of saved classes: it does not start with '",
                   detail::scene_model_title, "'");
  }
  const int version = reader.number("a version", 1000);
  detail::require(version >= 1 && version <= scene_model_version,
                  "the version of the saved classes", version, "be from 1 to ", scene_model_version,
                  "; a later one needs a later llec");
  SceneModel model;
  model.colors = reader.colors("classes");
  model.paints = reader.colors("paints");
  reader.expect("tones");
  model.tones.resize(static_cast<std::size_t>(reader.number("a count", SceneModel::tone_limit)));
  for (SceneModel::Tone& tone : model.tones) {
    for (float& channel : tone.color) channel = reader.number("a channel", 255.0F);
    tone.roughness = reader.number("a roughness", 5.0F);
    tone.share = reader.number("a share", 1.0F);
    tone.classes.resize(model.colors.size());
    for (float& chance : tone.classes) chance = reader.number("a probability", 1.0F);
  }
  reader.expect("places");
  SceneModel::Places& places = model.places;
  places.width = reader.number("a width", SceneModel::place_limit);
  places.height = reader.number("a height", SceneModel::place_limit);
  for (std::ptrdiff_t i = 0; i < places.width * places.height; ++i) {
    places.labels.push_back(
        static_cast<std::uint8_t>(reader.number("a label", SceneOptions::class_limit - 1)));
  }
  reader.expect("end");
  if (!reader.word().empty()) detail::reject("the saved classes have text after their end");
  model.validate();
  return model;
}

}  // namespace llec
