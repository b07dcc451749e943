#include <shrink/recipe.hpp>

#include <shrink/deflate/deflate.hpp>
#include <shrink/tuning.hpp>

namespace llec::shrinking {
namespace {

void validate(const ShrinkOptions& asked) {
  const auto require_within = [](const char* field, auto value, int most) {
    detail::require(value >= 0 && value <= most, field, value, "be from 0 to ", most);
  };
  require_within("colors", asked.colors, max_palette_size);
  require_within("quality", asked.quality, 100);
  require_within("least_quality", asked.least_quality, 100);
  detail::require(asked.least_quality <= asked.quality, "least_quality", asked.least_quality,
                  "be at most quality, ", asked.quality);
  require_within("lossy", asked.lossy.value_or(0), 100);
  require_within("dither", asked.dither.value_or(0), 1);
  require_within("alpha_threshold", asked.alpha_threshold, 255);
  if (asked.lossless && (asked.background || asked.alpha_threshold > 0))
    detail::reject("lossless excludes background and alpha_threshold, which change pixels");
  detail::require(asked.max_pixels > 0, "max_pixels", asked.max_pixels, "be at least 1");
}

CountRule count_rule(const ShrinkOptions& asked, const Extras& extras) {
  if (extras.palette == PaletteSource::given) return CountRule::map;
  if (asked.colors != 0) return CountRule::exact;
  return extras.has_tolerances ? CountRule::tolerances : CountRule::at_most;
}

/// Unless a loss is named, it is one that does not show, or none if something exact is asked for.
void resolve_loss(const ShrinkOptions& asked, double usual, Recipe& recipe) {
  ImageOptions& image = recipe.options.image;
  image.keep_exact = !asked.lossy;
  image.lossy = asked.lossy.value_or(0);
  const bool is_faithful = recipe.palette == PaletteSource::given || asked.max_bytes > 0 ||
                           image.space == ColorSpace::rgb ||
                           image.pattern != DitherPattern::diffusion;
  if (asked.lossy || is_faithful) return;
  recipe.lossy_for_quality = tuned::lossy_per_quality_point * (100 - asked.quality);
  image.lossy = usual + recipe.lossy_for_quality;
}

int deflate_level(int speed, bool harder) {
  if (speed == 1) return io::highest_level;
  if (speed <= 3 || harder) return io::thorough_level;
  return speed <= 7 ? io::usual_level : speed <= 9 ? 4 : 1;
}

}  // namespace

Recipe resolve(const ShrinkOptions& asked, const Extras& extras) {
  validate(asked);
  const Options preset = Options::for_png(asked.speed);
  Recipe recipe;
  recipe.reading = {asked.max_pixels, asked.strip, {asked.threads}, asked.keep_profile};
  recipe.count_rule = count_rule(asked, extras);
  recipe.palette = extras.palette;
  recipe.order = extras.order == PaletteOrder::smallest && extras.palette != PaletteSource::own
                     ? PaletteOrder::fitted
                     : extras.order;
  recipe.least_quality = asked.least_quality;

  Options& options = recipe.options = extras.method.value_or(preset);
  options.clusters = asked.colors > 0 || extras.has_tolerances ? asked.colors : preset.clusters;
  options.threads = asked.threads;
  options.progress = asked.progress;
  options.keep_trace = false;
  options.image.dither = asked.dither.value_or(options.image.dither);
  options.image.pattern = asked.pattern;
  options.image.background = asked.background;
  options.image.alpha_threshold = asked.alpha_threshold;
  options.image.drop_entries = recipe.count_rule != CountRule::exact;
  // A quality can take no colours from a given palette, nor from those that the tolerances decide.
  options.image.quality = recipe.has_count() ? asked.quality : 100;
  resolve_loss(asked, preset.image.lossy, recipe);
  options.validate();

  recipe.max_bytes = asked.max_bytes;
  // A given palette may owe all its tones to the dither.
  recipe.may_drop_dither = !asked.dither && asked.pattern == DitherPattern::diffusion &&
                           !options.image.linear_light && extras.palette != PaletteSource::given;

  recipe.lossless = asked.lossless;
  recipe.optimize = asked.optimize || asked.lossless;
  const bool favors_size = recipe.optimize || asked.lossy.value_or(0) > 0 || asked.max_bytes > 0;
  recipe.compresses_harder = favors_size && asked.speed <= 7;
  recipe.level = deflate_level(asked.speed, recipe.compresses_harder);
  return recipe;
}

Recipe with_running_threads(Recipe recipe) {
  ParallelLoop& loop = recipe.options.parallel_loop;
  loop = detail::execution_of(recipe.options).loop;
  recipe.reading.execution = {recipe.options.threads, nullptr, loop};
  if (loop) loop(2, [](int /*job*/) {});
  return recipe;
}

}  // namespace llec::shrinking
