// When optimizing, a second run must change nothing. Two rules see to that. What is quantized is
// written with a palette, and a file with a palette keeps that form and its pixels. And each
// candidate depends on the pixels alone, so the second run finds none that the first did not.

#include <shrink/compress.hpp>

#include <algorithm>
#include <utility>

#include <llec/core/timing.hpp>
#include <llec/image/flatten.hpp>
#include <shrink/budget.hpp>
#include <shrink/contest.hpp>
#include <shrink/exact.hpp>
#include <shrink/png/png_read.hpp>
#include <shrink/png/png_recode.hpp>
#include <shrink/quantized.hpp>
#include <shrink/tuning.hpp>

namespace llec::shrinking {
namespace {

struct Input {
  ImageView pixels;
  const io::Metadata& metadata;
  bool is_indexed = false;
  /// When optimizing a file: its bytes, less what is to be stripped, and their chunks.
  io::ByteView file = {};
  const io::detail::PngLayout* layout = nullptr;

  /// A new file with `metadata` would be shown in other colours.
  [[nodiscard]] bool loses_profile() const { return layout && layout->has_foreign_profile; }
  /// `pixels` have fewer bits than the file.
  [[nodiscard]] bool is_rounded() const { return layout && layout->header.depth > 8; }
};

Compressed quantize(const Input& input, const Recipe& recipe, std::optional<FittedPalette> palette,
                    std::size_t most_bytes = SIZE_MAX) {
  if (recipe.palette == PaletteSource::given)
    add_clear_entry_if_needed(input.pixels, palette.value().colors);
  Options options = recipe.options;
  // An indexed file may be our own result, and a rerun must lose nothing.
  if (input.is_indexed) options.image.spared = Spared::all;
  const bool measures = recipe.reports_quality || recipe.least_quality > 0;
  Source source{{input.pixels, measures ? Quality::measured : Quality::unmeasured,
                 recipe.max_bytes > 0 || recipe.optimize ? Counts::kept : Counts::freed,
                 recipe.lossy_for_quality},
                input.metadata,
                recipe,
                std::move(palette)};
  auto [rendering, png] = recipe.max_bytes > 0 ? best_within_budget(source, options)
                                               : smallest_quantized(source, options, most_bytes);
  rendering.image.indices = std::vector<std::uint8_t>();
  return {std::move(png),       ShrinkAction::quantized, std::move(rendering), {}, 0,
          source.encode_seconds};
}

/// The smallest file with the input's pixels; nothing if that takes over `most_bytes`.
Compressed keep_pixels(const Input& input, std::optional<MappedImage> indexed, const Recipe& recipe,
                       std::size_t most_bytes) {
  Contest contest(recipe, input.metadata, most_bytes);
  if (input.layout) {
    contest.enter([&](const io::PngOptions& options) {
      return std::string(input.file.size() <= options.most_bytes ? input.file : io::ByteView());
    });
  }
  const bool can_rebuild = !input.loses_profile() && !input.is_rounded();
  if (can_rebuild && indexed) contest.enter(*indexed);
  // A file far above the limit owes that to its form or its filters, or else the next ones mend it.
  if (input.layout && (!can_rebuild || input.file.size() / 3 * 2 <= contest.most_bytes())) {
    contest.enter([&](const io::PngOptions& options) {
      return io::detail::deflated_again(input.file, *input.layout, options);
    });
  }
  if (can_rebuild && !input.is_indexed) enter_direct_colors(input.pixels, input.metadata, contest);
  return {std::move(contest.winner()), ShrinkAction::recompressed, {}, {}, 0, contest.seconds()};
}

/// Whether an image with these exact `colors` is not to be quantized, short of a size limit: it is
/// indexed already, or would come out as it is.
bool is_final(const Input& input, const Palette& colors, const Recipe& recipe) {
  const Options& options = recipe.options;
  const int count = recipe.count_rule == CountRule::exact ? options.clusters : max_palette_size;
  if (static_cast<int>(colors.size()) > count) return false;
  const auto is_clear = [](Rgba color) { return color.a == 0; };
  const bool stays = recipe.has_count() && options.procedure == Procedure::scalable &&
                     options.image.keep_exact && options.image.quality == 100 &&
                     options.image.posterize == 0 && !input.is_rounded() &&
                     std::count_if(colors.begin(), colors.end(), is_clear) <= 1;
  return input.is_indexed || stays;
}

Compressed optimize(const Input& input, const Recipe& recipe) {
  std::optional<MappedImage> indexed = exactly_indexed(input.pixels);
  const bool may_quantize = !recipe.lossless && !input.loses_profile();
  const std::size_t budget = recipe.max_bytes > 0 ? recipe.max_bytes : SIZE_MAX;
  if (!may_quantize || (indexed && is_final(input, indexed->palette, recipe))) {
    Compressed kept = keep_pixels(input, indexed, recipe, SIZE_MAX);
    if (!may_quantize || kept.png.size() <= budget) return kept;
  }

  // Quantizing comes first, since its size lets the other candidates give up early.
  Compressed quantized = quantize(input, recipe, {}, input.layout ? input.file.size() : SIZE_MAX);
  const bool is_usable = !quantized.png.empty() && !missed_limit(quantized, recipe);
  const double saving = tuned::least_saving(quantized.rendering.value().image.distortion);
  const double worth = static_cast<double>(quantized.png.size()) / (1 - saving);
  Compressed kept =
      keep_pixels(input, std::move(indexed), recipe,
                  is_usable ? std::min(static_cast<std::size_t>(worth), budget) : budget);
  const double seconds = quantized.encode_seconds + kept.encode_seconds;
  Compressed best = kept.png.empty() ? std::move(quantized) : std::move(kept);
  best.encode_seconds = seconds;
  return best;
}

/// A background or an alpha threshold comes first. If it changes pixels, the file is of no more
/// use.
Compressed compress(const Input& input, const Recipe& recipe,
                    const std::optional<FittedPalette>& palette = std::nullopt) {
  const FlatImage flat(input.pixels, recipe.options.image);
  const Input shown =
      flat.has_changed() ? Input{flat.view(), input.metadata, input.is_indexed} : input;
  return recipe.optimize ? optimize(shown, recipe) : quantize(shown, recipe, palette);
}

Compressed optimize_png(io::ByteView original, const Recipe& recipe) {
  detail::Stopwatch watch;
  const bool flattens = detail::flattens(recipe.options.image);
  io::detail::PngLayout layout;
  try {
    layout = io::detail::parse_png(original, recipe.reading);
  } catch (const io::AnimationError&) {
    Compressed kept{std::string(original), ShrinkAction::unchanged, {}, {}};
    kept.obstacle = "it is animated";
    if (recipe.reading.strip)
      kept.warnings.emplace_back("it is animated, so it keeps its metadata");
    if (flattens) kept.warnings.emplace_back("it is animated, so it keeps its transparency");
    return kept;
  }
  const std::string stripped =
      recipe.reading.strip ? io::detail::without_metadata(layout, recipe.reading.keep_profile) : "";
  const io::ByteView file = recipe.reading.strip ? stripped : original;
  if (recipe.reading.strip) layout = io::detail::parse_png(file, recipe.reading);
  // The pixels must be those of the file, unless flattening is to replace it.
  io::ReadOptions reading = recipe.reading;
  reading.keeps_samples = !flattens || !layout.has_alpha();
  io::Image image = io::detail::decode_png(io::Buffer(original), reading);
  const double decoding = watch.lap();

  Compressed result =
      compress({image.view(), image.metadata, !image.palette.empty(), file, &layout}, recipe);
  if (result.png == original) result.action = ShrinkAction::unchanged;
  // They tell what a new file leaves out, and one with a foreign profile leaves out nothing.
  if (!layout.has_foreign_profile) result.warnings = std::move(image.warnings);
  if (layout.has_foreign_profile) result.obstacle = "an indexed PNG cannot hold its profile";
  if (layout.has_foreign_profile && !result.rendering && recipe.count_rule == CountRule::exact &&
      !recipe.lossless)
    result.warnings.push_back("it keeps all its colours, as " + result.obstacle);
  result.decode_seconds = decoding;
  return result;
}

}  // namespace

const char* name_of(ShrinkAction action) {
  if (action == ShrinkAction::quantized) return "quantized";
  return action == ShrinkAction::recompressed ? "recompressed" : "unchanged";
}

std::optional<Miss> missed_limit(const Compressed& result, const Recipe& recipe) {
  using std::to_string;
  if (recipe.max_bytes > 0 && result.png.size() > recipe.max_bytes) {
    const bool is_counted = result.rendering && recipe.count_rule == CountRule::exact;
    return Miss{Limit::max_bytes,
                "does not fit in " + to_string(recipe.max_bytes) +
                    " bytes: at its smallest it takes " + to_string(result.png.size()) +
                    (result.obstacle.empty() ? "" : ", as " + result.obstacle) +
                    (is_counted ? "; leave out the colour count to allow fewer" : "")};
  }
  if (!result.rendering || result.rendering->quality >= recipe.least_quality) return std::nullopt;
  return Miss{
      Limit::least_quality,
      "its quality would be " + to_string(result.rendering->quality) + ", below " +
          to_string(recipe.least_quality) +
          (recipe.max_bytes > 0 ? ", within " + to_string(recipe.max_bytes) + " bytes" : "")};
}

Compressed compress_file(io::Buffer file, Decoder decode, const Recipe& recipe,
                         const std::optional<FittedPalette>& palette) {
  if (recipe.optimize) return optimize_png(file.view(), recipe);
  detail::Stopwatch watch;
  io::Image image = decode(std::move(file), recipe.reading);
  const double decoding = watch.lap();
  Compressed result =
      compress({image.view(), image.metadata, !image.palette.empty()}, recipe, palette);
  result.warnings = std::move(image.warnings);
  result.decode_seconds = decoding;
  return result;
}

Compressed compress_pixels(const ImageView& pixels, const Recipe& recipe) {
  const io::Metadata none;
  return compress({pixels, none}, recipe);
}

}  // namespace llec::shrinking
