#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include <llec/core/random.hpp>
#include <llec/scene/marks.hpp>
#include <llec/scene/pixels/exposure.hpp>
#include <llec/scene/pixels/picture_looks.hpp>

namespace llec {
namespace detail {

/// Two pixels that lie near each other.
using LookPair = std::array<Look, 2>;

/// A pixel under a stroke of paint.
struct MarkedPixel {
  Look look = 0;
  Index cell = 0;  ///< Of the working grid.
  Index label = 0;
};

/// What a `SceneSample` holds. It has no matrix, so it may cross `llec::compiled`.
struct SampledLooks {
  std::vector<LookPair> pairs;
  Index pairs_per_picture = Index{1} << 18U;
  // The rest is of the first picture alone.
  Plane reduced;
  std::vector<Look> cells;
  Palette paints;
  std::vector<MarkedPixel> marked;
};

/// Draws pixels evenly, each with a partner at a random offset, or with itself if that is clear.
LLEC_DETAIL_LAZY void draw_pairs(const PictureLooks<>& looks, SampledLooks& sample) {
  const Grid full = looks.full();
  const double reach = std::max(tuned::pair_reach * full.side(), 1.0);
  Random random(0);
  const auto beside = [&](Index place, Index size) {
    // The sum of three even draws is about normal.
    const double offset = 2 * (random.uniform() + random.uniform() + random.uniform()) - 3;
    return std::clamp<Index>(place + std::lround(reach * offset), 0, size - 1);
  };
  for (Index draw = 0; draw < sample.pairs_per_picture; ++draw) {
    const std::int64_t scaled = std::int64_t{draw} * full.size() + random.below(full.size());
    const auto at = static_cast<Index>(scaled / sample.pairs_per_picture);
    const Look first = looks.at(at % full.width, at / full.width);
    if (first == clear_look) continue;
    const Index x = beside(at % full.width, full.width);
    const Look second = looks.at(x, beside(at / full.width, full.height));
    sample.pairs.push_back({first, second == clear_look ? first : second});
  }
}

/// Halves every picture's pairs once they take 16 MB, so that all pictures keep equal weight.
LLEC_DETAIL_LAZY void thin_pairs(SampledLooks& sample) {
  std::vector<LookPair>& pairs = sample.pairs;
  if (pairs.size() < std::size_t{1} << 21U || sample.pairs_per_picture <= 256) return;
  for (std::size_t i = 0; i < pairs.size() / 2; ++i) pairs[i] = pairs[2 * i];
  pairs.resize(pairs.size() / 2);
  sample.pairs_per_picture /= 2;
}

/// Up to 4096 pixels of each paint, evenly spaced.
LLEC_DETAIL_LAZY std::vector<MarkedPixel> draw_marked(const PictureLooks<>& looks,
                                                      const Marks& marks) {
  std::array<Index, 256> totals{};
  for (const std::uint8_t label : marks.labels) ++totals[label];
  std::array<Index, 256> seen{};
  std::vector<MarkedPixel> marked;
  const Grid full = looks.full();
  for (Index at = 0; at < full.size(); ++at) {
    const std::uint8_t label = marks.labels[static_cast<std::size_t>(at)];
    if (label == no_class || seen[label]++ % ceil_div(totals[label], 4096) != 0) continue;
    const Index x = at % full.width;
    const Index y = at / full.width;
    marked.push_back({looks.at(x, y), looks.working().cell_at(full, x, y), label});
  }
  return marked;
}

LLEC_DETAIL_LAZY WeightedColors weighted_colors(const std::vector<LookPair>& pairs) {
  WeightedColors colors;
  // An odd step does not keep to the same columns of a picture whose width is a power of two.
  const std::size_t step = pairs.size() / exposure_probes | 1U;
  for (std::size_t i = 0; i < pairs.size(); i += step) {
    colors.emplace_back(color_of(pairs[i][0]).channels(), 1);
  }
  return colors;
}

struct SampleAccess;

}  // namespace detail

/// What `Pipeline::scene_classes` needs to know of the pictures that are to share their classes.
/// It keeps none of them, and stays at about 25 MB up to 8,000 pictures. Each counts equally,
/// whatever its size.
class SceneSample {
 public:
  /// The first picture sets the exposure, and the places of regions.
  ///
  /// \param examples Strokes of paint over it, a colour for each class; see `find_marks`.
  LLEC_DETAIL_LAZY explicit SceneSample(const ImageView& first,
                                        const std::optional<ImageView>& examples = std::nullopt,
                                        const Execution& execution = {}) {
    detail::check_scene_image(first);
    const detail::PictureLooks<> looks(first, 1, execution);
    if (examples) {
      const Marks marks = find_marks(first, *examples);
      looks_.paints = marks.paints;
      looks_.marked = detail::draw_marked(looks, marks);
    }
    looks_.reduced = looks.reduced();
    looks_.cells = looks.of_cells();
    detail::draw_pairs(looks, looks_);
  }

  /// \param options `match_exposure` is used.
  LLEC_DETAIL_LAZY void add(const ImageView& image, const SceneOptions& options = {},
                            const Execution& execution = {}) {
    detail::check_scene_image(image);
    const double exposure = options.match_exposure
                                ? detail::exposure_of(image, detail::weighted_colors(looks_.pairs))
                                : 1;
    const detail::PictureLooks<> looks(image, exposure, execution);
    detail::thin_pairs(looks_);
    detail::draw_pairs(looks, looks_);
  }

 private:
  friend struct detail::SampleAccess;

  detail::SampledLooks looks_;
};

struct detail::SampleAccess {
  static const SampledLooks& looks_of(const SceneSample& sample) { return sample.looks_; }
};

}  // namespace llec
