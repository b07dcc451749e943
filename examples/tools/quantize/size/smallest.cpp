#include <tools/quantize/size/smallest.hpp>

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

#include <tools/quantize/size/encode.hpp>
#include <tools/quantize/size/size_sample.hpp>

namespace llec::tool {
namespace {

/// One way to convert the image.
struct Recipe {
  Options options;
  std::optional<FittedPalette> palette;  ///< If it need not be fitted.
};

/// `recipe` without its quality; or else without its loss, if that may have cost entries. `reduced`
/// is what it gave.
std::optional<Recipe> plainer_recipe(Recipe recipe, const Reduced& reduced,
                                     const Settings& settings) {
  const IndexedImage& result = reduced.image;
  ImageOptions& image = recipe.options.image;
  if (result.distortion == 0) return std::nullopt;
  if (image.quality < 100) {
    image.quality = 100;
    image.lossy -= settings.lossy_for_quality;
    if (!reduced.full_palette.empty()) recipe.palette = {reduced.full_palette, 0, result.summary};
    return recipe;
  }
  const bool is_short = static_cast<int>(result.palette.size()) < recipe.options.clusters;
  if (recipe.palette || !image.drop_entries || image.lossy == 0 || !is_short) return std::nullopt;
  image.lossy = 0;
  return recipe;
}

IndexedImage remap_quietly(const Strips& strips, const Palette& palette, Options options) {
  options.progress = nullptr;
  return Pipeline<float>(options).remap(strips.view(), palette);
}

/// Whether `rival` need not be made, beside `own`, which gave `palette` and `sample`.
bool surely_loses(const Recipe& rival, const Recipe& own, const Palette& palette,
                  const SizeSample& sample, const ImageView& image) {
  if (!rival.palette) return false;
  const Strips strips(image);
  const IndexedImage other = remap_quietly(strips, rival.palette->colors, rival.options);
  const auto loses_to = [&](const SizeSample& ours) {
    return ours.surely_beats(indices_of(other)) &&
           (!other.faithful || ours.surely_beats(indices_of(*other.faithful)));
  };
  // The seams between strips pass for texture, which flatters the rival. If it is close, our own
  // recipe gets the same advantage.
  return loses_to(sample) ||
         loses_to(SizeSample(indices_of(remap_quietly(strips, palette, own.options))));
}

/// Encodes the image of `reduced`, or its faithful counterpart if that is no larger. Resets a
/// `sample` that the file does not bear out.
Encoded encode_smaller(Reduced reduced, std::optional<SizeSample>& sample, const Source& source,
                       const Options& options) {
  MappedImage& image = reduced.image;
  const std::shared_ptr<MappedImage> faithful = std::move(image.faithful);
  const bool has_rival = faithful && faithful->indices != image.indices;
  const std::array<MappedImage*, 2> renderings{&image, faithful.get()};
  std::array<std::string, 2> files;
  const auto encode_one = [&](std::ptrdiff_t which, const Options& with) {
    files.data()[which] =
        encode(*renderings.data()[which], source.image.metadata, source.settings, with);
  };
  if (has_rival && !sample) {
    // Side by side, since much of each encoding is serial.
    Options halved = options;
    halved.threads = std::max(options.threads / 2, 1);
    halved.parallel_loop = nullptr;
    detail::run_tasks(2, {options.threads, nullptr, options.parallel_loop},
                      [&](std::ptrdiff_t which, int /*worker*/) { encode_one(which, halved); });
  } else {
    encode_one(0, options);
    if (sample && !SizeSample::stands_for(indices_of(image), files[0].size())) sample.reset();
    if (has_rival && !(sample && sample->surely_beats(Strips(indices_of(*faithful)).view())))
      encode_one(1, options);
  }
  const bool is_faithful = !files[1].empty() && files[1].size() <= files[0].size();
  if (is_faithful) image = std::move(*faithful);
  image.indices = std::vector<std::uint8_t>();
  return {std::move(reduced), std::move(files[is_faithful ? 1 : 0]),
          has_rival && !is_faithful ? options.image.lossy : 0};
}

}  // namespace

Encoded smallest_file(Source& source, const Options& options, Attempt attempt) {
  const Settings& settings = source.settings;
  Recipe first{options, source.palette};
  first.options.image.keep_faithful = true;
  Encoded best;
  for (std::optional<Recipe> next = std::move(first); next;) {
    const Recipe recipe = std::move(*next);
    const bool is_first = best.png.empty();
    // Entries that come back do not lower the quality, so only the first is held to the least.
    const bool is_told = settings.report || settings.verbose;
    const bool measured = (is_first && settings.least_quality > 0) || is_told;
    const bool counts_again =
        attempt == Attempt::one_of_many || (is_told && recipe.options.image.quality < 100);
    Reduced reduced = reduce_colors(source.image.view(), recipe.options, recipe.palette,
                                    measured ? Quality::measured : Quality::unmeasured,
                                    source.histogram, counts_again ? Counts::kept : Counts::freed);
    if (!measured) reduced.quality = best.reduced.quality;
    if (attempt == Attempt::only && is_first && reduced.quality < settings.least_quality)
      return {std::move(reduced), {}};

    detail::Stopwatch watch;
    next = plainer_recipe(recipe, reduced, settings);
    // Whoever asks for the smallest files waits for a full comparison.
    std::optional<SizeSample> sample;
    if (!settings.favors_size && (next || reduced.image.faithful))
      sample = SizeSample::of_grain(indices_of(reduced.image));
    const bool is_beaten =
        next && sample &&
        surely_loses(*next, recipe, reduced.image.palette, *sample, source.image.view());
    if (is_beaten && sample->is_beyond_doubt()) next.reset();
    if (attempt == Attempt::only && !next) source.image.storage = io::Buffer();
    Encoded encoded = encode_smaller(std::move(reduced), sample, source, recipe.options);
    if (is_beaten && sample) next.reset();
    source.encode_seconds += watch.lap();
    if (is_first || encoded.png.size() <= best.png.size()) best = std::move(encoded);
  }
  return best;
}

}  // namespace llec::tool
