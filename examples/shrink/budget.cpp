// Which sacrifice saves the most bytes for its error depends on the picture: on a photograph it is
// the loss, and on a gradient the dither. So several ways down from the full picture are searched,
// and the best ends compared.

#include <shrink/budget.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include <shrink/contest.hpp>
#include <shrink/tuning.hpp>

namespace llec::shrinking {
namespace {

/// At one strength of dither, the loss rises to `lossy`, and then the colours become fewer.
struct Way {
  double dither;
  double lossy;
};

/// Of each of the two parts of a way.
constexpr int steps = 64;

/// The root mean square error from near, pixel by pixel, plus that from afar, between the means of
/// tiles. Dither raises the first and lowers the second. Colours are premultiplied.
double error_of(const MappedImage& rendered, const ImageView& image) {
  constexpr std::ptrdiff_t tile = 8;
  std::vector<std::array<int, 4>> sums(static_cast<std::size_t>(image.width / tile + 1));
  double squares = 0;
  const std::uint8_t* index = rendered.indices.data();
  for (std::ptrdiff_t top = 0; top < image.height; top += tile) {
    for (std::ptrdiff_t y = top; y < std::min(top + tile, image.height); ++y) {
      for (std::ptrdiff_t x = 0; x < image.width; ++x) {
        const Rgba p = image.pixel(x, y);
        const Rgba q = rendered.palette[*index++];
        std::array<int, 4>& sum = sums.data()[x / tile];
        sum[0] += p.r * p.a - q.r * q.a;
        sum[1] += p.g * p.a - q.g * q.a;
        sum[2] += p.b * p.a - q.b * q.a;
        sum[3] += 255 * (p.a - q.a);
      }
    }
    for (std::array<int, 4>& sum : sums) {
      for (int& channel : sum) squares += std::pow(std::exchange(channel, 0) / (255.0 * tile), 2);
    }
  }
  return std::sqrt(rendered.distortion) +
         std::sqrt(squares / static_cast<double>(rendered.indices.size()));
}

class BudgetSearch {
 public:
  BudgetSearch(Source& source, const Options& options) : source_(source), start_(options) {}

  QuantizedFile run() {
    const Recipe& recipe = source_.recipe;
    QuantizedFile first = smallest_quantized(source_, start_, recipe.max_bytes);
    if (!first.png.empty() || first.rendering.quality < recipe.least_quality) return first;
    const std::vector<Way> all = ways();
    for (const Way way : all) bisect(way);
    if (!best_.png.empty()) return std::move(best_);

    Contest contest(recipe, source_.metadata);
    for (const Way way : all) {
      Rendering end = source_.renderer.render(options_at(way, last_step()), source_.palette);
      if (contest.enter(end.image)) best_.rendering = std::move(end);
    }
    return {std::move(best_.rendering), std::move(contest.winner())};
  }

 private:
  [[nodiscard]] std::vector<Way> ways() const {
    const Recipe& recipe = source_.recipe;
    std::vector<Way> all;
    for (const double dither : {start_.image.dither, 0.0}) {
      for (const double lossy : tuned::budget_losses) {
        // With a fixed count, the way to the highest loss holds the others.
        if (recipe.may_drop_colors() || lossy == 100)
          all.push_back({dither, std::max(lossy, start_.image.lossy)});
      }
      if (!recipe.may_drop_dither) break;
    }
    return all;
  }

  [[nodiscard]] int last_step() const {
    return source_.recipe.may_drop_colors() ? 2 * steps : steps;
  }

  [[nodiscard]] Options options_at(Way way, int step) const {
    Options options = start_;
    ImageOptions& image = options.image;
    image.dither = way.dither;
    image.lossy = std::min(image.lossy + (way.lossy - image.lossy) * step / steps, way.lossy);
    image.keep_exact = false;
    if (step > steps) {
      // Three entries are what keeps clear pixels clear and opaque ones opaque.
      const double most = options.clusters;
      const double fewest = std::min(static_cast<double>(image.pinned.size()) + 3, most);
      const double share = (step - steps) / double{steps};
      options.clusters = static_cast<int>(std::lround(most * std::pow(fewest / most, share)));
    }
    return options;
  }

  /// Further along a way, files are smaller and worse.
  void bisect(Way way) {
    for (int too_large = -1, far_enough = last_step() + 1; far_enough - too_large > 1;) {
      const int middle = (too_large + far_enough) / 2;
      (is_far_enough(options_at(way, middle)) ? far_enough : too_large) = middle;
    }
  }

  /// Whether nothing further along can be the answer: this fits, or is worse than the best that
  /// does.
  bool is_far_enough(const Options& options) {
    const auto [known, is_new] =
        tried_.try_emplace({options.image.dither, options.image.lossy, options.clusters}, true);
    if (!is_new) return known->second;
    const Recipe& recipe = source_.recipe;
    Rendering rendering = source_.renderer.render(options, source_.palette);
    // Any file of the least quality is better than all below it.
    const std::pair rank{rendering.quality < recipe.least_quality,
                         error_of(rendering.image, source_.renderer.image())};
    if (rank >= best_rank_) return true;
    Contest contest(recipe, source_.metadata, recipe.max_bytes);
    const bool fits = contest.enter(rendering.image);
    source_.encode_seconds += contest.seconds();
    if (fits) {
      best_ = {std::move(rendering), std::move(contest.winner())};
      best_rank_ = rank;
    }
    return known->second = fits;
  }

  Source& source_;
  const Options& start_;
  std::map<std::tuple<double, double, int>, bool> tried_;
  QuantizedFile best_;
  std::pair<bool, double> best_rank_{true, std::numeric_limits<double>::max()};
};

}  // namespace

QuantizedFile best_within_budget(Source& source, const Options& options) {
  return BudgetSearch(source, options).run();
}

}  // namespace llec::shrinking
