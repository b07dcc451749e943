#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <llec/core/errors.hpp>
#include <llec/image/image_view.hpp>
#include <llec/scene/scene_options.hpp>

namespace llec {

/// The label of a pixel that is more than half transparent.
inline constexpr std::uint8_t no_class = 255;

/// The classes of a scene, as plain values that can be stored and applied to other pictures.
struct SceneModel {
  /// A colour at some roughness. It stands for the pixels that look most like it.
  struct Tone {
    std::array<float, 3> color{};  ///< Red, green and blue, from 0 to 255.
    float roughness = 0;           ///< From 0, for a flat area, to 4.5.
    float share = 0;               ///< Of the pixels that the classes were found in.
    std::vector<float> classes;    ///< The probability of each class for such a pixel.
  };

  /// Where the regions lie: a grid that is stretched over any picture.
  struct Places {
    std::ptrdiff_t width = 0;
    std::ptrdiff_t height = 0;
    std::vector<std::uint8_t> labels;  ///< Row by row.
  };

  static constexpr int tone_limit = 255;
  static constexpr int place_limit = 20000;  ///< Of the cells of `places`.

  Palette colors;  ///< The mean colour of each class. Empty if no pixel was visible.
  Palette paints;  ///< The paint that marked each class. Empty without examples.
  std::vector<Tone> tones;
  Places places;  ///< Empty for materials.

  /// Throws `std::invalid_argument`, naming the field, its value and the rule it breaks.
  void validate() const {
    using detail::require;
    const std::size_t count = colors.size();
    require(count <= std::size_t{SceneOptions::class_limit}, "the number of classes", count,
            "be at most ", SceneOptions::class_limit);
    require(paints.empty() || paints.size() == count, "the number of paints", paints.size(),
            "be 0 or the number of classes, ", count);
    require(tones.size() <= std::size_t{tone_limit} && tones.empty() == (count == 0),
            "the number of tones", tones.size(), "be from 1 to ", tone_limit,
            ", or 0 without classes");
    for (const Tone& tone : tones) validate_tone(tone);
    const auto cells = static_cast<std::ptrdiff_t>(places.labels.size());
    require(cells <= place_limit, "the number of places", cells, "be at most ", place_limit);
    require(cells == 0 ? places.width == 0 && places.height == 0
                       : places.width > 0 && cells % places.width == 0 &&
                             cells / places.width == places.height,
            "the number of places", cells, "be their width times their height");
    for (const std::uint8_t label : places.labels) {
      require(label < count, "the label of a place", label, "be below the number of classes, ",
              count);
    }
  }

 private:
  void validate_tone(const Tone& tone) const {
    const auto check_range = [](const char* field, float value, float most) {
      detail::require(value >= 0 && value <= most, field, value, "be from 0 to ", most);
    };
    for (const float channel : tone.color) check_range("a channel of a tone", channel, 255);
    check_range("the roughness of a tone", tone.roughness, 5);
    check_range("the share of a tone", tone.share, 1);
    detail::require(tone.classes.size() == colors.size(), "the number of a tone's probabilities",
                    tone.classes.size(), "be the number of classes, ", colors.size());
    for (const float chance : tone.classes) check_range("a tone's probability", chance, 1);
  }
};

/// What one class covers in one picture.
struct ClassCover {
  Rgba color;        ///< The mean of its pixels; the model's colour if it has none here.
  double share = 0;  ///< Of the pixels that have a class.
  std::ptrdiff_t pixels = 0;
  std::ptrdiff_t patches = 0;  ///< Connected ones; pixels that touch at a corner are connected.
};

/// A picture, labelled.
struct ClassMap {
  std::ptrdiff_t width = 0;
  std::ptrdiff_t height = 0;
  std::vector<std::uint8_t> labels;  ///< Row by row: a place in `classes`, or `no_class`.
  std::vector<ClassCover> classes;   ///< All the model's, in its order.
  /// How much brighter this picture was taken to be than the first of the model, as a factor on its
  /// channels.
  double exposure = 1;
  /// The share of its pixels that look like none of the model's. They still get the nearest class.
  double unfamiliar = 0;

  /// One sentence for people if over a twentieth of the pixels are unfamiliar. Otherwise empty.
  [[nodiscard]] std::string caveat() const {
    if (unfamiliar <= 0.05) return "";
    return detail::text_of(std::lround(100 * unfamiliar),
                           "% of the pixels look like none of the classes, and got the nearest");
  }
};

}  // namespace llec
