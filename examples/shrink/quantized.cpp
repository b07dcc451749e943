#include <shrink/quantized.hpp>

#include <algorithm>
#include <cstring>
#include <memory>
#include <utility>
#include <vector>

#include <shrink/contest.hpp>
#include <shrink/tuning.hpp>

namespace llec::shrinking {
namespace {

std::size_t count_differences(const std::vector<std::uint8_t>& one,
                              const std::vector<std::uint8_t>& other) {
  constexpr std::size_t group = 64;  // Most are equal, and skipped at once.
  std::size_t count = 0;
  for (std::size_t first = 0; first < one.size(); first += group) {
    const std::size_t size = std::min(group, one.size() - first);
    if (std::memcmp(&one[first], &other[first], size) == 0) continue;
    for (std::size_t i = first; i < first + size; ++i) count += one[i] != other[i] ? 1U : 0U;
  }
  return count;
}

/// The renderings of one image, and the smallest so far.
class Candidates {
 public:
  Candidates(Source& source, std::size_t most_bytes)
      : source_(source), contest_(source.recipe, source.metadata, most_bytes) {}

  /// Whether the picture is smooth or flat. On a grainy one, a quality and a loss always pay.
  [[nodiscard]] bool is_regular() const {
    const ImageView& image = source_.renderer.image();
    return bytes() < tuned::most_regular_bytes * static_cast<double>(image.width * image.height);
  }

  void enter(Rendering rendering) {
    if (contest_.enter(rendering.image) || !best_) best_ = std::move(rendering);
  }

  /// Enters `rendering`, which `options` gave, and the same without its loss if that may be
  /// smaller.
  void enter_with_faithful(Rendering rendering, Options options) {
    const std::shared_ptr<MappedImage> kept = std::move(rendering.image.faithful);
    std::size_t changed = rendering.lossy > 0 ? SIZE_MAX : 0;
    if (kept) changed = count_differences(kept->indices, rendering.image.indices);
    if (changed == 0) rendering.lossy = 0;
    const FittedPalette palette{rendering.image.palette, 0, rendering.image.summary};
    const int quality = rendering.quality;
    enter(std::move(rendering));
    if (!is_regular() || static_cast<double>(changed) <= tuned::most_harmless_changes * bytes())
      return;
    options.image.lossy = 0;
    enter(kept ? Rendering{{std::move(*kept), palette.summary}, quality}
               : source_.renderer.render(options, palette));
  }

  QuantizedFile finish() {
    source_.encode_seconds += contest_.seconds();
    return {std::move(best_.value()), std::move(contest_.winner())};
  }

 private:
  [[nodiscard]] double bytes() const { return static_cast<double>(contest_.most_bytes()); }

  Source& source_;
  Contest contest_;
  std::optional<Rendering> best_;
};

}  // namespace

// Up to three renderings:
//
//  1. The one that was asked for.
//  2. With a quality, the one without it: fewer colours need more dither.
//  3. The last of those without its loss, which can break the regularity of a gradient.
QuantizedFile smallest_quantized(Source& source, Options options, std::size_t most_bytes) {
  const Recipe& recipe = source.recipe;
  options.image.keep_faithful = options.image.quality == 100;
  Rendering rendering = source.renderer.render(options, source.palette);
  if (rendering.quality < recipe.least_quality) return {std::move(rendering), {}};
  Candidates candidates(source, most_bytes);
  if (options.image.quality < 100 && rendering.image.distortion > 0) {
    const FittedPalette full{rendering.full_palette, 0, rendering.image.summary};
    candidates.enter(std::move(rendering));
    // Optimizing promises that a quality never costs a byte.
    if (!recipe.optimize && !candidates.is_regular()) return candidates.finish();
    options.image.quality = 100;
    options.image.lossy -= recipe.lossy_for_quality;
    options.image.keep_faithful = true;
    rendering = source.renderer.render(options, full.colors.empty() ? source.palette : full);
  }
  candidates.enter_with_faithful(std::move(rendering), options);
  return candidates.finish();
}

}  // namespace llec::shrinking
