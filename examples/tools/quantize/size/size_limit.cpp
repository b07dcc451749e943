#include <tools/quantize/size/size_limit.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace llec::tool {
namespace {

// On the Kodak photographs, losses up to this level save more bytes for their error than fewer
// colours do.
constexpr double lossy_before_fewer_colors = 50;
/// Of each of the two parts of the way.
constexpr int steps = 64;

Options options_at(int step, Options options, ColorCount count) {
  if (step == 0) return options;
  const double first = std::min(step, steps) / double{steps};
  const double second = std::max(step - steps, 0) / double{steps};
  ImageOptions& image = options.image;
  const double halfway = std::max(image.lossy, lossy_before_fewer_colors);
  image.lossy =
      std::min(image.lossy + first * (halfway - image.lossy) + second * (100 - halfway), 100.0);
  image.keep_exact = false;
  if (count == ColorCount::free) {
    // Three entries are what keeps clear pixels clear and opaque ones opaque.
    const double most = options.clusters;
    const double fewest = std::min(static_cast<double>(image.pinned.size()) + 3, most);
    options.clusters = static_cast<int>(std::lround(most * std::pow(fewest / most, second)));
  }
  return options;
}

}  // namespace

Encoded best_within(std::size_t max_bytes, const Options& options, ColorCount count,
                    const std::function<Encoded(const Options&)>& attempt) {
  Encoded best = attempt(options);
  if (best.png.size() <= max_bytes) return best;
  int too_large = 0;
  int fits = 2 * steps;
  best = attempt(options_at(fits, options, count));
  while (best.png.size() <= max_bytes && fits - too_large > 1) {
    const int middle = (too_large + fits) / 2;
    Encoded trial = attempt(options_at(middle, options, count));
    if (trial.png.size() > max_bytes) {
      too_large = middle;
    } else {
      fits = middle;
      best = std::move(trial);
    }
  }
  return best;
}

}  // namespace llec::tool
