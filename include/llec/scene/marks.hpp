#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <vector>

#include <llec/core/ranking.hpp>
#include <llec/scene/patches.hpp>
#include <llec/scene/pixels/picture_looks.hpp>

namespace llec {

/// Strokes of paint over a picture, a colour for each class.
struct Marks {
  Palette paints;
  std::vector<std::uint8_t> labels;  ///< Row by row: a place in `paints`, or `no_class`.
};

namespace detail {

inline int largest_difference(Rgba a, Rgba b) {
  return std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b)});
}

/// Whether two colours differ by no more than saving a picture again may change them, even with a
/// palette.
inline bool are_alike(Rgba a, Rgba b) {
  return largest_difference(a, b) <= 48;
}

inline std::uint32_t code_of(Rgba color) {
  return std::uint32_t{color.r} << 16U | std::uint32_t{color.g} << 8U | color.b;
}

inline Rgba color_of_code(std::uint32_t code) {
  return {static_cast<std::uint8_t>(code >> 16U), static_cast<std::uint8_t>(code >> 8U),
          static_cast<std::uint8_t>(code)};
}

/// 0 where `painted` is not its ground, and `no_class` elsewhere. The ground is the first of these
/// that it has: transparency, white or black over most of it, or the picture.
LLEC_DETAIL_LAZY std::vector<std::uint8_t> painted_pixels(const ImageView& image,
                                                          const ImageView& painted) {
  const auto where = [&](const auto& holds) {
    std::vector<std::uint8_t> labels;
    for (Index y = 0; y < image.height; ++y) {
      for (Index x = 0; x < image.width; ++x) {
        const Rgba below = image.pixel(x, y);
        labels.push_back(is_visible(below) && holds(below, painted.pixel(x, y)) ? 0 : no_class);
      }
    }
    return labels;
  };
  const auto count = [&](const auto& holds) {
    const std::vector<std::uint8_t> labels = where(holds);
    return std::count(labels.begin(), labels.end(), 0);
  };
  if (count([](Rgba, Rgba above) { return !is_visible(above); }) > 0)
    return where([](Rgba, Rgba above) { return is_visible(above); });
  // On a copy that is exact outside the strokes, even yellow paint on yellow flowers shows.
  const bool is_exact = count([](Rgba below, Rgba above) {
                          return largest_difference(below, above) > 0;
                        }) < image.width * image.height / 4;
  const auto is_changed = [is_exact](Rgba below, Rgba above) {
    return is_exact ? largest_difference(below, above) > 8 : !are_alike(below, above);
  };
  const Index changed = count(is_changed);
  for (const Rgba sheet : {Rgba{255, 255, 255}, Rgba{0, 0, 0}}) {
    const auto is_off_sheet = [sheet](Rgba, Rgba above) { return !are_alike(sheet, above); };
    if (count(is_off_sheet) < std::min(changed, image.width * image.height / 2))
      return where(is_off_sheet);
  }
  return where(is_changed);
}

/// Whether a pixel is the middle of 3 x 3 of one colour.
inline bool is_solid(const ImageView& image, Index x, Index y) {
  if (x == 0 || y == 0 || x + 1 == image.width || y + 1 == image.height) return false;
  for (Index i = 0; i < 9; ++i) {
    if (image.pixel(x + i % 3 - 1, y + i / 3 - 1) != image.pixel(x, y)) return false;
  }
  return true;
}

/// The colours that are paint, by `code_of`, with their numbers of pixels. A brush blends its edge
/// with the ground, so a colour counts only if it is a stroke's commonest, or is solid somewhere.
LLEC_DETAIL_LAZY std::map<std::uint32_t, Index> paint_counts(const Patches<>& strokes,
                                                             const ImageView& painted) {
  constexpr Index least_pixels = 4;
  std::map<int, std::map<std::uint32_t, Index>> colors_by_stroke;
  std::map<std::uint32_t, Index> paints;
  for (int run = 0; run < strokes.runs(); ++run) {
    if (strokes.label(run) == no_class) continue;
    std::map<std::uint32_t, Index>& colors = colors_by_stroke[strokes.patch(run)];
    for (Index at = strokes.begin(run); at < strokes.end(run); ++at) {
      const Index x = at % painted.width;
      const Index y = at / painted.width;
      ++(is_solid(painted, x, y) ? paints : colors)[code_of(painted.pixel(x, y))];
    }
  }
  for (const auto& [stroke, colors] : colors_by_stroke) {
    const auto commonest =
        std::max_element(colors.begin(), colors.end(),
                         [](const auto& a, const auto& b) { return a.second < b.second; });
    if (commonest == colors.end()) continue;
    if (commonest->second >= std::max<Index>(least_pixels, strokes.area(stroke) / 5))
      paints[commonest->first] += commonest->second;
  }
  return paints;
}

/// Throws unless a fifth of every stroke is exactly paint. Otherwise a class would be lost without
/// a word, or one be made of a difference between the pictures. Specks are taken for noise.
LLEC_DETAIL_LAZY void check_strokes(const Patches<>& strokes, const ImageView& painted,
                                    const Palette& paints) {
  constexpr int largest_speck = 64;
  std::map<int, Index> paint_by_stroke;
  for (int run = 0; run < strokes.runs(); ++run) {
    if (strokes.label(run) == no_class || strokes.area(strokes.patch(run)) <= largest_speck)
      continue;
    Index& count = paint_by_stroke[strokes.patch(run)];
    for (Index at = strokes.begin(run); at < strokes.end(run); ++at) {
      const Rgba color = painted.pixel(at % painted.width, at / painted.width);
      count += std::count(paints.begin(), paints.end(), Rgba{color.r, color.g, color.b});
    }
  }
  for (const auto& [stroke, count] : paint_by_stroke) {
    if (count >= strokes.area(stroke) / 5) continue;
    reject(
        "the mark at x ", strokes.begin(stroke) % painted.width, ", y ",
        strokes.begin(stroke) / painted.width, " of the examples is not one flat colour: paint ",
        "over this very picture or on a clear layer, with a hard, opaque brush, and save as PNG");
  }
}

/// Of paints that are alike, the commonest stands for all. They come in the order of their codes.
LLEC_DETAIL_LAZY Palette distinct_paints(const std::map<std::uint32_t, Index>& counts) {
  std::vector<Ranked> commonest;
  commonest.reserve(counts.size());
  for (const auto& [code, count] : counts) commonest.emplace_back(-count, code);
  std::sort(commonest.begin(), commonest.end());
  Palette paints;
  for (const Ranked& entry : commonest) {
    if (paints.size() > std::size_t{SceneOptions::class_limit}) break;
    const Rgba color = color_of_code(static_cast<std::uint32_t>(entry.second));
    if (std::none_of(paints.begin(), paints.end(), [&](Rgba p) { return are_alike(p, color); }))
      paints.push_back(color);
  }
  std::sort(paints.begin(), paints.end(), [](Rgba a, Rgba b) { return code_of(a) < code_of(b); });
  return paints;
}

}  // namespace detail

/// Finds strokes of paint. Their colours are sorted as #rrggbb is, so that a class keeps its label
/// when a stroke is added to it.
///
/// \param painted Of the image's size: a copy of it that was painted over, or the strokes alone on
///                a transparent, white or black ground.
/// \throws std::invalid_argument Unless the paint is flat, and has from 2 to
///                               `SceneOptions::class_limit` colours.
LLEC_DETAIL_LAZY Marks find_marks(const ImageView& image, const ImageView& painted) {
  detail::check_scene_image(image);
  detail::check_image(painted);
  if (painted.width != image.width || painted.height != image.height) {
    detail::reject("the examples are ", painted.width, " x ", painted.height,
                   " pixels, but must have the first picture's size, ", image.width, " x ",
                   image.height);
  }
  Marks marks{{}, detail::painted_pixels(image, painted)};
  const detail::Patches<> strokes(marks.labels.data(), detail::grid_of(image));
  const Palette& paints = marks.paints =
      detail::distinct_paints(detail::paint_counts(strokes, painted));
  detail::check_strokes(strokes, painted, paints);
  detail::require(paints.size() >= 2, "the number of colours of paint in the examples",
                  paints.size(),
                  "be at least 2: mark the rest of the picture too, in opaque paint");
  detail::require(paints.size() <= std::size_t{SceneOptions::class_limit},
                  "the number of colours of paint in the examples", paints.size(), "be at most ",
                  SceneOptions::class_limit, "; were they painted over another picture?");
  Index at = 0;
  for (std::uint8_t& label : marks.labels) {
    if (label != no_class) {
      const Rgba color = painted.pixel(at % image.width, at / image.width);
      const auto paint = std::find_if(paints.begin(), paints.end(), [color](Rgba other) {
        return detail::are_alike(other, color);
      });
      label = paint == paints.end() ? no_class : static_cast<std::uint8_t>(paint - paints.begin());
    }
    ++at;
  }
  return marks;
}

}  // namespace llec
